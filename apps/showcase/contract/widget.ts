export const widgets = [
  { id: 'products', title: 'Products', unit: 'count' },
  { id: 'units', title: 'Units in stock', unit: 'count' },
  { id: 'stock-value', title: 'Value of stock', unit: 'cents' },
  { id: 'top-category', title: 'Top category by value', unit: 'cents' },
  { id: 'edited', title: 'Edited products', unit: 'count' },
  { id: 'average-price', title: 'Average price', unit: 'cents' },
  { id: 'median-price', title: 'Median price', unit: 'cents' },
  { id: 'highest-price', title: 'Highest price', unit: 'cents' },
  { id: 'lowest-price', title: 'Lowest price', unit: 'cents' },
  { id: 'budget', title: 'Under $25', unit: 'count' },
  { id: 'premium', title: 'Over $500', unit: 'count' },
  { id: 'sold-out', title: 'Sold out', unit: 'count' },
  { id: 'low-stock', title: 'Fewer than 10 left', unit: 'count' },
  { id: 'average-stock', title: 'Average stock', unit: 'count' },
  { id: 'highest-stock', title: 'Highest stock', unit: 'count' },
] as const;

export type Widget = (typeof widgets)[number];

export type WidgetId = Widget['id'];

export interface Figure {
  id: WidgetId;
  /** A whole number, in the widget's unit. */
  value: number;
  note: string;
}
