import { Observable, type Subscriber } from 'rxjs';
import type { Dice } from '../dice';
import { accepted, listed, saved, UNSAVED, whole } from './answers';
import type { Ledger } from './ledger';
import type { Fields, Setup } from './schedule';
import type { Order, Server } from './server';

const FAULTS = ['refused', 'declined', 'crashed', 'crashed after the commit'] as const;
const FATES = [...Array<'served'>(14).fill('served'), ...FAULTS];
type Fate = (typeof FATES)[number];

/** A value or an error status, and what the ledger is told when it arrives. */
interface Answer {
  readonly value?: unknown;
  readonly status?: number;
  readonly onArrival?: () => void;
}

interface Packet {
  readonly label: string;
  readonly out: Subscriber<unknown>;
  readonly serve: (fate: Fate, dice: Dice) => Answer;
  answer?: Answer;
}

/** Carries requests and answers in any order. */
export class Network {
  readonly packets: Packet[] = [];
  hasFailedRead = false;

  constructor(
    private readonly setup: Setup,
    private readonly server: Server,
    private readonly ledger: Ledger,
    private readonly log: string[],
  ) {}

  /** With `isFaultless`, the dice choose only the habits. */
  advance(dice: Dice, isFaultless = false): void {
    if (!this.packets.length) return;
    const [packet] = this.packets.splice(dice.below(this.packets.length), 1);
    const fate = isFaultless ? 'served' : dice.pick(FATES);
    const isDelayed = !packet.answer && dice.below(3) === 2;
    const { value, status, onArrival } = (packet.answer ??= packet.serve(fate, dice));
    const told = status ?? JSON.stringify(value);
    this.log.push(`  ${packet.label}: ${told}${isDelayed ? ' (its answer is delayed)' : ''}`);
    if (isDelayed) return void this.packets.push(packet);
    onArrival?.();
    if (status) return packet.out.error({ status });
    packet.out.next(value);
    packet.out.complete();
  }

  write(order: Order): Observable<never> {
    const { setup, server, ledger } = this;
    const { operation, id, body } = order;
    return this.send(`${operation} ${JSON.stringify({ id, ...body })}`, (fate, dice) => {
      if (fate === 'refused') return { status: 422 };
      if (fate === 'crashed') return { status: dice.pick([500, 503]) };
      if (fate === 'declined')
        return operation === 'delete' ? { status: 409 } : { value: dice.pick(UNSAVED) };
      if (id && !server.rows().has(id))
        return { status: 404, onArrival: () => operation === 'delete' && ledger.gone(order) };
      if (fate === 'served' && setup.accepts && dice.below(2)) {
        const delay = dice.pick([100, 700, 5000, Infinity]);
        this.log.push(`  (applied after ${delay} ms)`);
        if (delay < Infinity) server.accept(order, delay);
        return { value: accepted(dice), onArrival: () => ledger.saved(order, 'accepted') };
      }
      const commit = server.write(order);
      if (!commit)
        return { status: 404, onArrival: () => operation === 'delete' && ledger.gone(order) };
      if (fate !== 'served') return { status: dice.pick([500, 503]) };
      const kind = dice.pick(setup.answers);
      const value = saved(kind, order, commit.entity, setup, dice);
      const tellsId = !!value && ['object', 'number'].includes(typeof value);
      return { value, onArrival: () => ledger.saved(order, kind, tellsId) };
    });
  }

  read(id: number, from: 'replica' | 'primary' = 'replica'): Observable<never> {
    return this.sendRead(`read ${id}`, (rows) => {
      const entity = (from === 'primary' ? this.server.rows() : rows).get(id);
      return entity ? { value: whole(entity, this.setup) } : { status: 404 };
    });
  }

  list(offset: number): Observable<never> {
    return this.sendRead(`list from ${offset}`, (rows) => {
      const end = offset + (this.setup.pageSize ?? Infinity);
      const items = [...rows.values()].slice(offset, end).map((row) => listed(row, this.setup));
      return { value: { items, next: end < rows.size ? end : undefined } };
    });
  }

  private sendRead(label: string, read: (rows: Map<number, Fields>) => Answer): Observable<never> {
    return this.send(label, (fate, dice) => {
      if (fate === 'crashed') return { status: 500, onArrival: () => (this.hasFailedRead = true) };
      const behind = dice.pick([0, 0.5, 1, 1]) * (this.setup.lag ?? 0);
      return read(this.server.rows(Date.now() - behind));
    });
  }

  private send(label: string, serve: Packet['serve']): Observable<never> {
    return new Observable((out) => {
      this.log.push(`    sent: ${label}`);
      this.packets.push({ label, out, serve });
    });
  }
}
