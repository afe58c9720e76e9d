import { expect, it, onTestFinished, vi } from 'vitest';
import { simulate } from './simulate';

it('keeps the guarantees through random schedules with faults', { timeout: 180_000 }, async () => {
  const warn = vi.spyOn(console, 'warn').mockImplementation(() => undefined);
  onTestFinished(() => warn.mockRestore());
  const { failure, tally } = await simulate(500, 1);
  if (failure) throw new Error(failure);
  for (const kind of ['succeeded', 'failed', 'superseded', 'ignored', 'cancelled'])
    expect(tally[`${kind} outcomes`]).toBeGreaterThan(100);
  // The documented limits must not excuse so many rows that the comparison means nothing.
  expect(tally['rows equal to the server before any further read']).toBeGreaterThan(
    tally['rows at rest'] * 0.8,
  );
});
