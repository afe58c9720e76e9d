import { Observable } from 'rxjs';
import { demand } from '../violation';
import type { Ledger, Write } from './ledger';
import type { Loop, Page } from './loop';
import { FIELDS, type Item, type Owner, OWNERS } from './schedule';

export const SPOILS = ['refused', 'lost request', 'lost answer', 'slow', 'unauthorized'] as const;

export interface Client extends Page {
  readonly name: string;
  readonly isOnline: boolean;
  readonly owner: () => Owner;
}

export interface Request {
  readonly method: 'list' | 'read' | 'create' | 'update' | 'delete';
  readonly id?: unknown;
  readonly body?: object;
  readonly ifMatch?: number;
}

type Reply = { readonly value: unknown } | { readonly status: number };

const DELAYS = [1, 10, 10, 100, 700];

/** A server behind a slow network. It honours If-Match, and knows nothing of idempotency keys. */
export class Server {
  /** What befalls the next writes. */
  readonly spoils: ((typeof SPOILS)[number] | undefined)[] = [];
  /** The writes that have left a tab and not yet arrived, once for each request. */
  readonly onTheWay: Write[] = [];
  private readonly rows = { ann: new Map<unknown, Item>(), bob: new Map<unknown, Item>() };
  private lastId = 0;

  constructor(
    rows: number,
    private readonly loop: Loop,
    private readonly ledger: Ledger,
    private readonly note: (line: string) => void,
    private readonly onSend: (writes: readonly Write[], client: Client) => void,
  ) {
    for (const owner of OWNERS)
      for (let row = 1; row <= rows; row++)
        this.insert(owner, { tag: `${owner}${row}`, a: '-', b: '-' });
  }

  list(owner: Owner): Item[] {
    return [...this.rows[owner].values()];
  }

  change(owner: Owner, row: Item, changes: object): Item {
    const next = { ...row, ...changes, version: Number(row.version) + 1 };
    this.rows[owner].set(row.id, next);
    return next;
  }

  /** A request arrives even if its tab has aborted it, or died. */
  request<Value>(client: Client, request: Request): Observable<Value> {
    const { loop, onTheWay } = this;
    return new Observable((out) => {
      const owner = client.owner();
      const writes = this.ledger.in(request.body);
      const text = `${client.name} ${JSON.stringify(request)}`;
      const spoil = !client.isOnline ? 'lost request' : request.body && this.spoils.shift();
      this.note(`  sent ${text} ${spoil ?? ''}`);
      // Thrown here, a violation would only be the request's error.
      const judge = (check: () => void): void => {
        try {
          check();
        } catch (error) {
          loop.after(0, undefined, () => {
            throw error;
          });
        }
      };
      judge(() => {
        demand(!text.includes('draft-'), 15, 'a temporary id was sent');
        for (const { token, owner: author } of writes)
          demand(author === owner, 15, `${token} of ${author} was sent as ${owner}`);
        this.onSend(writes, client);
      });
      onTheWay.push(...writes);
      loop.after(spoil === 'slow' ? 20_000 : loop.pick(DELAYS), undefined, () => {
        for (const write of writes) onTheWay.splice(onTheWay.indexOf(write), 1);
        const status = { refused: 422, unauthorized: 401, 'lost request': 0 }[spoil as string];
        // A create that is refused while its delete waits is never stored as failed.
        if (status === 422) for (const write of writes) write.hasFailed = true;
        const reply = status === undefined ? this.handle(owner, request, writes) : { status };
        this.note(`  handled ${text}: ${JSON.stringify(reply)}`);
        loop.after(loop.pick(DELAYS), client, () => {
          if (spoil === 'lost answer') return out.error({ status: 0 });
          if ('status' in reply) return out.error(reply);
          out.next(reply.value as Value);
          out.complete();
        });
      });
    });
  }

  private insert(owner: Owner, fields: object): Item {
    const row = { ...fields, id: ++this.lastId, version: 1 } as Item;
    this.rows[owner].set(row.id, row);
    return row;
  }

  private handle(
    owner: Owner,
    { method, id, body = {}, ifMatch }: Request,
    writes: Write[],
  ): Reply {
    const apply = (): void => writes.forEach((write) => (write.isApplied = true));
    if (method === 'list') return { value: this.list(owner) };
    if (method === 'create') {
      const [create] = this.ledger.in((body as Item).tag);
      demand(!create.isApplied, 15, `the create ${create.token} was applied twice`);
      return (apply(), { value: this.insert(owner, body) });
    }
    const row = this.rows[owner].get(id);
    if (!row) return { status: 404 };
    if (method === 'read') return { value: row };
    if (ifMatch !== row.version) return { status: 412 };
    for (const write of writes) {
      demand(write.tag === row.tag, 15, `${write.token} was applied to another row`);
      for (const field of write.field ? [write.field] : FIELDS)
        this.ledger.overwrites(write, row[field]);
    }
    apply();
    if (method === 'update') return { value: this.change(owner, row, body) };
    this.rows[owner].delete(id);
    return { value: null };
  }
}
