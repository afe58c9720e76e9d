/** Somebody else has changed a field that this write sets. `resolveConflict` settles it. */
export class ConflictError extends Error {
  override readonly name = 'ConflictError';

  /** `fields` has the values by field name; by dotted path for a `deep` update. For a delete, `mine` is undefined. */
  constructor(
    readonly fields: Readonly<
      Record<string, { readonly base: unknown; readonly mine: unknown; readonly theirs: unknown }>
    >,
  ) {
    super(
      `Somebody else has changed ${Object.keys(fields)
        .map((name) => `"${name}"`)
        .join(', ')}. Retry to overwrite that, or dismiss to keep it. (request-store)`,
    );
  }

  /** For the store: this conflict, once some of its fields are settled. */
  ɵwithout(names: readonly string[]): ConflictError {
    const open = Object.entries(this.fields).filter(([name]) => !names.includes(name));
    return new ConflictError(Object.fromEntries(open));
  }

  /** By name, so that a copy of the error counts too. */
  static override [Symbol.hasInstance](error: unknown): boolean {
    return error instanceof Error && error.name === 'ConflictError' && 'fields' in error;
  }
}
