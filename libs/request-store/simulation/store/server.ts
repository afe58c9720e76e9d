import type { Fields, Write } from './schedule';

export interface ListRequest {
  readonly query: 'all' | 'odd';
  readonly page: number;
  readonly cursor: string | undefined;
}

export interface ListAnswer {
  readonly items: Fields[];
  readonly next: string | undefined;
}

/** A status, with the entity if there is one. 0 is a lost answer. */
export interface Reply {
  readonly status: number;
  readonly entity?: Fields;
  /** It has a Retry-After header. */
  readonly asksToWait?: boolean;
  /** The request completed with no value. */
  readonly isSilent?: boolean;
}

const PAGE_SIZE = 3;

/** The truth that the screen has to arrive at. */
export class Server {
  readonly entities = new Map<number, Fields>();
  private readonly idsByKey = new Map<string, number>();
  private lastId = 0;

  constructor() {
    for (const tag of 'pqrs') this.write('create', { tag, a: 0, b: 0, likes: 0 }, tag);
  }

  read(id: number): Reply {
    const entity = this.entities.get(id);
    return { status: entity ? 200 : 404, entity };
  }

  matching(query: ListRequest['query']): Fields[] {
    return [...this.entities.values()].filter(({ id }) => query === 'all' || Number(id) % 2);
  }

  list({ query, page, cursor }: ListRequest): ListAnswer {
    const all = this.matching(query);
    const rest = cursor
      ? all.filter(({ id }) => Number(id) > parseInt(cursor))
      : all.slice((page - 1) * PAGE_SIZE);
    const items = rest.slice(0, PAGE_SIZE);
    return {
      items,
      // A bare number would be taken for a position.
      next: rest.length > PAGE_SIZE ? `${items[PAGE_SIZE - 1]['id']}>` : undefined,
    };
  }

  /** `fields` is the draft, the changes, or an action's arguments. Only creates honour `key`. */
  write(operation: Write, fields: Fields, key: string, id = 0): Reply {
    if (operation === 'create') {
      const known = this.idsByKey.get(key);
      if (known) return this.read(known);
      this.idsByKey.set(key, ++this.lastId);
      return this.save({ ...fields, id: this.lastId, version: 1 });
    }
    const old = this.entities.get(id);
    if (!old) return { status: 404 };
    if (operation === 'delete') return { status: this.entities.delete(id) ? 200 : 404 };
    const changes =
      operation === 'like' ? { likes: Number(old['likes']) + Number(fields['by']) } : fields;
    return this.save({ ...old, ...changes, version: Number(old['version']) + 1 });
  }

  private save(entity: Fields): Reply {
    this.entities.set(Number(entity['id']), Object.freeze(entity));
    return { status: 200, entity };
  }
}
