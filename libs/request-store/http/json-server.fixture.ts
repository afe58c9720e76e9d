import { once } from 'node:events';
import { createServer, type RequestListener } from 'node:http';
import { createRequire } from 'node:module';
import type { AddressInfo } from 'node:net';
import { onTestFinished } from 'vitest';

// json-server ships no types.
const jsonServer: {
  create(): RequestListener & { use(handlers: unknown): void };
  defaults(options: object): unknown;
  router(data: object): unknown;
} = createRequire(import.meta.url)('json-server');

/** Serves a copy of `data` on loopback until the test ends, and returns the origin. */
export async function serveJson(data: object): Promise<string> {
  const app = jsonServer.create();
  app.use(jsonServer.defaults({ logger: false }));
  app.use(jsonServer.router(structuredClone(data)));
  const server = createServer(app).listen(0, '127.0.0.1');
  await once(server, 'listening');
  onTestFinished(() => {
    server.close().closeAllConnections();
  });
  return `http://127.0.0.1:${(server.address() as AddressInfo).port}`;
}
