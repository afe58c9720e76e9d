import { z } from 'zod';
import { maxItemNameLength, maxQuantity } from '../../contract/shopping';

export const draftSchema = z.object({
  name: z
    .string(`A name has 1 to ${maxItemNameLength} characters.`)
    .trim()
    .min(1)
    .max(maxItemNameLength),
  quantity: z.int(`A quantity is a whole number from 1 to ${maxQuantity}.`).min(1).max(maxQuantity),
  isBought: z.boolean('isBought must be true or false.'),
});

const itemSchema = z.strictObject({
  ...draftSchema.shape,
  id: z.int().min(1),
  version: z.int().min(1),
});

/** Strict, because the next write would drop whatever was passed over. */
export const storedListSchema = z
  .strictObject({
    lastId: z.int().min(0),
    items: z.array(itemSchema),
    creates: z.array(z.strictObject({ id: z.string(), request: z.string(), answer: itemSchema })),
  })
  .refine(({ items }) => new Set(items.map(({ id }) => id)).size === items.length, {
    path: ['items'],
    error: 'Two items have the same id.',
  })
  .refine(({ items, lastId }) => items.every(({ id }) => id <= lastId), {
    path: ['lastId'],
    error: 'An item has a higher id.',
  });

export type StoredList = z.infer<typeof storedListSchema>;
