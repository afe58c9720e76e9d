import type { Requested } from '../calls/send';
import type { Page } from './page';

/** The query of an object's `list`, if that lists these entities or summaries of them. */
type QueryOfList<Api, Entity> = Api extends {
  list(query: infer Query, ...more: never[]): Requested<readonly (infer Item)[] | Page<infer Item>>;
}
  ? Entity extends Item
    ? Query
    : never
  : never;

type OrUnknown<Query> = [Query] extends [never] ? unknown : Query;

/**
 * The query of the `list` among a store's props, for `skip` and `debounce`.
 *
 * In a factory with parameters, TypeScript types these two before it reads `request: api.list`. So
 * they take `Seen`, a twin of `Query` that has this type until `request` has been read. Their rest
 * parameter, `None`, keeps TypeScript from settling `Seen` then, so a wrong guess does not compile.
 */
export type LikelyQuery<Props, Entity> = OrUnknown<
  {
    // The first test leaves out a prop of type `any`.
    [Name in keyof Props]-?: unknown extends Props[Name] ? never : QueryOfList<Props[Name], Entity>;
  }[keyof Props]
>;

/** In an intersection, it lets `T` be inferred from the same place, and adds nothing. */
export type AlsoInferred<T> = [T] extends [never] ? T : unknown;
