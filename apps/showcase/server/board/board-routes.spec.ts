import { afterAll, beforeEach, expect, it } from 'vitest';
import { type Card, userHeader } from '../../contract/board';
import { networkPresets } from '../../contract/network';
import { idempotencyHeader } from '../../contract/product';
import { createServer } from '../create-server';

const app = createServer({ conditions: networkPresets.Instant });
beforeEach(() => app.inject({ method: 'POST', url: '/api/control/reset' }));
afterAll(() => app.close());

const as =
  (user: string, headers = {}) =>
  (method: 'GET' | 'POST' | 'PATCH', path: string, payload?: object) =>
    app.inject({
      method,
      url: `/api/board/${path}`,
      payload,
      headers: { [userHeader]: user, ...headers },
    });
const [designer, developer] = [as('Designer'), as('Developer')];
const cards = async (query = ''): Promise<Card[]> =>
  (await designer('GET', `cards?${query}`)).json();

it("lists a column's cards by position, or the cards with a due day", async () => {
  const [{ id, columnId }] = await cards();
  await designer('PATCH', `cards/${id}`, { position: 1.5, due: '' });
  expect((await cards(`columnId=${columnId}`)).map(({ position }) => position)).toEqual([
    1, 1.5, 2,
  ]);
  expect(await cards('hasDue=true')).toHaveLength(3);
});

it("keeps users' boards apart", async () => {
  const [{ id, ...card }] = await cards();
  expect((await developer('GET', `cards/${id}`)).statusCode).toBe(404);
  expect((await developer('PATCH', `cards/${id}`, { title: 'a' })).statusCode).toBe(404);
  expect((await developer('POST', 'cards', card)).json().errors).toHaveProperty('columnId');
  expect((await as('Nobody')('GET', 'cards')).statusCode).toBe(422);
});

it.each([
  [{ title: ' ' }, 'Title must be'],
  [{ title: 'redraw the icons' }, 'already titled'],
  [{ due: '2030-02-30' }, 'Due must be'],
  [{ position: '1' }, 'Position must be'],
])('refuses %j, and names the field', async (changes, message) => {
  const [{ id }] = await cards();
  const answer = await designer('PATCH', `cards/${id}`, changes);
  expect([answer.statusCode, answer.json().errors]).toEqual([
    422,
    { [Object.keys(changes)[0]]: expect.stringContaining(message) },
  ]);
});

it('creates once for each key and user', async () => {
  const create = async (user: string) => {
    const send = as(user, { [idempotencyHeader]: 'key' });
    return (await send('POST', 'columns', { name: 'Done', position: 3 })).json();
  };
  const first = await create('Designer');
  expect(await create('Designer')).toEqual(first);
  expect((await create('Developer')).id).not.toBe(first.id);
});

it('puts a card last when it changes its column and names no position', async () => {
  const [toDo, doing] = (await designer('GET', 'columns')).json();
  const [{ id }] = await cards(`columnId=${toDo.id}`);
  const positionAfter = async (changes: object): Promise<number> =>
    (await designer('PATCH', `cards/${id}`, changes)).json().position;
  expect(await positionAfter({ columnId: toDo.id })).toBe(0);
  expect(await positionAfter({ columnId: doing.id })).toBe(2);
  expect(await positionAfter({ columnId: toDo.id, position: 1.5 })).toBe(1.5);
});

it('lists cards that share a position by id, as the page does', async () => {
  const all = await cards();
  const changes = { columnId: all[0].columnId, position: 1 };
  for (const { id } of all) await designer('PATCH', `cards/${id}`, changes);
  expect((await cards()).map(({ id }) => id)).toEqual(all.map(({ id }) => id).sort());
});
