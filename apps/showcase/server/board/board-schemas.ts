import { z } from 'zod';
import { userHeader, users } from '../../contract/board';

function line(name: string, max: number): z.ZodString {
  return z
    .string(`${name} must be text of 1 to ${max} characters.`)
    .trim()
    .min(1)
    .max(max)
    .regex(/^\P{Cc}*$/u, `${name} must not contain control characters.`);
}

const position = z.number('Position must be a number.');

export const userSchema = z.enum(users, `${userHeader} must be one of ${users.join(', ')}.`);

export const columnSchema = z.strictObject({ name: line('Name', 30), position });

export const cardSchema = z.strictObject({
  columnId: z.string('Column must be the id of a column.'),
  position,
  title: line('Title', 80),
  notes: z.string('Notes must be text of at most 500 characters.').max(500),
  due: z.string('Due must be a day, or empty.').refine(isDayOrEmpty),
});

export const cardQuerySchema = z.object({
  columnId: z.string('columnId must be given at most once.').optional(),
  hasDue: z.literal('true', 'hasDue must be true, or left out.').optional(),
});

function isDayOrEmpty(text: string): boolean {
  return text === '' || z.iso.date().safeParse(text).success;
}
