import { createHash } from 'node:crypto';
import { once } from 'node:events';
import { createServer, type IncomingMessage } from 'node:http';
import type { AddressInfo } from 'node:net';
import { json } from 'node:stream/consumers';
import { setTimeout as sleep } from 'node:timers/promises';

export interface Item {
  id: number;
  /** The number of the edit that the row holds; 0 before the first. */
  edit: number;
}

export interface Server {
  readonly url: string;
  readonly items: readonly Item[];
  readonly counts: { open: number; requests: number };
  close(): void;
}

/**
 * Serves `GET /`, `GET /id` and `PATCH /id` on loopback. Each takes 10–100 ms and touches the data
 * at some point in between, whether or not the client is still there.
 */
export async function startServer(rowCount: number, seed: number): Promise<Server> {
  const items = Array.from({ length: rowCount }, (_, id) => ({ id, edit: 0 }));
  const counts = { open: 0, requests: 0 };
  const repeats = new Map<string, number>();

  /** Drawn from what is asked, not from the order of arrival, so all subjects meet the same delays. */
  const delays = (asked: string): [before: number, after: number] => {
    const repeat = (repeats.get(asked) ?? 0) + 1;
    repeats.set(asked, repeat);
    const hash = createHash('sha256').update(`${seed} ${asked} ${repeat}`).digest();
    const total = 10 + (90 * hash[0]) / 255;
    const before = (total * hash[1]) / 255;
    return [before, total - before];
  };

  const answer = async (request: IncomingMessage): Promise<string> => {
    const changes =
      request.method === 'PATCH' ? ((await json(request)) as Partial<Item>) : undefined;
    const [before, after] = delays(`${request.url} ${changes?.edit}`);
    await sleep(before);
    const id = request.url?.slice(1);
    const body = JSON.stringify(id ? Object.assign(items[Number(id)], changes) : items);
    await sleep(after);
    return body;
  };

  const server = createServer((request, response) => {
    counts.open++;
    counts.requests++;
    answer(request)
      .then(
        (body) => response.setHeader('Content-Type', 'application/json').end(body),
        (error) => response.writeHead(400).end(String(error)),
      )
      .finally(() => counts.open--);
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  return {
    url: `http://127.0.0.1:${(server.address() as AddressInfo).port}/`,
    items,
    counts,
    close: () => server.close().closeAllConnections(),
  };
}
