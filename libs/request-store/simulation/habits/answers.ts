// How a server with these habits spells its answers.
import type { Dice } from '../dice';
import type { AnswerKind, Fields, Setup } from './schedule';
import { DETAILS, type Order } from './server';

const SAVED = [true, 1, 'OK', { success: true }, { affected: 1 }, { id: 'log-7', message: 'ok' }];

/** Answers with a good status that say that nothing was saved. */
export const UNSAVED = [false, 0, { error: 'locked' }, { affected: 0 }, '<!doctype html><p>Log in'];

function only(entity: Fields, keep: (name: string) => boolean): Fields {
  return Object.fromEntries(Object.entries(entity).filter(([name]) => keep(name)));
}

/** Shaped like an `HttpResponse`. */
function response(status: number, body: unknown, headers: [string, string][] = []): object {
  return { type: 4, status, body, headers: new Map(headers) };
}

export function whole(entity: Fields, { omitsEmpty }: Setup): Fields {
  return only(entity, (name) => !omitsEmpty || entity[name] !== '');
}

export function listed(entity: Fields, setup: Setup): Fields {
  return only(whole(entity, setup), (name) => !setup.listsSummaries || !DETAILS.includes(name));
}

/** The id and some of what was written. */
export function part(entity: Fields, written: Fields, setup: Setup): Fields {
  return only(whole(entity, setup), (name) => name === 'id' || name in written);
}

export function accepted(dice: Dice): object {
  return response(202, dice.pick([{ id: 'job-7', state: 'queued' }, null]));
}

export function saved(
  kind: AnswerKind,
  { operation, body }: Order,
  entity: Fields | undefined,
  setup: Setup,
  dice: Dice,
): unknown {
  if (kind === 'nothing') return null;
  if (!entity) return dice.pick(SAVED);
  if (kind === 'entity') return whole(entity, setup);
  if (kind === 'part') return part(entity, dice.pick([body, {}]), setup);
  if (operation === 'update') return dice.pick(SAVED);
  const { id } = entity;
  return dice.pick([id, response(201, null, [['Location', `/items/${id}`]]), true, 'Created']);
}
