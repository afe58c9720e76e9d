import { expect, it } from 'vitest';
import { formatPrice, parsePrice, pricePattern } from './price';

it.each([1, 1999, 120_050, 10_000_000])('reads back the text it shows for %i cents', (cents) => {
  expect(formatPrice(cents)).toMatch(pricePattern);
  expect(parsePrice(formatPrice(cents))).toBe(cents);
});

it.each(['', 'free', '-1', '1.234', '12,50', '1e3'])('does not take "%s" for a price', (text) => {
  expect(text).not.toMatch(pricePattern);
});
