import { Observable } from 'rxjs';
import type { LineNames, Order } from './order';

export type Fault = 'refuse' | 'outage' | 'loseAnswer';

interface Request {
  readonly label: string;
  /** What a write sends. */
  readonly body: Partial<Order> | undefined;
  readonly apply: () => unknown;
  readonly reply: (result: Result) => void;
  result?: Result;
}

type Result = { readonly value: unknown } | { readonly error: unknown };

const clone = <Value>(value: Value): Value => JSON.parse(JSON.stringify(value ?? null));

/** A JSON API that checks each write's version. A request is first served, and later answered. */
export class Server {
  readonly rows = new Map<number, Order>();
  readonly open: Request[] = [];
  /** The texts that it has refused, and has not been sent again. */
  readonly refused = new Set<unknown>();
  #lastLineId = 0;

  constructor(
    names: LineNames,
    private readonly log: string[],
    /** Hears of each write of the user's that it has applied. */
    private readonly onWrite: (before: Order | undefined, after: Order) => void,
  ) {
    for (const id of [1, 2]) {
      const lines = [1, 2].map((line) => ({ qty: id * 10 + line, note: `n${line}` }));
      for (const { qty } of lines) names.set(qty, qty);
      const dueAt = id === 1 ? null : '2030-01-01T10:00:00.000Z';
      const address = { city: 'c', zip: 'z', geo: 'g' };
      this.put(id, { owner: 'o', title: 't', dueAt, address, tags: ['x', 'y'], lines });
    }
  }

  put(id: number, fields: Partial<Order>): Order {
    const old = this.rows.get(id);
    const row = {
      slug: `s${id}`,
      createdAt: '2020-01-01T00:00:00Z',
      ...old,
      ...fields,
      id,
      version: (old?.version ?? 0) + 1,
    } as Order;
    row.lines = (row.lines ?? []).map((line) => ({ ...line, id: line.id ?? ++this.#lastLineId }));
    this.rows.set(id, row);
    return row;
  }

  copyOf(id: number): Order {
    return clone(this.rows.get(id) as Order);
  }

  list(): Observable<Order[]> {
    return this.#request('list', undefined, () => [...this.rows.values()]);
  }

  read(key: unknown): Observable<Order> {
    return this.#request(`read ${key}`, undefined, () => this.#find(key));
  }

  create(draft: object): Observable<Order> {
    const body = clone<Partial<Order>>(draft);
    return this.#request('create', body, () => {
      const row = this.put(this.rows.size + 1, {
        ...body,
        slug: body.slug || `s${this.rows.size + 1}`,
      });
      this.onWrite(undefined, row);
      return row;
    });
  }

  update(
    key: unknown,
    changes: object,
    version: unknown,
    isDeep: boolean,
    isEmpty: boolean,
  ): Observable<Order | null> {
    const body = clone<Partial<Order>>(changes);
    return this.#request(`update ${key}`, body, () => {
      const old = this.#find(key);
      if (old.version !== version) throw { status: 412 };
      const address = isDeep ? { ...old.address, ...body.address } : (body.address ?? old.address);
      const row = this.put(old.id, { ...body, address });
      this.onWrite(old, row);
      return isEmpty ? null : row;
    });
  }

  /** Serves a request, or answers it if it has been served. */
  advance(request: Request): void {
    if (request.result) {
      this.open.splice(this.open.indexOf(request), 1);
      this.log.push(`  answered: ${request.label}`);
      return request.reply(request.result);
    }
    try {
      request.result = { value: clone(request.apply()) };
    } catch (error) {
      if (error instanceof Error) throw error;
      request.result = { error };
    }
    this.log.push(
      `  served: ${request.label} ${JSON.stringify('error' in request.result ? request.result : '')}`,
    );
  }

  /** Makes the oldest write that is not served yet fail. A refusal names one of its fields. */
  fail(fault: Fault, pick: (fields: string[]) => string): string | undefined {
    const request = this.open.find(({ body, result }) => body && !result);
    if (!request?.body) return undefined;
    const field = pick(Object.keys(request.body));
    // Nothing tells for sure whether a new row, a new slug or a new line has arrived.
    const isNew =
      request.label === 'create' || request.body.slug || request.body.lines?.some(({ id }) => !id);
    if (isNew && fault !== 'refuse') return undefined;
    if (fault === 'loseAnswer') this.advance(request);
    if (fault === 'refuse') this.refused.add(request.body[field as keyof Order]);
    const refusal = { status: 422, error: { errors: { [field]: [`Bad ${field}.`] } } };
    request.result = {
      error: fault === 'refuse' ? refusal : { status: fault === 'outage' ? 503 : 0 },
    };
    this.log.push(`  ${fault}: ${request.label}, ${field}`);
    return field;
  }

  #find(key: unknown): Order {
    const row = [...this.rows.values()].find(({ id, slug }) => key === id || key === slug);
    if (!row) throw { status: 404 };
    return row;
  }

  #request<Value>(label: string, body: Request['body'], apply: () => Value): Observable<Value> {
    return new Observable((observer) => {
      const reply = (result: Result): void => {
        if ('error' in result) return observer.error(result.error);
        observer.next(result.value as Value);
        observer.complete();
      };
      this.log.push(`  sent: ${label} ${body ? JSON.stringify(body) : ''}`);
      for (const value of Object.values(body ?? {})) this.refused.delete(value);
      this.open.push({ label, body, apply, reply });
    });
  }
}
