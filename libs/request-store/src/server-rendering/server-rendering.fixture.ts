import { bootstrapApplication } from '@angular/platform-browser';
import { execFile } from 'node:child_process';
import { once } from 'node:events';
import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import { promisify } from 'node:util';
import { afterAll, beforeAll, expect, it, onTestFinished } from 'vitest';
import { App, appProviders, ListsApp, NoteStore } from './app.fixture';

const RENDER = 'libs/request-store/src/server-rendering/render.fixture.ts';

const lines = (page: ParentNode) => [...page.querySelectorAll('p, output')];
const texts = (page: ParentNode) => lines(page).map((line) => line.textContent);
const parse = (html: string) => new DOMParser().parseFromString(html, 'text/html');

/** Renders in a Node process with no DOM, and hydrates here. Both use zone.js if this test does. */
export function itRendersOnTheServerAndHydrates(hasZone: boolean) {
  const requests: string[] = [];
  let edition = '';
  const server = createServer(({ url = '' }, response) => {
    requests.push(url);
    const [, owner, resource, id] = url.split('/');
    const notes = [1, 2].map((n) => ({ id: n, title: `${owner}${n}${edition}` }));
    response.writeHead(owner === 'broken' ? 500 : 200, { 'content-type': 'application/json' });
    response.end(
      JSON.stringify(['notes', 'tags'].includes(resource) ? notes : Number(id ?? 0) * 10),
    );
  });
  const api = (owner: string) =>
    `http://127.0.0.1:${(server.address() as AddressInfo).port}/${owner}`;
  let rendered: { pages: string[]; hasZone: boolean };
  let serverRequests: string[];

  beforeAll(async () => {
    await once(server.listen(0, '127.0.0.1'), 'listening');
    const imports = [...(hasZone ? ['zone.js/node'] : []), 'tsx'].map((name) => `--import=${name}`);
    // The program has to end by itself, which a timer left behind would prevent.
    const { stdout } = await promisify(execFile)(
      process.execPath,
      [...imports, RENDER, ...['red', 'blue', 'broken', 'lists'].map(api)],
      { timeout: 55_000 },
    );
    rendered = JSON.parse(stdout);
    serverRequests = requests.splice(0);
  }, 60_000);

  afterAll(() => {
    server.closeAllConnections();
    server.close();
  });

  it('waits for the list and its details, and keeps overlapping renders apart', () => {
    const [red, blue] = rendered.pages;
    expect(rendered.hasZone).toBe(hasZone);
    expect(texts(parse(red))).toEqual(['red1:10', 'red2:20', 'ok']);
    expect(texts(parse(blue))).toEqual(['blue1:10', 'blue2:20', 'ok']);
    expect(red).not.toContain('blue');
  });

  it('renders the error state when the load fails', () => {
    expect(texts(parse(rendered.pages[2]))).toEqual(['failed']);
  });

  it('starts no poll on the server', () => {
    expect(serverRequests.filter((url) => url.startsWith('/red'))).toEqual([
      '/red/notes',
      '/red/likes/1',
      '/red/likes/2',
    ]);
  });

  it('waits for every injectList, and hydrates them with no second request', async () => {
    const shown = ['lists1;lists2;', 'lists2;', 'lists2;lists1;', ''];
    expect(texts(parse(rendered.pages[3]))).toEqual(shown);
    expect(serverRequests.filter((url) => url.startsWith('/lists')).sort()).toEqual([
      '/lists/tags/a',
      '/lists/tags/b',
    ]);

    document.body.innerHTML = parse(rendered.pages[3]).body.innerHTML;
    const before = [...document.querySelectorAll('b')];
    const app = await bootstrapApplication(ListsApp, { providers: appProviders(api('lists')) });
    onTestFinished(() => app.destroy());
    await app.whenStable();
    expect([texts(document), requests]).toEqual([shown, []]);
    expect(before.filter((element) => !element.isConnected)).toEqual([]);
  }, 30_000);

  it('hydrates in place with no second request, becomes stable, and then polls', async () => {
    document.body.innerHTML = parse(rendered.pages[0]).body.innerHTML;
    const before = lines(document);
    const app = await bootstrapApplication(App, { providers: appProviders(api('red')) });
    onTestFinished(() => app.destroy());
    await app.whenStable();
    expect(requests).toEqual(['/red/ping']);
    expect(texts(document)).toEqual(['red1:10', 'red2:20', 'ok']);
    expect(lines(document).map((line, i) => line === before[i])).toEqual([true, true, true]);

    edition = '!';
    app.injector.get(NoteStore).interval.set(20);
    await expect
      .poll(() => texts(document), { timeout: 10_000 })
      .toEqual(['red1!:10', 'red2!:20', 'ok']);
  }, 30_000);
}
