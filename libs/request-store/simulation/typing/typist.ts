import type { Dice } from '../dice';
import type { Notebook } from './notebook';
import { FIRST_EDIT, type Line, type LineNames, type Order, type Parts, partsOf } from './order';
import type { Screen } from './screen';

const TEXTS = ['title', 'note', 'address.city', 'address.zip'];

/** Makes the edits of the user and of somebody else. No value is ever used twice. */
export class Typist {
  readonly names: LineNames = new Map();
  #last = FIRST_EDIT;

  constructor(private readonly log: string[]) {}

  look(screen: Screen): Parts {
    return this.#understand(screen.read());
  }

  /** `mayRename` adds the slug to the controls. */
  edit(
    move: 'type' | 'clear' | 'takeBack' | 'rearrange',
    dice: Dice,
    screen: Screen,
    notebook: Notebook,
    mayRename: boolean,
  ): void {
    // What the user means the form to hold. The notebook does not take the form's word for it.
    const meant: Order = JSON.parse(JSON.stringify(screen.read()));
    const before = this.#understand(meant);
    const { tags, lines } = meant;
    const type = (name: string, value: unknown): void => {
      this.log.push(`  ${name} = ${value}`);
      const keys = name.split('.');
      const last = keys.pop() as string;
      Object.assign(
        keys.reduce((fields: object, key) => fields[key as never], meant),
        { [last]: value },
      );
      screen.type(name, value);
    };
    const moveLine = (from: number | Line, to?: number): void => {
      const [line] = typeof from === 'number' ? lines.splice(from, 1) : [from];
      if (to !== undefined) lines.splice(to, 0, line);
      screen.moveLine(from, to);
    };
    const fresh = ++this.#last;

    if (move === 'clear') type(dice.pick([...TEXTS, 'dueAt']), dice.pick(['', undefined]));
    else if (move === 'takeBack') {
      const name = dice.pick(TEXTS.filter((text) => notebook.startOf(text)));
      if (name) type(name, notebook.startOf(name)?.from ?? '');
    } else if (move === 'rearrange') {
      const [action, index] = [lines.length > 1 ? dice.below(3) : 0, dice.below(lines.length || 1)];
      this.names.set(fresh, fresh);
      this.log.push(`  ${['add', 'remove', 'move'][action]} line ${index}`);
      if (action === 0) moveLine({ qty: fresh }, lines.length);
      else moveLine(index, action === 1 ? undefined : index ? index - 1 : 1);
    } else {
      const name = dice.pick([
        'title',
        ...TEXTS,
        'dueAt',
        'tags',
        'lines',
        'lines',
        ...(mayRename ? ['slug', 'slug'] : []),
      ]);
      const index = dice.below((name === 'tags' ? tags : lines).length || 1);
      if (name === 'dueAt') type(name, `${2000 + fresh}-06-01T14:30`);
      else if (name === 'tags') void (tags.length && type(`tags.${index}`, `u${fresh}`));
      else if (name !== 'lines') type(name, `u${fresh}`);
      else if (lines.length) type(`lines.${index}.qty`, this.#nextQty(lines[index].qty));
    }
    notebook.edit(before, this.#understand(meant));
  }

  theirChanges({ address, tags, lines }: Order, dice: Dice): Partial<Order> {
    const text = `o${++this.#last}`;
    // Until a line of the user's has its id, only its content tells it from a line of theirs.
    const index = lines.indexOf(dice.pick(lines.filter(({ note }) => note)));
    const inLine = (fields: object): Partial<Order> => ({
      lines: lines.map((line, at) => (at === index ? { ...line, ...fields } : line)),
    });
    return dice.pick<() => Partial<Order>>([
      () => ({ title: text }),
      () => ({ title: text }),
      () => ({ note: text }),
      () => ({ owner: text }),
      () => ({ address: { ...address, [dice.pick(['city', 'zip', 'geo'])]: text } }),
      () => ({ tags: [text, ...(tags ?? [])] }),
      () => inLine({ note: text }),
      () => inLine({ qty: this.#nextQty(lines[index]?.qty) }),
      () => ({ lines: [{ qty: this.#nextQty(undefined), note: text }, ...lines] }),
    ])();
  }

  /** To a user, a local time is the instant that it stands for. */
  #understand(shown: Partial<Order>): Parts {
    return partsOf(
      { ...shown, dueAt: shown.dueAt && new Date(shown.dueAt).toISOString() },
      this.names,
    );
  }

  #nextQty(old: number | undefined): number {
    const qty = ++this.#last;
    this.names.set(qty, old === undefined ? -qty : (this.names.get(old) as number));
    return qty;
  }
}
