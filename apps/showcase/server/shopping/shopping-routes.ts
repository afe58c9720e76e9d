import type { FastifyInstance, FastifyRequest } from 'fastify';
import { type Item, shoppingUrl } from '../../contract/shopping';
import { ApiError, invalid, validate } from '../api-error';
import type { ShoppingList } from './shopping-list';
import { draftSchema } from './shopping-schemas';

const capacity = 500;

type ItemRoute = { Params: { id: string } };

/** A write must name the version that it builds on. */
export function shoppingRoutes(app: FastifyInstance, list: ShoppingList): void {
  const { items } = list;

  function find({ params }: FastifyRequest<ItemRoute>): Item {
    const item = items.get(Number(params.id));
    if (!item) throw new ApiError(404, 'This item is no longer on the list.');
    return item;
  }

  function findUnchanged(request: FastifyRequest<ItemRoute>): Item {
    const item = find(request);
    const tags = request.headers['if-match']?.split(',').map((tag) => tag.trim());
    if (!tags) throw new ApiError(428, "Send the item's version in If-Match.");
    if (tags.includes('*') || tags.includes(`"${item.version}"`)) return item;
    throw new ApiError(412, 'Someone else has changed this item.');
  }

  app.get(shoppingUrl, async () => [...items.values()]);

  app.get<ItemRoute>(`${shoppingUrl}/:id`, async (request) => find(request));

  app.post(shoppingUrl, async (request, reply) => {
    reply.code(201);
    return list.transaction(() =>
      list.creates.once(request, () => {
        const draft = validate(draftSchema, request.body);
        if (items.size >= capacity) throw invalid({ request: `The list holds ${capacity} items.` });
        return list.add(draft);
      }),
    );
  });

  app.patch<ItemRoute>(`${shoppingUrl}/:id`, async (request) => {
    const item = findUnchanged(request);
    const changes = validate(draftSchema.partial(), request.body);
    return list.transaction(() => list.save({ ...item, ...changes }));
  });

  app.delete<ItemRoute>(`${shoppingUrl}/:id`, async (request, reply) => {
    list.transaction(() => items.delete(findUnchanged(request).id));
    reply.code(204);
  });
}
