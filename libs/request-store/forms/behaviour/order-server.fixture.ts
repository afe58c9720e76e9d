import {
  HttpBackend,
  HttpErrorResponse,
  HttpHeaders,
  type HttpRequest,
  HttpResponse,
  provideHttpClient,
} from '@angular/common/http';
import { Observable } from 'rxjs';

export interface Line {
  id?: number;
  qty: number;
  note?: string;
}

export interface Order {
  id: number;
  slug: string;
  title: string;
  note?: string | null;
  done: boolean;
  size: number | null;
  kind: string;
  dueAt: string | null;
  createdAt: string;
  address: { city: string; zip: string; geo: string };
  tags: string[];
  lines: Line[];
}

export const order = (id: number, more: Partial<Order> = {}): Order => ({
  id,
  slug: `order-${id}`,
  title: `t${id}`,
  note: 'n',
  done: false,
  size: 1,
  kind: 'small',
  dueAt: null,
  createdAt: '2030-01-01T00:00:00Z',
  address: { city: 'Oslo', zip: '1', geo: '59,10' },
  tags: ['x', 'y'],
  lines: [
    { id: 1, qty: 1, note: 'one' },
    { id: 2, qty: 2, note: 'two' },
  ],
  ...more,
});

/** Refuses the text "bad" and the quantity 99, wherever they are, as Laravel names them. */
function errorsIn(value: unknown, path: string[] = []): [string, string[]][] {
  if (value === 'bad' || value === 99) return [[path.join('.'), [`No such ${path.at(-1)}.`]]];
  const entries = value && typeof value === 'object' ? Object.entries(value) : [];
  return entries.flatMap(([key, field]) => errorsIn(field, [...path, key]));
}

/** A JSON API with ETags. While `isSlow`, requests wait for `answer()`. */
export class OrderServer {
  rows: Order[];
  isSlow = false;
  isDown = false;
  /** It applies the next write, but the answer does not arrive. */
  losesAnswer = false;
  /** The bodies of the writes that it has received. */
  readonly bodies: unknown[] = [];
  readonly #versions = new Map<number, number>();
  #lastLineId = 100;
  #waiting: (() => void)[] = [];

  readonly providers = [
    provideHttpClient(),
    {
      provide: HttpBackend,
      useValue: { handle: (request: HttpRequest<unknown>) => this.#handle(request) },
    },
  ];

  constructor(rows: Order[]) {
    this.rows = rows;
  }

  row(id = 1) {
    return this.rows.find((row) => row.id === id) as Order;
  }

  change(fields: Partial<Order>, id = 1) {
    this.rows = this.rows.map((row) => (row.id === id ? { ...row, ...fields } : row));
    this.#versions.set(id, (this.#versions.get(id) ?? 0) + 1);
  }

  answer() {
    this.isSlow = false;
    for (const reply of this.#waiting.splice(0)) reply();
  }

  #handle(request: HttpRequest<unknown>) {
    return new Observable((observer) => {
      const reply = () => {
        const [status, data] = this.isDown ? [503] : this.#reply(request);
        const body = JSON.parse(JSON.stringify(data ?? null));
        const headers = new HttpHeaders(body?.id ? { ETag: this.#tagOf(body) } : {});
        if (status >= 300) return observer.error(new HttpErrorResponse({ status, error: body }));
        observer.next(new HttpResponse({ status, headers, body }));
        observer.complete();
      };
      if (this.isSlow) this.#waiting.push(reply);
      else queueMicrotask(reply);
    });
  }

  #tagOf({ id }: Order) {
    return `"${this.#versions.get(id) ?? 0}"`;
  }

  #reply(request: HttpRequest<unknown>): [number, unknown?] {
    const key = request.url.split('/')[2];
    const row = this.rows.find(({ id, slug }) => key === `${id}` || key === slug);
    if (key && !row) return [404];
    if (request.method === 'GET') return [200, row ?? this.rows];
    const tag = request.headers.get('If-Match');
    if (row && tag && tag !== this.#tagOf(row)) return [412];
    const fields = JSON.parse(request.serializeBody() as string);
    this.bodies.push({ ...fields });
    const errors = errorsIn(fields);
    if (errors.length) return [422, { errors: Object.fromEntries(errors) }];
    fields.lines &&= fields.lines.map((line: Line) => ({
      id: line.id ?? ++this.#lastLineId,
      ...line,
    }));
    const id = row?.id ?? this.rows.length + 1;
    if (!row) this.rows.push(order(id));
    this.change({ ...fields, ...(fields.title && { title: fields.title.trim() }) }, id);
    if (this.losesAnswer) return ((this.losesAnswer = false), [504]);
    return [row ? 200 : 201, this.row(id)];
  }
}
