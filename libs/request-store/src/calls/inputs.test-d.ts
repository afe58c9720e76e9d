import { signalStore } from '@ngrx/signals';
import { expectTypeOf, it } from 'vitest';
import { type Outcome, resolveConflict, withEntityRequests, withRequestEntities } from '../index';

interface Post {
  id: number;
  slug: string;
  title: string;
}

declare function patch(slug: string, changes: Partial<Post>): Promise<Post>;

const Store = signalStore(
  withRequestEntities<Post>(),
  withEntityRequests((_, define) => ({
    update: define.update({
      request: ({ slug, changes }: { id: number; slug: string; changes: Partial<Post> }) =>
        patch(slug, changes),
    }),
    withContext: define.update({
      request: (input: { id: number; slug: string; changes: Partial<Post> }, { current }) =>
        patch(current?.slug ?? input.slug, input.changes),
    }),
  })),
);
declare const store: InstanceType<typeof Store>;

it('lets an update take fields beside id and changes', () => {
  const input = { id: 1, slug: 'a', changes: { title: 'b' } };
  expectTypeOf(store.update(input)).toEqualTypeOf<Promise<Outcome<Post>>>();
  expectTypeOf(store.withContext(input)).toEqualTypeOf<Promise<Outcome<Post>>>();
  // @ts-expect-error the slug is missing
  store.update({ id: 1, changes: {} });
});

it("takes the store's type of id, and a side, in resolveConflict", () => {
  expectTypeOf(resolveConflict(store, 1, { title: 'mine' })).toEqualTypeOf<Promise<Outcome>>();
  // @ts-expect-error ids are numbers
  resolveConflict(store, 'a', 'mine');
  // @ts-expect-error no such side
  resolveConflict(store, 1, { title: 'both' });
});
