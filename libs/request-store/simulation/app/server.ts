import { Observable, type Subscriber } from 'rxjs';

export type Id = string | number;

export interface Column {
  readonly id: Id;
  /** The user who made it, and how many times the user had changed by then. */
  readonly user: number;
  readonly visit?: number;
}

export interface Card extends Column {
  readonly column: Id;
  readonly rank: number;
}

interface Packet {
  readonly label: string;
  readonly isRead: boolean;
  readonly serve: () => unknown;
  readonly out: Subscriber<never>;
  reply?: { readonly value: unknown };
}

/** Two users' cards, behind a network that a schedule moves by hand. An aborted request is dropped. */
export class Server {
  readonly cards = new Map<Id, Card>();
  readonly packets = new Set<Packet>();
  private lastId = 2;

  /** `onSend` sees each input as it goes out. */
  constructor(private readonly onSend: (label: string, input: unknown) => void) {
    for (let index = 0; index < 8; index++)
      this.create({ user: index % 2, column: 1 + ((index >> 1) % 2), rank: index });
  }

  newId(): number {
    return ++this.lastId;
  }

  create(draft: Omit<Card, 'id'>): Card {
    const card = { ...draft, id: this.newId() };
    this.cards.set(card.id, card);
    return card;
  }

  update(id: Id, changes: Partial<Card>): Card | undefined {
    const old = this.cards.get(id);
    return old && this.cards.set(id, { ...old, ...changes }).get(id);
  }

  listed(user: number, column: Id): Card[] {
    return [...this.cards.values()].filter((card) => card.user === user && card.column === column);
  }

  /** `serve` gives the answer, or undefined for a 404. */
  request(label: string, input: unknown, serve: () => unknown): Observable<never> {
    return new Observable((out) => {
      const packet = {
        label: `${label} ${JSON.stringify(input)}`,
        isRead: label === 'list',
        serve,
        out,
      };
      this.onSend(label, input);
      this.packets.add(packet);
      return () => this.packets.delete(packet);
    });
  }

  advance(packet: Packet, how: 'serve' | 'answer' | 'refuse'): void {
    if (how === 'refuse' && !packet.isRead && !packet.reply)
      return packet.out.error({ status: 422 });
    const { value } = (packet.reply ??= { value: packet.serve() });
    if (how !== 'answer') return;
    if (value === undefined) packet.out.error({ status: 404 });
    else packet.out.next(value as never);
  }
}
