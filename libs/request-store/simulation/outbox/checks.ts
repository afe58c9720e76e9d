import { demand, demandEqual } from '../violation';
import type { Disk } from './disk';
import type { Ledger, Write } from './ledger';
import type { Owner } from './schedule';
import type { Tab } from './tab';

/** A stored write leaves only after those that wait ahead of it on its row. */
export function checkTurn(writes: readonly Write[], ledger: Ledger, disk: Disk): void {
  const [{ tag, token }] = writes;
  const entries = disk.entries();
  // A write has two records if a second tab has retried it while its storage failed.
  const placeOf = (write: Write): number =>
    Math.min(
      write.seq ?? 0,
      ...entries
        .filter(({ state, input }) => state === 'waiting' && ledger.in(input).includes(write))
        .map(({ seq = 0 }) => seq),
    );
  const place = Math.min(...writes.map(placeOf));
  for (const { state, seq = 0, input, claim, id } of entries) {
    if (state !== 'waiting' || seq >= place) continue;
    // Until a create's answer is stored, nobody knows that a row from a list is that draft.
    if (
      typeof id === 'string' &&
      !entries.some((other) => other.id === id && other.state === 'saved')
    )
      continue;
    for (const ahead of ledger.in(input)) {
      const isMerged =
        !!claim &&
        claim ===
          entries.find((own) => own.seq === place && ledger.in(own.input)[0]?.tag === tag)?.claim;
      const isOver = ahead.isGivenUp || ahead.isFromMemory || isMerged;
      demand(ahead.tag !== tag || isOver, 15, `${token} was sent ahead of ${ahead.token}`);
    }
  }
}

export function checkIdle({ name, store, unsettled }: Tab): void {
  demand(!store.pendingCount(), 15, `${name} has writes that wait for nothing`);
  demand(!unsettled, 15, `${name} has a write with no outcome`);
  demand(store.outbox().isDurable, 15, `${name} has not gone back to storage`);
}

/** Each update sets one field, so a refusal or a conflict that holds two has tied their fates. */
export function checkUntied({ store }: Tab, ledger: Ledger): void {
  for (const { operation, input, error } of store.failures()) {
    const { name, status, fields = {} } = error as Error & { status?: number; fields?: object };
    if (operation !== 'update' || (status !== 422 && name !== 'ConflictError')) continue;
    const writes = ledger.in(input);
    demand(writes.length < 2, 4, `${writes.map(({ token }) => token)} have failed together`);
    if (name === 'ConflictError')
      demandEqual(
        Object.keys(fields),
        writes.map(({ field }) => field),
        16,
        'the fields in conflict',
      );
  }
}

/** A tab's failures, in a form that is the same in every tab. */
export function failuresOf({ store }: Tab, ledger: Ledger): string[] {
  return store
    .failures()
    .map(
      ({ operation, input }) =>
        `${operation} ${ledger
          .in(input)
          .map(({ token }) => token)
          .sort()}`,
    )
    .sort();
}

/** Judges an owner's stored writes by a tab that has just opened. Returns each one's fate. */
export function checkNoneLost(owner: Owner, { store }: Tab, ledger: Ledger): string[] {
  const failed = store.failures().flatMap(({ input }) => ledger.in(input));
  const ownFate = (write: Write): string | undefined =>
    write.isApplied
      ? 'applied'
      : failed.includes(write)
        ? 'failed'
        : write.isGivenUp
          ? 'given up'
          : undefined;
  const hasDiscarded = ({ isOnDraft, tag }: Write): boolean => {
    const [create] = ledger.in(tag);
    return !!isOnDraft && !!create.hasFailed && !create.isApplied && !failed.includes(create);
  };
  const replaces = (other: Write, write: Write): boolean => {
    const isLater = other.askedAt > write.madeAt || Number(other.seq) > Number(write.seq);
    // An edit ends with the draft that it was made on.
    if (other.kind === 'create') return !!other.isGivenUp;
    // A delete discards a failed draft with no request.
    if (other.kind === 'delete') return isLater || !!other.isApplied || hasDiscarded(other);
    return other.field === write.field && isLater && !!ownFate(other);
  };
  const stored = [...ledger.writes.values()].filter((write) => write.owner === owner && write.seq);
  return stored.map((write) => {
    const row = ledger.on(write.tag);
    const isReplaced = row.some((other) => other !== write && replaces(other, write));
    // A delete that waits for a create is cancelled if that fails.
    const isDiscard =
      write.kind === 'delete' && write.isOnDraft && ledger.in(write.tag)[0].hasFailed;
    const fate = ownFate(write) ?? (isReplaced || isDiscard ? 'superseded' : undefined);
    demand(fate, 15, `the stored ${write.kind} ${write.token} is lost`);
    return fate;
  });
}
