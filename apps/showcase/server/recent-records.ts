import { z } from 'zod';

/** The parameters of a route whose id the client chooses. */
export const recordParams = z.object({
  id: z.string().regex(/^[\w-]{1,40}$/, 'An id has 1 to 40 letters, digits or dashes.'),
});

const capacity = 1000;

/** Keeps the records last saved, so that a server left running does not grow without end. */
export class RecentRecords<T extends { id: string }> {
  private readonly records = new Map<string, T>();

  find(id: string): T | undefined {
    return this.records.get(id);
  }

  /** The oldest first. */
  all(): T[] {
    return [...this.records.values()];
  }

  save(record: T): T {
    this.records.delete(record.id);
    this.records.set(record.id, record);
    const [oldest] = this.records.keys();
    if (this.records.size > capacity) this.records.delete(oldest);
    return record;
  }
}
