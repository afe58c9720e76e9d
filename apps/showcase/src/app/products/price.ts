const dollars = new Intl.NumberFormat('en-US', { style: 'currency', currency: 'USD' });

export function formatPrice(cents: number): string {
  return dollars.format(cents / 100);
}

/** An amount such as `12`, `12.5` or `$1,200.50`. The server decides which amounts are allowed. */
export const pricePattern = /^\s*\$?(\d+|\d{1,3}(,\d{3})+)(\.\d{1,2})?\s*$/;

/** The cents in a text that matches `pricePattern`. */
export function parsePrice(text: string): number {
  return Math.round(Number(text.replace(/[$,]/g, '')) * 100);
}
