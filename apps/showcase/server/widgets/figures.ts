import { categories, type Product } from '../../contract/product';
import type { Figure, WidgetId } from '../../contract/widget';

type Measure = (products: Product[]) => Omit<Figure, 'id'>;
type Amount = (product: Product) => number;

const price: Amount = (product) => product.priceCents;
const stock: Amount = (product) => product.stock;
const worth: Amount = (product) => product.priceCents * product.stock;

function sum(products: Product[], amount: Amount): number {
  return products.reduce((total, product) => total + amount(product), 0);
}

function average(amount: Amount): Measure {
  return (products) => ({
    value: Math.round(sum(products, amount) / products.length),
    note: 'For one product',
  });
}

function share(matches: (product: Product) => boolean): Measure {
  return (products) => {
    const value = products.filter(matches).length;
    return { value, note: `${((100 * value) / products.length).toFixed(1)}% of products` };
  };
}

function extreme(amount: Amount, direction: 1 | -1): Measure {
  return (products) => {
    const found = products.reduce((a, b) => (direction * (amount(b) - amount(a)) > 0 ? b : a));
    return { value: amount(found), note: found.name };
  };
}

const measures: Record<WidgetId, Measure> = {
  products: (products) => ({
    value: products.length,
    note: `In ${new Set(products.map((product) => product.category)).size} categories`,
  }),
  units: (products) => ({ value: sum(products, stock), note: 'Of all products' }),
  'stock-value': (products) => ({ value: sum(products, worth), note: 'At current prices' }),
  'top-category': (products) =>
    categories
      .map((category) => ({
        value: sum(products, (product) => (product.category === category ? worth(product) : 0)),
        note: category,
      }))
      .reduce((a, b) => (b.value > a.value ? b : a)),
  edited: share((product) => product.version > 1),
  'average-price': average(price),
  'median-price': (products) => {
    const prices = products.map(price).sort((a, b) => a - b);
    const middle = (prices.length - 1) / 2;
    const value = Math.round((prices[Math.floor(middle)] + prices[Math.ceil(middle)]) / 2);
    return { value, note: 'The middle of all prices' };
  },
  'highest-price': extreme(price, 1),
  'lowest-price': extreme(price, -1),
  budget: share((product) => product.priceCents < 2500),
  premium: share((product) => product.priceCents > 50_000),
  'sold-out': share((product) => product.stock === 0),
  'low-stock': share((product) => product.stock > 0 && product.stock < 10),
  'average-stock': average(stock),
  'highest-stock': extreme(stock, 1),
};

export function measure(id: WidgetId, products: Product[]): Figure {
  return { id, ...(products.length ? measures[id](products) : { value: 0, note: 'No products' }) };
}
