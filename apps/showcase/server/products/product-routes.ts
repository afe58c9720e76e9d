import type { FastifyInstance } from 'fastify';
import type { NameCheck, Product } from '../../contract/product';
import { ApiError, invalid, validate } from '../api-error';
import {
  changesSchema,
  detailsSchema,
  draftSchema,
  maxStock,
  nameSchema,
  querySchema,
  restockSchema,
} from './product-schemas';
import type { ProductTable } from './product-table';
import type { SimulatedActivity } from './simulated-activity';

interface ById {
  Params: { id: string };
}

export function productRoutes(
  app: FastifyInstance,
  products: ProductTable,
  activity: SimulatedActivity,
): void {
  function existing(id: string): Product {
    const product = /^\d{1,15}$/.test(id) ? products.find(Number(id)) : undefined;
    if (!product) throw new ApiError(404, 'This product no longer exists.');
    return product;
  }

  function requireFreeName(name: string, ownId?: number): void {
    const holder = products.findByName(name);
    if (holder && holder.id !== ownId) {
      throw invalid({ name: `Another product is already named “${holder.name}”.` });
    }
  }

  app.get('/api/products', async ({ query }) => {
    const page = products.list(validate(querySchema, query));
    activity.aimAt(page.items);
    return page;
  });

  app.get('/api/product-details', async ({ query }) =>
    products.details(validate(detailsSchema, query).id),
  );

  app.get('/api/name-check', async ({ query }): Promise<NameCheck> => ({
    isFree: !products.findByName(validate(nameSchema, query).name),
  }));

  app.get<ById>('/api/products/:id', async ({ params }) => existing(params.id));

  app.post('/api/products', async ({ body }, reply) => {
    const draft = validate(draftSchema, body);
    requireFreeName(draft.name);
    const product = products.insert(draft);
    reply.code(201).header('location', `/api/products/${product.id}`);
    return product;
  });

  app.patch<ById>('/api/products/:id', async ({ params, body }) => {
    const product = { ...existing(params.id), ...validate(changesSchema, body) };
    requireFreeName(product.name, product.id);
    return products.save(product);
  });

  app.delete<ById>('/api/products/:id', async ({ params }, reply) => {
    products.delete(existing(params.id).id);
    reply.code(204);
  });

  app.post<ById>('/api/products/:id/restock', async ({ params, body }) => {
    const product = existing(params.id);
    const stock = product.stock + validate(restockSchema, body).quantity;
    if (stock > maxStock) throw invalid({ quantity: 'Stock cannot exceed 100,000.' });
    return products.save({ ...product, stock });
  });
}
