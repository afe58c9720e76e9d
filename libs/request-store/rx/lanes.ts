import { groupBy, mergeMap, type Observable, type OperatorFunction, Subject } from 'rxjs';
import { lane, type LaneCall, type LaneOptions, type LaneReport } from './lane';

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
  const byKey = (calls$: Observable<Call>): Observable<LaneReport<Call, T>> => {
    // groupBy emits a group and then asks for its duration, with nothing in between.
    let newestIdle$: Subject<void>;
    return calls$.pipe(
      groupBy((call) => call.lane, { duration: () => newestIdle$ }),
      mergeMap((group$) => {
        const idle$ = (newestIdle$ = new Subject());
        return lane(group$, options, () => idle$.next());
      }),
    );
  };
  // RxJS finds a finished child subscription by linear search, which is quadratic over
  // 100,000 open groups. Grouping in two steps keeps each list of children short.
  return (calls$) => calls$.pipe(groupBy<Call, number>(shardOf), mergeMap(byKey));
}
