import { z } from 'zod';
import {
  categories,
  maxChunkSize,
  maxIds,
  maxNameLength,
  maxNotesLength,
  maxPageSize,
  sortFields,
} from '../../contract/product';
import { decodeCursor, type Position } from './cursor';

export const maxStock = 100_000;

function wholeNumber(min: number, max: number, error: string): z.ZodNumber {
  return z.number({ error }).int().min(min).max(max);
}

const category = z.enum(categories, `Category must be one of ${categories.join(', ')}.`);

export const draftSchema = z.strictObject({
  name: z
    .string('Name must be text of 1 to 80 characters.')
    .trim()
    .min(1)
    .max(maxNameLength)
    .regex(/^\P{Cc}*$/u, 'Name must not contain control characters.'),
  category,
  priceCents: wholeNumber(1, 10_000_000, 'Price must be between $0.01 and $100,000.'),
  stock: wholeNumber(0, maxStock, 'Stock must be a whole number from 0 to 100,000.'),
});

export const changesSchema = draftSchema
  .extend({
    notes: z
      .string(`Notes must be text of at most ${maxNotesLength} characters.`)
      .max(maxNotesLength)
      .regex(/^[^\0]*$/, 'Notes must not contain a null character.'),
  })
  .partial();

/** The changes are checked item by item, so that a wrong one fails alone. */
export const chunkSchema = z
  .array(
    z.object({ id: z.int('id must be a whole number.'), changes: z.unknown().optional() }),
    `The body must be an array of at most ${maxChunkSize} items.`,
  )
  .max(maxChunkSize);

export const restockSchema = z.strictObject({
  quantity: wholeNumber(1, 1000, 'Quantity must be a whole number from 1 to 1,000.'),
});

const sorts = sortFields.flatMap((field) => [field, `-${field}`] as const);

const ids = z.preprocess(
  (value) => [value].flat(),
  z
    .array(z.coerce.number('id must be a whole number.').int())
    .max(maxIds, `id must be given at most ${maxIds} times.`),
);

export const detailsSchema = z.object({ id: ids });

export const nameSchema = z.object({ name: draftSchema.shape.name });

const cursor = z
  .string()
  .transform(decodeCursor)
  .pipe(z.custom<Position>(Boolean, 'cursor must be the "next" of an earlier answer.'));

export const querySchema = z
  .object({
    page: z.coerce.number('page must be a whole number from 1.').int().min(1).max(1e9).default(1),
    pageSize: z.coerce
      .number('pageSize must be a whole number from 1 to 10,000.')
      .int()
      .min(1)
      .max(maxPageSize)
      .default(25),
    sort: z.enum(sorts, `sort must be one of ${sorts.join(', ')}.`).default('id'),
    search: z.string('search must be text of at most 80 characters.').max(80).optional(),
    category: category.optional(),
    id: ids.optional(),
    cursor: cursor.optional(),
  })
  .refine(({ cursor, sort }) => !cursor || cursor.sort === sort, {
    path: ['cursor'],
    error: 'cursor must be used with the sort that it came from.',
  });

export type ListQuery = z.output<typeof querySchema>;
