import type { SchedulerOptions } from 'request-store/rx';
import { createPayloadReader, type Parser, type PayloadReader } from '../answers/payload';
import { type Coverage, createCoverage } from '../answers/coverage';
import { guardAgainstLag } from './lag';
import { followBases } from './bases';
import { Activity } from './activity';
import { createDispatcher, type Dispatcher } from './dispatcher';
import { announceDoubts } from './doubts';
import { behindLostCreate, findLostCreates } from './lost-creates';
import type { Operation } from './operation';
import { createPacing } from './pacing';
import { createQueue, type Queue } from './queue';
import { rereadDoubts, wholeRead } from './rereads';
import { createRetries, type Retries } from './retries';
import { keepRowOrder } from './row-order';
import { createSeams, type Seams } from './seams';
import { createSender, type Sender } from './sender';
import { timeSlowRows } from './slow-rows';
import { split } from './split';
import { createTraffic, type Traffic } from './traffic';
import { comparing } from '../rows/server-values';
import { Table } from '../rows/table';
import type { Fields } from '../rows/values';

export interface CoreOptions {
  readonly selectId?: (entity: Fields) => unknown;
  readonly version?: (entity: Fields) => number | string | Date | undefined;
  readonly parse?: Parser<Fields>;
  readonly slowAfter?: number;
  readonly readLag?: number;
  readonly scheduler?: SchedulerOptions;
  readonly pauseWhen?: () => () => boolean;
}

/** The parts of one store's core. A feature picks those that it needs. */
export interface CoreParts {
  readonly table: Table;
  readonly payload: PayloadReader;
  readonly coverage: Coverage;
  readonly activity: Activity;
  readonly seams: Seams;
  readonly traffic: Traffic;
  readonly sender: Sender;
  readonly queue: Queue;
  readonly dispatcher: Dispatcher;
  readonly retries: Retries;
  readonly operations: Map<string, Operation>;
  readonly slowAfter: number;
  readonly baseOf: ReturnType<typeof followBases>;
}

/** For temporary ids and idempotency keys. `randomUUID` is missing on plain HTTP. */
function randomPrefix(): string {
  return [...crypto.getRandomValues(new Uint32Array(4))]
    .map((part) => part.toString(36).padStart(7, '0'))
    .join('');
}

/** Makes each part, and hands it the parts that it needs. Call it in an injection context. */
export function createCore(options: CoreOptions): CoreParts {
  const { selectId, version, parse, slowAfter = 200, readLag, scheduler, pauseWhen } = options;
  const keyPrefix = randomPrefix();
  const operations = new Map<string, Operation>();
  const seams = createSeams();
  const { dispatching$, settled$ } = seams;
  const activity = new Activity();
  const traffic = createTraffic(activity, scheduler, pauseWhen?.());
  const payload = createPayloadReader(selectId ?? ((entity) => entity['id']), parse);
  const coverage = createCoverage(payload.lacks, () => !!wholeRead(operations));
  const table = new Table(payload.idOf, comparing(version), traffic.isPaused, !!readLag);
  // Ahead of a debounce: a retry in that time would put the create behind the edit.
  seams.gates.add(behindLostCreate);
  const pacing = createPacing(activity, seams, table.cleared$);
  const baseOf = followBases(seams, () => table.tick());
  const onFirstTry = pacing.noteSent;
  const sender: Sender = createSender({
    table,
    payload,
    coverage,
    activity,
    traffic,
    seams,
    baseOf,
    onFirstTry,
    keyPrefix,
    split: (call, error) => activity.step(() => split(table, queue, seams.split$, call, error)),
  });
  const onFed = timeSlowRows(table, activity, settled$, slowAfter);
  const queue = createQueue({
    table,
    coverage,
    activity,
    seams,
    pacing,
    request: sender.run,
    onFed,
  });
  const retries = createRetries({ table, activity, queue, dispatching$, settled$, operations });
  const dispatcher = createDispatcher({
    table,
    activity,
    queue,
    dispatching$,
    pace: pacing.pace,
    // The tilde tells it from a user's own text, such as the slug `draft-budget-2024`.
    draftPrefix: `draft-${keyPrefix.slice(0, 6)}~`,
    hasIdField: !selectId,
  });
  findLostCreates(table, activity, settled$, retries.retry);
  keepRowOrder(activity, seams);
  guardAgainstLag(table, activity, seams, readLag);
  announceDoubts(table, activity, seams);
  rereadDoubts(seams, operations, table, activity, queue);
  return {
    table,
    payload,
    coverage,
    activity,
    seams,
    traffic,
    sender,
    queue,
    dispatcher,
    retries,
    operations,
    slowAfter,
    baseOf,
  };
}
