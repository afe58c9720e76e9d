import { Observable, type Subscriber } from 'rxjs';
import type { Clock } from '../clock';
import type { Dice } from '../dice';
import type { Model } from './model';
import type { Edit } from './model-row';
import type { Fields, Setup, Write } from './schedule';
import type { ListRequest, Reply, Server } from './server';

const FATES = [
  'served',
  'served',
  'served',
  'served',
  'served',
  'served',
  'served',
  'served',
  'refused',
  'refused',
  'busy',
  'unavailable',
  'crashed after the commit',
  'answer lost',
  'request lost',
] as const;
type Fate = (typeof FATES)[number];
const FAULTS: Record<Exclude<Fate, 'served'>, Reply> = {
  refused: { status: 422 },
  busy: { status: 503, asksToWait: true },
  unavailable: { status: 503 },
  'crashed after the commit': { status: 500 },
  'answer lost': { status: 0 },
  'request lost': { status: 0 },
};

function toError({ status, asksToWait }: Reply): object {
  return { status, headers: new Map(asksToWait ? [['Retry-After', '0']] : []) };
}

/** Something on its way. Moving it may leave another in its place: a request leaves its answer. */
interface Packet {
  readonly label: string;
  readonly move: (fate: Fate, dice: Dice) => Packet['move'] | void;
}

export interface WriteRequest {
  readonly id: unknown;
  readonly fields: Fields;
  readonly key: string;
}

/** Carries requests, answers and socket messages in any order, and tells the model what arrives. */
export class Network {
  readonly packets: Packet[] = [];
  /** Rows that met a documented limit, and so may differ from the server until the next read. */
  readonly excused = new Set<number>();
  subscriptions = 0;
  reads = 0;
  /** The store would take an error thrown in a request for that request's failure. */
  violation: unknown;

  constructor(
    private readonly setup: Setup,
    private readonly server: Server,
    private readonly model: Model,
    private readonly clock: Clock,
    private readonly log: string[],
  ) {}

  advance(dice: Dice): void {
    if (!this.packets.length) return;
    const [fate, goesOn] = [dice.pick(FATES), dice.below(2) === 0];
    const [{ label, move }] = this.packets.splice(dice.below(this.packets.length), 1);
    const isAnswer = label.startsWith('answer');
    this.log.push(`  ${label}${isAnswer ? '' : `: ${fate}`}`);
    const answer = move(fate, dice);
    if (answer && goesOn) answer(fate, dice);
    else if (answer) {
      this.log.push('  (its answer is delayed)');
      this.packets.push({ label: `answer to ${label}`, move: answer });
    }
  }

  write(operation: Write, requests: readonly WriteRequest[], isChunk = false): Observable<never> {
    return this.open((out) => {
      const { model, setup } = this;
      const edits = requests.map(({ id, fields, key }) => model.sent(operation, id, fields, key));
      const tell = (replies: Reply[]): void =>
        edits.forEach((edit, index) => model.answered(edit, replies[index]));
      if (setup.timeout)
        out.add(this.clock.justBefore(setup.timeout, () => tell(edits.map(() => ({ status: 0 })))));
      this.post(
        `${operation} ${JSON.stringify(requests.map(({ id, fields }) => ({ id, ...fields })))}`,
        (fate, dice) => {
          const isEmpty =
            operation !== 'create' &&
            (setup.answers === 'mixed' ? !dice.below(2) : setup.answers === 'empty');
          const replies = edits.map((edit, index): Reply => {
            const isApplied = ['served', 'answer lost', 'crashed after the commit'].includes(fate);
            const reply = isApplied && this.apply(edit, requests[index], out.closed);
            return fate === 'served' ? (reply as Reply) : FAULTS[fate];
          });
          return (_, later) => {
            if (out.closed) return;
            edits.forEach((edit, index) => this.excuseAnswer(edit, replies[index], isEmpty));
            const isSilent = !isChunk && later.below(2) === 0;
            const told = replies.map((reply) =>
              isEmpty || !reply.entity ? { ...reply, entity: undefined, isSilent } : reply,
            );
            tell(told);
            const [{ status, entity }] = told;
            if (isChunk && fate === 'served') {
              out.next(
                told.map((reply, index) => ({
                  id: requests[index].id,
                  value: reply.entity,
                  error: reply.status === 200 ? undefined : reply,
                })),
              );
            } else if (status !== 200) out.error(toError(told[0]));
            // An answer may be a value with no end, or an end with no value.
            else if (entity || !isSilent) out.next(entity ?? null);
            else out.complete();
          };
        },
      );
    });
  }

  read(id: unknown): Observable<never> {
    return this.openRead((out) => {
      const { model } = this;
      const since = model.tick();
      this.post(`read ${id}`, (fate) => {
        const { status, entity } = fate === 'served' ? this.server.read(Number(id)) : FAULTS[fate];
        return () => {
          if (out.closed) return;
          const row = model.rowOf(Number(id));
          if (entity) model.learn([entity], since);
          else if (status === 404 && !row.pending.length) model.lose(row, since);
          if (entity) out.next(entity);
          else out.error({ status });
        };
      });
    });
  }

  list(request: ListRequest): Observable<never> {
    return this.openRead((out) => {
      const { model } = this;
      let abandon: (() => void) | undefined = model.list.asked(request, model.tick());
      out.add(() => abandon?.());
      this.post(`list ${JSON.stringify(request)}`, (fate, dice) => {
        const { items, next } = this.server.list(request);
        const [first, ...rest] = items;
        const hasDuplicate = first && dice.below(4) === 3;
        const page = {
          items: hasDuplicate ? [{ ...first, a: 'outdated' }, ...rest, first] : items,
          next,
        };
        return () => {
          if (out.closed) return;
          if (fate !== 'served') {
            abandon?.();
            return out.error(toError(FAULTS[fate]));
          }
          abandon = undefined;
          model.list.answered(request, page, (entities, since) => model.learn(entities, since));
          out.next(page);
        };
      });
    });
  }

  /** Sends what the server holds for a row now over the socket. */
  announce(id: number, deliver: (entity: Fields | undefined) => void): void {
    const { entity } = this.server.read(id);
    this.post(`message ${JSON.stringify(entity ?? { id })}`, () => {
      const { model } = this;
      const row = model.rowOf(id);
      const isLate = entity !== this.server.read(id).entity;
      const isNews = Number(entity?.['version']) > Number(row.known?.['version']);
      const canTell =
        this.setup.hasVersion && row.known && !(isNews && (row.unseen || row.doubtAt));
      if (isLate && !canTell) this.excused.add(id);
      if (entity) model.receive(entity);
      else model.lose(row, model.tick());
      deliver(entity);
    });
  }

  private apply(edit: Edit, { id, fields, key }: WriteRequest, isAborted: boolean): Reply {
    const reply = this.server.write(edit.operation, fields, key, Number(id));
    const { pending } = edit.row;
    const isOutOfLine =
      isAborted ||
      !pending.includes(edit) ||
      edit.overtaken ||
      pending.some((other) => other !== edit && other.sentAt);
    if (isOutOfLine && reply.status === 200) this.excused.add(Number(id ?? reply.entity?.['id']));
    return reply;
  }

  /** Where someone else has changed the row too, an answer needs its entity and a version. */
  private excuseAnswer({ row, sets }: Edit, { entity }: Reply, isEmpty: boolean): void {
    if (!entity) return;
    const id = Number(entity['id']);
    const now = this.server.read(id).entity;
    const isWrong = isEmpty
      ? Object.entries(sets ?? {}).some(([name, value]) => now?.[name] !== value)
      : now !== entity && !(this.setup.hasVersion && !row.unseen);
    if (isWrong && now) this.excused.add(id);
  }

  private post(label: string, move: Packet['move']): void {
    this.log.push(`    sent: ${label}`);
    this.packets.push({ label, move });
  }

  private openRead(begin: (out: Subscriber<unknown>) => void): Observable<never> {
    return this.open((out) => {
      this.reads++;
      out.add(() => this.reads--);
      begin(out);
    });
  }

  private open(begin: (out: Subscriber<unknown>) => void): Observable<never> {
    return new Observable((out) => {
      this.subscriptions++;
      out.add(() => this.subscriptions--);
      try {
        begin(out);
      } catch (error) {
        this.violation ??= error;
      }
    });
  }
}
