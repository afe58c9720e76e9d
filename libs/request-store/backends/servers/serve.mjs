import { createServer } from 'node:http';
import { json } from 'node:stream/consumers';

/**
 * Serves a Node back end on loopback, beside `/state`.
 *
 * @param {import('node:http').RequestListener} backend
 * @param {{ read: () => unknown, replace: (drafts: object[]) => unknown }} state
 */
export function serve(backend, state) {
  createServer(async (request, response) => {
    if (request.url !== '/state') return backend(request, response);
    if (request.method === 'PUT') await state.replace(await json(request));
    response.end(JSON.stringify(await state.read()));
  }).listen(Number(process.env.PORT), '127.0.0.1');
}
