import { beforeEach, expect, it, vi } from 'vitest';
import type { Tally } from './family';
import { type FamilyName, simulate } from './simulate';

beforeEach(() => {
  // The servers here provoke development warnings on purpose.
  const warn = vi.spyOn(console, 'warn').mockImplementation(() => undefined);
  return () => warn.mockRestore();
});

async function pass(family: FamilyName, count: number): Promise<Tally> {
  const { failure, tally } = await simulate(family, count, 1);
  if (failure) throw new Error(failure);
  // The documented limits must not excuse so many rows that the comparison means nothing.
  expect(tally['rows equal to the server before any further read']).toBeGreaterThan(
    tally['rows at rest'] * 0.8,
  );
  return tally;
}

it('keeps the guarantees through random schedules with faults', { timeout: 180_000 }, async () => {
  const tally = await pass('store', 500);
  for (const kind of ['succeeded', 'failed', 'superseded', 'ignored', 'cancelled'])
    expect(tally[`${kind} outcomes`]).toBeGreaterThan(100);
});

it('keeps lists, views and related creates right across resets', { timeout: 180_000 }, async () => {
  const { failure, tally } = await simulate('app', 300, 1);
  expect(failure).toBeUndefined();
  for (const name of ['resets', 'cards made in an unsaved column', 'rows at rest'])
    expect(tally[name]).toBeGreaterThan(50);
});

it('lets an answer change only what it can speak for', { timeout: 180_000 }, async () => {
  const tally = await pass('habits', 300);
  for (const kind of ['entity', 'part', 'acknowledgement', 'nothing', 'accepted'])
    expect(tally[`writes answered with: ${kind}`]).toBeGreaterThan(100);
});

it('loses no stored write across tabs, crashes and freezes', { timeout: 180_000 }, async () => {
  const { failure, tally } = await simulate('outbox', 200, 1);
  if (failure) throw new Error(failure);
  for (const fate of ['applied', 'failed', 'superseded'])
    expect(tally[`stored writes: ${fate}`]).toBeGreaterThan(10);
});

it('saves all that a user types, and nothing else', { timeout: 180_000 }, async () => {
  const { failure, tally } = await simulate('typing', 300, 1);
  if (failure) throw new Error(failure);
  for (const name of [
    'updates applied',
    'creates applied',
    'forms that reopen with unsaved changes',
  ])
    expect(tally[name]).toBeGreaterThan(20);
});

// Rare schedules, by seed and place. A change to how schedules are drawn needs new ones here.
it.each([
  ['a write that is stored between merged ones does not erase their failure', 702, '417'],
  ['a retried create does not wait for the edits that are stored behind it', 732, '729'],
  ['a conflict from another tab does not lend old fields a new version', 1208385619, '18066'],
  ['the retried delete of a draft keeps what it was made on', 818, '1995'],
])('outbox: %s', async (_, seed, path) => {
  const { failure, runs } = await simulate('outbox', 1, seed, { path, shrinks: false });
  expect([failure, runs]).toEqual([undefined, 1]);
});
