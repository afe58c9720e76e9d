export interface Line {
  id?: number;
  /** No two lines ever have the same, so the user can tell them apart by it. */
  qty: number;
  note?: string;
}

/** The form has no control for `owner`, `address.geo`, or a line's `id` and `note`. */
export interface Order {
  id: number;
  version: number;
  createdAt: string;
  slug: string;
  owner: string;
  title: string | null;
  note?: string | null;
  dueAt: string | null;
  address: { city: string | null; zip: string | null; geo: string };
  tags: string[];
  lines: Line[];
}

/** What a user can change on its own, by name. An empty value is left out. */
export type Parts = Map<string, string | number | boolean>;

/** Tells which line a quantity belongs to. A line's name is its first quantity, negated if somebody else added it. */
export type LineNames = Map<number, number>;

/** The numbers in all values that are typed lie above this. */
export const FIRST_EDIT = 100;

export function partsOf(order: Partial<Order>, names: LineNames): Parts {
  const { slug, owner, title, note, dueAt, address, tags, lines } = order;
  const parts: Parts = new Map();
  const put = (name: string, value: string | number | boolean | null | undefined): void =>
    void (value && parts.set(name, value));
  put('slug', slug);
  put('owner', owner);
  put('title', title);
  put('note', note);
  put('dueAt', dueAt);
  for (const key of ['city', 'zip', 'geo'] as const) put(`address.${key}`, address?.[key]);
  put('tags', tags?.length && JSON.stringify(tags));
  const own = (lines ?? []).map(({ qty }) => names.get(qty) as number);
  lines?.forEach(({ id, qty, note }, index) => {
    put(`lines.${own[index]}`, true);
    // A line that the user has added may be sent again before its id is known.
    put(`lines.${own[index]}.id`, own[index] < FIRST_EDIT && id);
    put(`lines.${own[index]}.qty`, qty);
    put(`lines.${own[index]}.note`, note);
    for (const later of own.slice(index + 1)) {
      const [low, high] = [Math.min(own[index], later), Math.max(own[index], later)];
      // If both people add a line at once, neither has chosen the order of the two.
      if (low > 0 || high < FIRST_EDIT) put(`lines.${low}&${high}`, `${own[index]} first`);
    }
  });
  return parts;
}

export const fieldOf = (part: string): string => part.split('.')[0];

/** False for a detail of a line, or the order of two, where such a line is missing. */
export function hasPlaceFor(parts: Parts, part: string): boolean {
  const [field, lines, detail] = part.split('.');
  if (field !== 'lines' || !(detail || lines.includes('&'))) return true;
  return lines.split('&').every((line) => parts.has(`lines.${line}`));
}

/** The parts in which two states differ. The details of a line that comes or goes do not count. */
export function differences(before: Parts, after: Parts): string[] {
  return [...new Set([...before.keys(), ...after.keys()])].filter(
    (part) =>
      before.get(part) !== after.get(part) && hasPlaceFor(before, part) && hasPlaceFor(after, part),
  );
}
