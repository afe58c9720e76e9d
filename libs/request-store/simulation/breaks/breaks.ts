import type { FamilyName } from '../simulate';

/** A deliberate fault: in `file`, under `src`, the one place that reads `from` becomes `to`. */
export interface Break {
  readonly name: string;
  /** The family that has to catch it. */
  readonly family: FamilyName;
  readonly file: string;
  readonly from: string;
  readonly to: string;
}

export const BREAKS: readonly Break[] = [
  {
    name: 'Order: each operation has its own lane',
    family: 'store',
    file: 'calls/call.ts',
    from: ': row.key;',
    to: ': `${row.key}/${operation.name}`;',
  },
  {
    name: 'Rollback: a failed change stays on screen',
    family: 'store',
    file: 'calls/call-work.ts',
    from: "onError === 'keep'",
    to: 'true',
  },
  {
    name: 'Failures: a retry undoes newer edits',
    family: 'store',
    file: 'calls/retries.ts',
    from: 'stillWanted(row.state, row.view, failures)',
    to: '[...failures]',
  },
  {
    name: 'Failures: a later success overwrites none',
    family: 'store',
    file: 'rows/transitions.ts',
    from: 'state.pending || state.failures',
    to: 'state.pending',
  },
  {
    name: 'Failures: a refused key is sent again',
    family: 'store',
    file: 'calls/call-work.ts',
    from: 'isRefusal(error)',
    to: 'false',
  },
  {
    name: 'Stale reads: an old read undoes a write',
    family: 'store',
    file: 'rows/server-values.ts',
    from: 'since > state.freshAt',
    to: 'true',
  },
  {
    name: 'Stale reads: a lower version counts',
    family: 'store',
    file: 'rows/server-values.ts',
    from: 'newer < 0',
    to: 'false',
  },
  {
    name: 'Identity: 1 and "1" are two rows',
    family: 'store',
    file: 'rows/table.ts',
    from: 'String(Number(id)) === id',
    to: 'false',
  },
  {
    name: 'Identity: a lost create is retried under a new key',
    family: 'store',
    file: 'calls/call-work.ts',
    from: 'isFinal ? undefined : call.idempotencyKey',
    to: 'undefined',
  },
  {
    name: 'Doubt: a lost answer leaves none',
    family: 'store',
    file: 'calls/results.ts',
    from: 'call.lostTries > 0',
    to: 'false',
  },
  {
    name: 'Doubt: no read follows',
    family: 'habits',
    file: 'calls/doubts.ts',
    from: 'staleAt && !mustWait',
    to: 'false',
  },
  {
    name: 'Answers: a 5xx counts as a refusal',
    family: 'habits',
    file: 'answers/read-error.ts',
    from: 'status >= 500 && !isTurnedAway',
    to: 'false',
  },
  {
    name: 'Answers: the gaps of an answer are not kept',
    family: 'habits',
    file: 'answers/coverage.ts',
    from: 'missing.length ? { kept, isUnsure: true } : NO_GAPS',
    to: 'NO_GAPS',
  },
  {
    name: 'Answers: a list removes any field',
    family: 'habits',
    file: 'answers/coverage.ts',
    from: '!partial && summarized.has(key)',
    to: '!partial',
  },
  {
    name: 'Answers: a summary passes for whole in a PUT',
    family: 'habits',
    file: 'answers/coverage.ts',
    from: '!isWhole &&',
    to: 'false &&',
  },
  {
    name: 'Answers: no read follows an acknowledgement',
    family: 'habits',
    file: 'answers/read-answer.ts',
    from: '!isNothing(body) && !operation.partial',
    to: 'false',
  },
  {
    name: 'Answers: false and 0 count as saved',
    family: 'habits',
    file: 'answers/read-answer.ts',
    from: 'saysUnsaved(verdict)',
    to: 'false',
  },
  {
    name: 'Answers: a 202 gives way too soon',
    family: 'habits',
    file: 'calls/lag.ts',
    from: '14_000',
    to: '1000',
  },
  {
    name: 'Answers: readLag is ignored',
    family: 'habits',
    file: 'calls/lag.ts',
    from: '[readLag ?? 0]',
    to: '[0]',
  },
  {
    name: 'Paging: an offset is trusted after writes',
    family: 'habits',
    file: 'list/walk-pages.ts',
    from: '!mayHaveSlid',
    to: 'true',
  },
  {
    name: 'Outbox: a create that may have been sent goes again',
    family: 'outbox',
    file: 'outbox/claims.ts',
    from: '!call.operation.idempotent && own.find',
    to: 'false && own.find',
  },
  {
    name: 'Outbox: a claim does not wait for earlier writes',
    family: 'outbox',
    file: 'outbox/claims.ts',
    from: "if (key !== records[index++]?.key) return 'blocked';",
    to: 'if (key === records[index]?.key) index++;',
  },
  {
    name: 'Outbox: a write that went from memory is stored as unsent',
    family: 'outbox',
    file: 'outbox/session.ts',
    from: 'void claims.seize(call)',
    to: 'undefined',
  },
  {
    name: 'Outbox: all owners share one box',
    family: 'outbox',
    file: 'attach-outbox.ts',
    from: 'JSON.stringify([String(id)])',
    to: "'[]'",
  },
  {
    name: 'Outbox: a refused write is dropped',
    family: 'outbox',
    file: 'outbox/recorder.ts',
    from: "outcome.kind === 'failed' && at(",
    to: 'false && at(',
  },
  {
    name: 'Outbox: two tabs both retry one failure',
    family: 'outbox',
    file: 'outbox/recorder.ts',
    from: "isLate ? ended(record, 'dropped')",
    to: "false ? ended(record, 'dropped')",
  },
  {
    name: 'Outbox: the base of an edit is the newest value',
    family: 'outbox',
    file: 'calls/sender.ts',
    from: 'ɵbase: () => baseOf(call)',
    to: 'ɵbase: () => call.row.state.confirmed',
  },
];
