import Database from 'libsql';
import type {
  Product,
  ProductDetails,
  ProductDraft,
  ProductPage,
  SortField,
} from '../../contract/product';
import { encodeCursor } from './cursor';
import type { ListQuery } from './product-schemas';
import { seedProducts } from './seed-products';

/** The products, in an in-memory SQLite database. */
export class ProductTable {
  private readonly db = new Database(':memory:');

  constructor() {
    this.reset();
  }

  reset(): void {
    // AUTOINCREMENT, so that a new product never takes the id of a deleted one.
    this.db.exec(`
      DROP TABLE IF EXISTS products;
      CREATE TABLE products (
        id INTEGER PRIMARY KEY AUTOINCREMENT,
        name TEXT NOT NULL COLLATE NOCASE UNIQUE,
        category TEXT NOT NULL,
        priceCents INTEGER NOT NULL,
        stock INTEGER NOT NULL,
        notes TEXT NOT NULL DEFAULT '',
        version INTEGER NOT NULL DEFAULT 1
      )`);
    this.db
      .prepare(
        `INSERT INTO products (name, category, priceCents, stock)
         SELECT value ->> 'name', value ->> 'category', value ->> 'priceCents', value ->> 'stock'
         FROM json_each(?)`,
      )
      .run([JSON.stringify(seedProducts())]);
  }

  /** A cursor names the last row seen, so rows that come or go before it shift nothing. */
  list({ page, pageSize, sort, search = '', category, id, cursor }: ListQuery): ProductPage {
    const matching = `FROM products
      WHERE instr(lower(name), lower(?)) > 0 AND category = coalesce(?, category)
      ${id ? 'AND id IN (SELECT value FROM json_each(?))' : ''}`;
    const filters = [search, category ?? null, ...(id ? [JSON.stringify(id)] : [])];
    // A column cannot be a parameter; the query schema admits only known names.
    const field = sort.replace('-', '') as SortField;
    const [direction, beyond] = sort === field ? ['ASC', '>'] : ['DESC', '<'];
    const after = cursor ? `AND (${field} ${beyond} ? OR (${field} = ? AND id > ?))` : '';
    const found = this.query(
      `SELECT * ${matching} ${after} ORDER BY ${field} ${direction}, id LIMIT ? OFFSET ?`,
      [
        ...filters,
        ...(cursor ? [cursor.value, cursor.value, cursor.id] : []),
        pageSize + 1,
        cursor ? 0 : (page - 1) * pageSize,
      ],
    );
    const [{ total }] = this.query<{ total: number }>(
      `SELECT count(*) AS total ${matching}`,
      filters,
    );
    const last = found.length > pageSize ? found[pageSize - 1] : undefined;
    const next = last && encodeCursor({ sort, value: last[field], id: last.id });
    return { items: found.slice(0, pageSize), total, next };
  }

  details(ids: number[]): ProductDetails[] {
    return this.query<ProductDetails>(
      `SELECT p.id, count(*) AS categorySize, round(avg(peer.priceCents)) AS averagePriceCents,
         1 + sum(peer.priceCents < p.priceCents) AS priceRank
       FROM products p JOIN products peer USING (category)
       WHERE p.id IN (SELECT value FROM json_each(?)) GROUP BY p.id`,
      [JSON.stringify(ids)],
    );
  }

  find(id: number): Product | undefined {
    return this.query('SELECT * FROM products WHERE id = ?', [id]).at(0);
  }

  findByName(name: string): Product | undefined {
    return this.query('SELECT * FROM products WHERE name = ?', [name]).at(0);
  }

  insert({ name, category, priceCents, stock }: ProductDraft): Product {
    return this.query(
      'INSERT INTO products (name, category, priceCents, stock) VALUES (?, ?, ?, ?) RETURNING *',
      [name, category, priceCents, stock],
    )[0];
  }

  save({ id, name, category, priceCents, stock, notes }: Product): Product {
    return this.query(
      `UPDATE products SET name = ?, category = ?, priceCents = ?, stock = ?, notes = ?,
         version = version + 1
       WHERE id = ? RETURNING *`,
      [name, category, priceCents, stock, notes, id],
    )[0];
  }

  delete(id: number): void {
    this.db.prepare('DELETE FROM products WHERE id = ?').run([id]);
  }

  close(): void {
    this.db.close();
  }

  private query<T = Product>(sql: string, parameters: (string | number | null)[]): T[] {
    return this.db.prepare(sql).all(parameters) as T[];
  }
}
