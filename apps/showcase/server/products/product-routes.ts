import type { FastifyInstance } from 'fastify';
import type { ItemResult, NameCheck, Product } from '../../contract/product';
import { ApiError, invalid, validate } from '../api-error';
import { IdempotentWrites } from '../idempotent-writes';
import {
  changesSchema,
  chunkSchema,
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
  const writes = new IdempotentWrites<Product>();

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

  function update(id: string, changes: unknown): Product {
    const product = { ...existing(id), ...validate(changesSchema, changes) };
    requireFreeName(product.name, product.id);
    return products.save(product);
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

  app.post('/api/products', async (request, reply) => {
    const product = writes.once(request, () => {
      const draft = validate(draftSchema, request.body);
      requireFreeName(draft.name);
      return products.insert(draft);
    });
    reply.code(201).header('location', `/api/products/${product.id}`);
    return product;
  });

  app.patch<ById>('/api/products/:id', async ({ params, body }) => update(params.id, body));

  app.delete<ById>('/api/products/:id', async ({ params }, reply) => {
    products.delete(existing(params.id).id);
    reply.code(204);
  });

  app.post<ById>('/api/products/:id/restock', async (request) =>
    writes.once(request, () => {
      const product = existing(request.params.id);
      const stock = product.stock + validate(restockSchema, request.body).quantity;
      if (stock > maxStock) throw invalid({ quantity: 'Stock cannot exceed 100,000.' });
      return products.save({ ...product, stock });
    }),
  );

  app.post('/api/products/bulk-update', async ({ body }) =>
    forEachItem(body, (id, changes) => ({ status: 200, product: update(id, changes) })),
  );

  app.post('/api/products/bulk-delete', async ({ body }) =>
    forEachItem(body, (id) => {
      products.delete(existing(id).id);
      return { status: 204 };
    }),
  );
}

/** An item that is refused does not stop the others. */
function forEachItem(
  body: unknown,
  write: (id: string, changes: unknown) => Omit<ItemResult, 'id'>,
): ItemResult[] {
  return validate(chunkSchema, body).map(({ id, changes }) => {
    try {
      return { id, ...write(String(id), changes) };
    } catch (error) {
      if (!(error instanceof ApiError)) throw error;
      const { statusCode: status, message, errors } = error;
      return { id, status, problem: { message, errors } };
    }
  });
}
