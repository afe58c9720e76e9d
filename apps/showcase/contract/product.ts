export const categories = [
  'Bath',
  'Bedroom',
  'Furniture',
  'Garden',
  'Kitchen',
  'Lighting',
  'Office',
  'Storage',
] as const;

export type Category = (typeof categories)[number];

export interface ProductDraft {
  name: string;
  category: Category;
  priceCents: number;
  stock: number;
}

export interface Product extends ProductDraft {
  id: number;
  /** Grows by one with every write. */
  version: number;
}

export const sortFields = ['id', 'name', 'category', 'priceCents', 'stock'] as const;

export type SortField = (typeof sortFields)[number];

export interface ProductQuery {
  /** Counts from 1. */
  page?: number;
  pageSize?: number;
  /** A leading minus sorts in descending order. */
  sort?: SortField | `-${SortField}`;
  search?: string;
  category?: Category;
}

export interface ProductPage {
  items: Product[];
  total: number;
  /** The number of the following page, if there is one. */
  next?: number;
}
