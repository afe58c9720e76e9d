import { randomUUID } from 'node:crypto';
import { byPosition, type Card, type Column } from '../../contract/board';
import { ApiError, invalid } from '../api-error';

const maxColumns = 12;
const maxCards = 500;

type Unsaved<T> = Omit<T, 'id'> & { id?: string };

/** One user's columns and cards, and the rules that hold between them. */
export class Board {
  private readonly columnsById = new Map<string, Column>();
  private readonly cardsById = new Map<string, Card>();

  columns(): Column[] {
    return inOrder(this.columnsById);
  }

  cards(): Card[] {
    const cards = inOrder(this.cardsById);
    return this.columns().flatMap(({ id }) => cards.filter(({ columnId }) => columnId === id));
  }

  column(id: string): Column {
    return this.columnsById.get(id) ?? gone('column');
  }

  card(id: string): Card {
    return this.cardsById.get(id) ?? gone('card');
  }

  saveColumn(fields: Unsaved<Column>): Column {
    if (!fields.id && this.columnsById.size >= maxColumns) {
      throw invalid({ request: `A board has at most ${maxColumns} columns.` });
    }
    const twin = this.columns().find(({ id, name }) => id !== fields.id && same(name, fields.name));
    if (twin) throw invalid({ name: `Another column is already named “${twin.name}”.` });
    return save(this.columnsById, fields);
  }

  /** A position means nothing in another column, so a card that moves without one goes last. */
  changeCard(card: Card, changes: Partial<Card>): Card {
    const { columnId = card.columnId } = changes;
    const last = this.cards()
      .filter((other) => other.columnId === columnId)
      .at(-1);
    const position = columnId === card.columnId ? card.position : (last?.position ?? -1) + 1;
    return this.saveCard({ ...card, position, ...changes });
  }

  saveCard(fields: Unsaved<Card>): Card {
    if (!fields.id && this.cardsById.size >= maxCards) {
      throw invalid({ request: `A board has at most ${maxCards} cards.` });
    }
    if (!this.columnsById.has(fields.columnId)) {
      throw invalid({ columnId: 'This board has no such column.' });
    }
    const twin = this.cards().find(
      ({ id, title }) => id !== fields.id && same(title, fields.title),
    );
    if (twin) throw invalid({ title: `Another card is already titled “${twin.title}”.` });
    return save(this.cardsById, fields);
  }
}

function save<T extends { id: string }>(records: Map<string, T>, fields: Unsaved<T>): T {
  const record = { ...fields, id: fields.id ?? randomUUID().slice(-12) } as T;
  records.set(record.id, record);
  return record;
}

function inOrder<T extends Column | Card>(records: Map<string, T>): T[] {
  return [...records.values()].sort(byPosition);
}

function same(a: string, b: string): boolean {
  return a.toLowerCase() === b.toLowerCase();
}

function gone(kind: string): never {
  throw new ApiError(404, `This board has no such ${kind}.`);
}
