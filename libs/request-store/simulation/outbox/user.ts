import { resolveConflict } from 'request-store';
import { ConflictError } from 'request-store/http';
import type { Dice } from '../dice';
import type { Ledger } from './ledger';
import { FIELDS, type Item } from './schedule';
import type { Server } from './server';
import type { Tab } from './tab';

export type UserMove = 'create' | 'update' | 'delete' | 'retry' | 'dismiss' | 'cancel' | 'load';

/** Notes the values that a tab shows, in its rows and its conflicts. */
export function look({ store }: Tab, ledger: Ledger): void {
  for (const item of store.entities()) for (const field of FIELDS) ledger.see(item[field]);
  for (const { error } of store.failures()) {
    const { fields = {} } = error as { fields?: Record<string, { theirs: unknown }> };
    for (const { theirs } of Object.values(fields)) ledger.see(theirs);
  }
}

/** Does one thing in a tab, and says what. */
export function act(move: UserMove, dice: Dice, tab: Tab, ledger: Ledger, server: Server): string {
  const { store } = tab;
  const owner = tab.owner();
  const follow = (outcome: Promise<unknown>): void => {
    tab.unsettled++;
    void outcome.then(() => tab.unsettled--);
  };
  if (move === 'load') return (void store.reload(), '');
  if (move === 'create') {
    const tag = ledger.add({ kind: 'create', owner });
    return (follow(store.create({ tag, a: '-', b: '-' })), tag);
  }
  const failedOn = (id: Item['id']): ReturnType<typeof store.failures> =>
    store.failures().filter((failure) => failure.id === id);

  if (move === 'retry' || move === 'dismiss') {
    const id = dice.pick(store.failures())?.id;
    const writes = failedOn(id).flatMap(({ input }) => ledger.in(input));
    const create = writes.find(({ kind }) => kind === 'create');
    if (!writes.length) return 'nothing';
    // A failure that ends within one transaction is never seen in storage.
    for (const write of writes) write.hasFailed = true;
    const conflicts = failedOn(id).filter(({ error }) => error instanceof ConflictError);
    const field = dice.pick(
      conflicts.flatMap(({ error }) => Object.keys((error as ConflictError).fields)),
    );
    if (field && conflicts.every(({ operation }) => operation === 'update') && dice.below(2)) {
      const chosen = conflicts
        .flatMap(({ input }) => ledger.in(input))
        .filter((write) => write.field === field);
      for (const write of chosen)
        Object.assign(write, move === 'retry' ? { askedAt: ledger.step } : { isGivenUp: true });
      follow(resolveConflict(store, id, { [field]: move === 'retry' ? 'mine' : 'theirs' }));
      return `only ${chosen.map(({ token }) => token)}`;
    }
    if (move === 'dismiss') {
      for (const write of writes) write.isGivenUp = true;
      store.dismiss(id);
    } else {
      const isRefused = failedOn(id).every(({ error }) => (error as Response).status === 422);
      if (create && !isRefused && (create.isApplied || server.onTheWay.includes(create)))
        return 'nothing, as the server has it';
      for (const write of writes) write.askedAt = ledger.step;
      follow(store.retry(id));
    }
    return writes.map(({ token }) => token).join();
  }

  const item = dice.pick(store.entities());
  if (!item) return 'nothing';
  const { id, tag } = item;
  if (move === 'cancel') {
    const failed = failedOn(id).flatMap(({ input }) => ledger.in(input));
    for (const write of ledger.on(tag)) write.isGivenUp ||= !failed.includes(write);
    return (store.cancel(id), tag);
  }
  const field = move === 'update' ? dice.pick(FIELDS) : undefined;
  const token = ledger.add({ kind: move, owner, tag, field, isOnDraft: typeof id === 'string' });
  const input = { id, token };
  follow(field ? store.update({ id, changes: { [field]: token } }) : store.delete(input));
  return `${token} ${field ?? ''} of ${JSON.stringify(item)}`;
}
