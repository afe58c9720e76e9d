import type { AnswerKind, Fields } from './schedule';
import type { Order } from './server';

/** How long the store promises to show a write that was only accepted. */
const ACCEPTED_FOR = 30_000;

/** A write that the user has asked for. */
export interface Wish {
  readonly operation: Order['operation'];
  /** A row goes by its tag, which it has before it has an id. */
  readonly tag: string;
  readonly changes: Fields;
  /** Set once the store has been told that it was saved. */
  receipt?: Receipt;
  outcome?: string;
}

export interface Receipt {
  readonly order: Order;
  readonly kind: AnswerKind | 'accepted';
  readonly tellsId: boolean;
  readonly arrivedAt: number;
  /** From this time on the screen need not show the write, unless the server has applied it. */
  readonly expires: number;
}

/** What the user has asked for, and what the store has been told of it. */
export class Ledger {
  readonly wishes: Wish[] = [];

  constructor(private readonly tagOf: (id: number | undefined) => unknown) {}

  of(tag: unknown): Wish[] {
    return this.wishes.filter((wish) => wish.tag === tag);
  }

  /** A row's writes go one at a time, so an answer belongs to the first that is open. */
  saved(order: Order, kind: Receipt['kind'], tellsId = false): void {
    const tag = order.id ? this.tagOf(order.id) : order.body['tag'];
    const wish = this.of(tag).find(
      ({ operation, outcome }) => operation === order.operation && !outcome,
    ) as Wish;
    wish.receipt = {
      order,
      kind,
      tellsId,
      arrivedAt: Date.now(),
      expires: kind === 'accepted' ? Date.now() + ACCEPTED_FOR : Infinity,
    };
  }

  /** A delete has found its row gone, which is a success. */
  gone(order: Order): void {
    this.saved(order, 'nothing');
  }
}
