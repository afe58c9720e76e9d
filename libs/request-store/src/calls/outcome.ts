/** How a dispatch ended. The promise of it never rejects. */
export type Outcome<Value = unknown> =
  | { readonly kind: 'succeeded'; readonly value: Value }
  | { readonly kind: 'failed'; readonly error: unknown }
  | { readonly kind: 'superseded' | 'ignored' | 'cancelled' };

export const CANCELLED: Outcome<never> = { kind: 'cancelled' };
export const IGNORED: Outcome<never> = { kind: 'ignored' };
export const SUPERSEDED: Outcome<never> = { kind: 'superseded' };
export const SUCCEEDED: Outcome<undefined> = { kind: 'succeeded', value: undefined };
