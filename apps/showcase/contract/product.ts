import type { Problem } from './problem';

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
  notes: string;
  /** Grows by one with every write. */
  version: number;
}

export type ProductChanges = Partial<Omit<Product, 'id' | 'version'>>;

/** What a bulk endpoint says of one item: the status and body that a single request would get. */
export interface ItemResult {
  id: number;
  status: number;
  product?: Product;
  problem?: Problem;
}

export const sortFields = ['id', 'name', 'category', 'priceCents', 'stock'] as const;

export type SortField = (typeof sortFields)[number];

/** A leading minus sorts in descending order. */
export type Sort = SortField | `-${SortField}`;

/** A request adds `page`, which counts from 1, or `cursor`. */
export interface ProductQuery {
  pageSize?: number;
  sort?: Sort;
  search?: string;
  category?: Category;
  /** Only these products. */
  id?: number[];
}

export interface ProductPage {
  items: Product[];
  total: number;
  /** The cursor of the following page, if there is one. */
  next?: string;
}

/** How a product compares with the others in its category. */
export interface ProductDetails {
  id: number;
  categorySize: number;
  averagePriceCents: number;
  /** 1 for the cheapest. */
  priceRank: number;
}

export const maxNameLength = 80;
export const maxNotesLength = 500;
export const maxPageSize = 10_000;

/** The most items in one request to a bulk endpoint. */
export const maxChunkSize = 250;

/** A create or restock that repeats this header's value is applied once. */
export const idempotencyHeader = 'Idempotency-Key';

/** The most ids that one request may name. */
export const maxIds = 100;

export interface NameCheck {
  isFree: boolean;
}
