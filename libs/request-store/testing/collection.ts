import { ɵcopy as copy, ɵdescribe as describe } from 'request-store/rx';

export interface Identified {
  readonly id: string | number;
}

/** An error with a `status`, which is all that the store reads of an HTTP error. */
export function statusError(status: number, message: string): Error {
  return Object.assign(new Error(`${message} (request-store)`), { status });
}

/** The backend's data. It stores and gives out copies, and takes `1` and `"1"` for one id. */
export class Collection<Entity extends Identified> {
  private readonly byId = new Map<string, Entity>();
  private readonly usedIds = new Set<string>();
  private serial = 0;

  constructor(
    entities: readonly Entity[],
    private readonly createId: (serial: number) => Entity['id'],
  ) {
    entities.forEach((entity) => this.insert(entity));
  }

  all(): Entity[] {
    return [...this.byId.values()].map((entity) => copy(entity) as Entity);
  }

  read(id: Entity['id']): Entity {
    const entity = this.byId.get(String(id));
    if (!entity) throw statusError(404, `faultyBackend: no entity has the id ${describe(id)}.`);
    return copy(entity) as Entity;
  }

  create(draft: Partial<Entity>): Entity {
    return this.insert({ ...draft, id: draft.id ?? this.nextId() } as Entity);
  }

  update(id: Entity['id'], changes: Partial<Entity>): Entity {
    const before = this.read(id);
    this.byId.set(String(id), { ...before, ...(copy(changes) as Partial<Entity>), id: before.id });
    return this.read(id);
  }

  delete(id: Entity['id']): void {
    this.byId.delete(String(this.read(id).id));
  }

  private insert(entity: Entity): Entity {
    const id = entity?.id;
    if (typeof id !== 'string' && typeof id !== 'number') {
      throw new TypeError(
        `faultyBackend: an entity needs a string or number as its id, but got ${describe(id)}. (request-store)`,
      );
    }
    if (this.byId.has(String(id))) {
      throw statusError(409, `faultyBackend: two entities have the id ${describe(id)}.`);
    }
    this.usedIds.add(String(id));
    this.byId.set(String(id), copy(entity) as Entity);
    return this.read(id);
  }

  private nextId(): Entity['id'] {
    // Bounded, so that a `createId` that repeats itself fails and does not hang.
    for (let tries = 0; tries <= this.usedIds.size; tries++) {
      const id = this.createId(++this.serial);
      if (!this.usedIds.has(String(id))) return id;
    }
    throw new Error(
      'faultyBackend: createId must give a different id for each number. (request-store)',
    );
  }
}
