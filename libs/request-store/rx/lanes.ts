import { groupBy, Observable, type OperatorFunction, Subject } from 'rxjs';
import { Lane, type LaneCall, type LaneOptions, type LaneReport } from './lane';

const SHARDS = 64;

function shardOf({ lane: key }: LaneCall): number {
  if (typeof key === 'number') return key & (SHARDS - 1);
  let hash = 0;
  for (let i = 0; i < key.length; i++) hash = (hash * 31 + key.charCodeAt(i)) | 0;
  return hash & (SHARDS - 1);
}

/** The one pipeline: `groupBy(key)`, then the strategy, then `statedStream(request)`. */
export function lanes<Call extends LaneCall, T>(
  options: LaneOptions<Call, T>,
): OperatorFunction<Call, LaneReport<Call, T>> {
  return (calls$) =>
    new Observable((out) => {
      // RxJS finds a finished group by linear search, which is quadratic over 100,000 open ones.
      // Spreading them over several `groupBy` keeps each search short.
      const shards: Subject<Call>[] = [];
      const report = (step: LaneReport<Call, T>): void => out.next(step);
      /** The open lanes, and the source. */
      let open = 1;
      const closeOne = (): void => void (--open || out.complete());
      // groupBy emits a group and then asks for its duration, with nothing in between.
      let newestIdle$: Subject<void>;

      const openLane = (group$: Observable<Call>): void => {
        const idle$ = (newestIdle$ = new Subject<void>());
        const lane = new Lane(options, report, () => idle$.next());
        open++;
        group$.subscribe({
          next: (call) => lane.add(call),
          complete: () => (lane.close(), closeOne()),
        });
      };
      const openShard = (): Subject<Call> => {
        const shard$ = new Subject<Call>();
        shard$
          .pipe(groupBy((call) => call.lane, { duration: () => newestIdle$ }))
          .subscribe(openLane);
        return shard$;
      };

      out.add(() => shards.forEach((shard$) => shard$.complete()));
      return calls$.subscribe({
        next: (call) => out.closed || (shards[shardOf(call)] ??= openShard()).next(call),
        error: (error: unknown) => out.error(error),
        complete: closeOne,
      });
    });
}
