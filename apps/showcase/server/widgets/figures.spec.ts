import { expect, it } from 'vitest';
import type { Product } from '../../contract/product';
import { widgets } from '../../contract/widget';
import { measure } from './figures';

const products: Product[] = [
  { id: 1, name: 'Mat', category: 'Bath', priceCents: 1000, stock: 0, notes: '', version: 1 },
  { id: 2, name: 'Towel', category: 'Bath', priceCents: 2500, stock: 10, notes: '', version: 2 },
  { id: 3, name: 'Lamp', category: 'Lighting', priceCents: 3500, stock: 28, notes: '', version: 1 },
  {
    id: 4,
    name: 'Sofa',
    category: 'Furniture',
    priceCents: 60_000,
    stock: 2,
    notes: '',
    version: 1,
  },
];

it('works out every figure', () => {
  expect(Object.fromEntries(widgets.map(({ id }) => [id, measure(id, products).value]))).toEqual({
    products: 4,
    units: 40,
    'stock-value': 243_000,
    'top-category': 120_000,
    edited: 1,
    'average-price': 16_750,
    'median-price': 3000,
    'highest-price': 60_000,
    'lowest-price': 1000,
    budget: 1,
    premium: 1,
    'sold-out': 1,
    'low-stock': 1,
    'average-stock': 10,
    'highest-stock': 28,
  });
});

it('gives zeros for an empty table', () => {
  expect(widgets.map(({ id }) => measure(id, []).value)).toEqual(Array(15).fill(0));
});
