import assert from 'node:assert/strict';

export interface Note {
  readonly id: number;
  readonly title: string;
  readonly body: string;
  readonly votes: number;
  readonly revision: number;
}

interface Request {
  readonly id: number;
  readonly change: (note: Note) => Partial<Note>;
  readonly resolve: (note: Note) => void;
  readonly reject: (error: unknown) => void;
}

/** Its status says that the write was not applied, so no row falls into doubt. */
export const REFUSAL = { status: 422 };

/** An API in memory that holds each request until the trial answers it, oldest first. */
export class HeldServer {
  /** A note's id is its index. */
  readonly notes: Note[];
  private readonly requests: Request[] = [];
  private answered = 0;

  constructor(rows: number) {
    this.notes = Array.from({ length: rows }, (_, id) => {
      return { id, title: '', body: '', votes: 0, revision: 0 };
    });
  }

  get open(): number {
    return this.requests.length - this.answered;
  }

  write(id: number, change: Request['change']): Promise<Note> {
    return new Promise((resolve, reject) => this.requests.push({ id, change, resolve, reject }));
  }

  /** Applies the oldest request, together with the fields that only the server sets. */
  accept(own: Partial<Note> = {}): void {
    const { id, change, resolve } = this.next();
    this.notes[id] = { ...this.notes[id], ...change(this.notes[id]), ...own };
    resolve({ ...this.notes[id] });
  }

  refuse(): void {
    this.next().reject(REFUSAL);
  }

  private next(): Request {
    return this.requests[this.answered++] ?? assert.fail('No request waits for an answer.');
  }
}
