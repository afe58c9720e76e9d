/** Somebody else has changed a field that this write sets. `retry` keeps mine, and `dismiss` takes theirs. */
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

  /** By name, so that an error which the outbox has stored and restored counts too. */
  static override [Symbol.hasInstance](error: unknown): boolean {
    return error instanceof Error && error.name === 'ConflictError' && 'fields' in error;
  }
}
