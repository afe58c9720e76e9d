// The user has seen what their own writes saved, so the base of a later write moves on with that.
import { withPath } from './patches';
import { type Fields, keysOf } from './values';

/** What one successful write has set or changed on the server. */
export interface Save {
  /** The new values of those fields. */
  readonly saved?: Fields;
  /** For a deep update: its leaves among them. The others may be somebody else's work. */
  readonly leaves?: readonly string[];
}

/** By path, oldest first: when a write last saved it, and that write's values. */
export type Saves = Map<string, readonly [at: number, values: Fields]>;

export function withSave(
  saves: Saves = new Map(),
  { saved = {}, leaves }: Save,
  at: number,
): Saves {
  for (const path of leaves ?? keysOf(saved)) {
    saves.delete(path);
    saves.set(path, [at, saved]);
  }
  return saves;
}

/** `base`, with all that has been saved after `since`. */
export function movedOn(
  base: Fields | undefined,
  saves: Saves | undefined,
  since: number,
): Fields | undefined {
  saves?.forEach(([at, values], path) => {
    if (at > since) base = withPath(base, values, path);
  });
  return base;
}
