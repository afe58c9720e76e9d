import type { FastifyInstance } from 'fastify';
import { widgets } from '../../contract/widget';
import { ApiError } from '../api-error';
import type { ProductTable } from '../products/product-table';
import type { SimulatedActivity } from '../products/simulated-activity';
import { measure } from './figures';

export function widgetRoutes(
  app: FastifyInstance,
  products: ProductTable,
  activity: SimulatedActivity,
): void {
  app.get<{ Params: { id: string } }>('/api/widgets/:id', async ({ params }) => {
    const widget = widgets.find(({ id }) => id === params.id);
    if (!widget) throw new ApiError(404, 'There is no such widget.');
    const { items } = products.list({ page: 1, pageSize: 1e9, sort: 'id' });
    // The figures count every product, so a change to any of them shows.
    activity.aimAt(items);
    return measure(widget.id, items);
  });
}
