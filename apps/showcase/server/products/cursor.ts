import { z } from 'zod';

const positionSchema = z.object({
  sort: z.string(),
  value: z.union([z.string(), z.number()]),
  id: z.number(),
});

/** The last row of a page: its value in the sorted column, and its id to break ties. */
export type Position = z.output<typeof positionSchema>;

export function encodeCursor(position: Position): string {
  return Buffer.from(JSON.stringify(position)).toString('base64url');
}

/** Undefined for a text that is not a cursor. */
export function decodeCursor(cursor: string): Position | undefined {
  try {
    return positionSchema.parse(JSON.parse(Buffer.from(cursor, 'base64url').toString()));
  } catch {
    return undefined;
  }
}
