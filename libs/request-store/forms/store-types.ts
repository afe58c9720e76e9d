// What the types of a store say about its rows, their fields and its updates.
import type { EntityId, Outcome, Row } from 'request-store';

export type EntityOf<Store> = Store extends { entity(id: never): infer Entity }
  ? NonNullable<Entity>
  : never;

type IdOf<Store> = Store extends { entity(id: infer Id extends EntityId): unknown } ? Id : never;

/** A row of the store, by its handle or its id. */
export type RowOf<Store> = Row<EntityOf<Store>, EntityId> | IdOf<Store> | undefined;

/** The names of the methods that take `{ id, changes }`. */
export type UpdateOf<Store> = {
  [Name in keyof Store & string]: Store[Name] extends (input: infer Input) => Promise<Outcome>
    ? Input extends { changes: unknown }
      ? Name
      : never
    : never;
}[keyof Store & string];

/** What both whole-form bindings take. */
export interface FormOptions<Store> {
  /** The update that saves it. The default is the store's first. */
  readonly operation?: UpdateOf<Store>;
  /** While there is no row, `save()` creates one: with the store's first create, or the one named. */
  readonly create?: boolean | (keyof Store & string);
  /** What the form holds while there is no row. A create also sends those that have no control. */
  readonly initial?: Partial<EntityOf<Store>> | (() => Partial<EntityOf<Store>>);
}

/** Values that are edited as one, and have no fields of their own. */
export type Whole = string | number | bigint | boolean | Date | Blob | readonly unknown[];

/** An entity's fields, and with dots, those of its objects. The bound ends a recursive type. */
export type FieldOf<Entity, Depth extends unknown[] = []> = Entity extends Whole
  ? never
  : Depth['length'] extends 4
    ? never
    : {
        [Key in keyof Entity & string]:
          Key | `${Key}.${FieldOf<NonNullable<Entity[Key]>, [...Depth, Key]>}`;
      }[keyof Entity & string];

export type ValueOf<Entity, Name> = Name extends keyof Entity
  ? Entity[Name]
  : Name extends `${infer Key extends keyof Entity & string}.${infer Rest}`
    ? ValueOf<NonNullable<Entity[Key]>, Rest>
    : never;
