import { ɵcheckOptions as checkOptions, ɵcopy as copy } from 'request-store/rx';
import { Observable } from 'rxjs';
import { Collection, statusError } from './collection';
import { seededRandom } from './seeded-random';

/** What goes wrong on the way. Each is 0 by default. */
export interface Faults {
  /** The least milliseconds from a request to its answer. The backend acts part of the way through. */
  readonly delay?: number;
  /** Up to so many milliseconds more, which lets requests overtake each other. */
  readonly jitter?: number;
  /** The share of requests, from 0 to 1, that fail with status 503 and change nothing. */
  readonly refusals?: number;
  /** The share of the others that take effect, and then fail with status 0. */
  readonly lostAnswers?: number;
}

interface FaultyBackendOptions<
  Entity extends { readonly id: string | number },
  Query,
> extends Faults {
  /** The data at the start. */
  readonly entities?: readonly Entity[];
  /** The same seed and the same requests give the same faults. The default is 1. */
  readonly seed?: number;
  /** Which entities a list query matches. The default is all. */
  readonly filter?: (entity: Entity, query: Query) => boolean;
  /** Makes a new id from 1, 2, 3 and so on. Pass `String` where ids are strings. */
  readonly createId?: (serial: number) => Entity['id'];
}

/** The five requests of `restApi`, on data in memory. Each is sent on subscription. */
export interface FaultyBackend<Entity extends { readonly id: string | number }, Query = void> {
  readonly list: (query: Query) => Observable<Entity[]>;
  readonly read: (input: { id: Entity['id'] }) => Observable<Entity>;
  readonly create: (draft: Omit<Entity, 'id'>) => Observable<Entity>;
  readonly update: (input: { id: Entity['id']; changes: Partial<Entity> }) => Observable<Entity>;
  readonly delete: (input: { id: Entity['id'] }) => Observable<void>;
  /** A copy of the backend's data as it is now. */
  readonly entities: () => Entity[];
  /** Changes the given faults for the requests that follow. */
  readonly setFaults: (faults: Faults) => void;
}

/**
 * Makes an in-memory collection behind a bad network. As on a real one, a write that is aborted
 * still takes effect. It runs on `setTimeout`, so any test runner's fake timers drive it.
 *
 * @example
 * const backend = faultyBackend<Todo>({ entities: todos, seed: 7, jitter: 100, refusals: 0.2 });
 */
export function faultyBackend<Entity extends { readonly id: string | number }, Query = void>(
  options: FaultyBackendOptions<Entity, Query> = {},
): FaultyBackend<Entity, Query> {
  checkOptions('faultyBackend', options, (rules) => ({
    ...faultRules(rules),
    entities: [Array.isArray, 'an array'],
    seed: [Number.isInteger, 'a whole number'],
    filter: rules.function,
    createId: rules.function,
  }));
  const { entities = [], seed = 1, filter, createId = Number, ...initialFaults } = options;
  const data = new Collection(entities, createId);
  const random = seededRandom(seed);
  let faults: Faults = initialFaults;

  const route =
    <Input, Value>(handle: (input: Input) => Value) =>
    (input: Input): Observable<Value> =>
      new Observable((subscriber) => {
        const { delay = 0, jitter = 0, refusals = 0, lostAnswers = 0 } = faults;
        const sent = copy(input) as Input;
        const [there, back] = [random(), random()].map((part) => (delay + part * jitter) / 2);
        const [isRefused, isLost] = [random() < refusals, random() < lostAnswers];
        const answerLater = (answer: () => void): void => {
          const timer = setTimeout(answer, back);
          subscriber.add(() => clearTimeout(timer));
        };
        // Unsubscribing leaves this timer alone: the request is already on its way.
        setTimeout(() => {
          try {
            if (isRefused) throw statusError(503, 'faultyBackend: the request was refused.');
            const value = handle(sent);
            if (isLost) throw statusError(0, 'faultyBackend: the answer was lost.');
            answerLater(() => {
              subscriber.next(value);
              subscriber.complete();
            });
          } catch (error) {
            answerLater(() => subscriber.error(error));
          }
        }, there);
      });

  return {
    list: route((query) => data.all().filter((entity) => !filter || filter(entity, query))),
    read: route(({ id }) => data.read(id)),
    create: route((draft) => data.create(draft as Partial<Entity>)),
    update: route(({ id, changes }) => data.update(id, changes)),
    delete: route(({ id }) => data.delete(id)),
    entities: () => data.all(),
    setFaults: (changes) => {
      checkOptions('faultyBackend, setFaults', changes, faultRules);
      faults = { ...faults, ...changes };
    },
  };
}

const faultRules: Parameters<typeof checkOptions>[2] = ({ time }) => {
  const share: typeof time = [
    (value) => typeof value === 'number' && value >= 0 && value <= 1,
    'a share from 0 to 1',
  ];
  return { delay: time, jitter: time, refusals: share, lostAnswers: share } satisfies Record<
    keyof Faults,
    unknown
  >;
};
