import { demand } from '../violation';
import type { Entry } from './disk';
import type { Field, Owner } from './schedule';

export interface Write {
  /** The value that it sets, or that its input carries. */
  readonly token: string;
  readonly kind: 'create' | 'update' | 'delete';
  readonly owner: Owner;
  readonly tag: string;
  readonly field?: Field;
  readonly isOnDraft?: boolean;
  readonly madeAt: number;
  /** The step at which the user last asked for it, by making or retrying it. */
  askedAt: number;
  /** Its latest place in storage. */
  seq?: number;
  hasFailed?: boolean;
  /** A tab has sent it while its storage failed, and so without knowing of the other tabs. */
  isFromMemory?: boolean;
  isApplied?: boolean;
  /** The user has cancelled or dismissed it. */
  isGivenUp?: boolean;
}

/** What the users have asked for and seen, and what storage and the server have made of it. */
export class Ledger {
  step = 0;
  readonly writes = new Map<string, Write>();
  /** The step at which each value was first on a screen. */
  private readonly seenAt = new Map<unknown, number>();

  add(write: Pick<Write, 'kind' | 'owner' | 'field' | 'isOnDraft'> & { tag?: string }): string {
    const { step } = this;
    const token = `w${step}`;
    this.writes.set(token, {
      ...write,
      tag: write.tag ?? token,
      token,
      madeAt: step,
      askedAt: step,
    });
    return token;
  }

  /** The writes whose values an input holds. */
  in(input: unknown): Write[] {
    if (typeof input === 'string')
      return this.writes.has(input) ? [this.writes.get(input) as Write] : [];
    return Object.values(input ?? {}).flatMap((value) => this.in(value));
  }

  on(tag: string): Write[] {
    return [...this.writes.values()].filter((write) => write.tag === tag);
  }

  see(value: unknown): void {
    if (!this.seenAt.has(value)) this.seenAt.set(value, this.step);
  }

  stored({ input, seq = 0, state }: Entry): void {
    for (const write of this.in(input)) {
      write.seq = Math.max(seq, write.seq ?? 0);
      write.hasFailed ||= state === 'failed';
    }
  }

  /** The server is about to put `write` in the place of the value `old`. */
  overwrites(write: Write, old: string): void {
    const earlier = this.writes.get(old);
    if (old.startsWith('theirs')) {
      const isSeen = (this.seenAt.get(old) ?? Infinity) <= write.askedAt;
      demand(isSeen, 16, `${write.token} has overwritten ${old}, which the user had not seen`);
    } else if (earlier?.seq && write.seq && write.kind === 'update') {
      // No order holds while storage fails, or between a draft and the row that a list has brought.
      if (earlier.isFromMemory || write.isFromMemory || (write.isOnDraft && !earlier.isOnDraft))
        return;
      const isInOrder = earlier.seq <= write.seq || earlier.madeAt < write.askedAt;
      demand(isInOrder, 15, `${write.token} has undone ${old}, which was stored after it`);
    }
  }
}
