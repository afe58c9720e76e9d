import type { FieldConverter } from 'request-store/forms';
import { formatPrice, parsePrice, pricePattern } from './price';

export const nameConverter: FieldConverter<string> = {
  format: (name) => name,
  parse: (text) => {
    if (!text.trim()) throw new Error('Enter a name.');
    return text.trim();
  },
};

export const priceConverter: FieldConverter<number> = {
  format: formatPrice,
  parse: (text) => {
    if (!pricePattern.test(text)) throw new Error('Enter a price such as 19.99.');
    return parsePrice(text);
  },
};
