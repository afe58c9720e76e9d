import type { FastifyInstance } from 'fastify';
import { z } from 'zod';
import { maxDelay, maxJitter, maxRateLimit, networkPresets } from '../contract/network';
import { validate } from './api-error';
import type { Boards } from './board/boards';
import type { SimulatedNetwork } from './network/simulated-network';
import type { TrafficCounter } from './network/traffic-counter';
import type { ProductTable } from './products/product-table';
import type { SimulatedActivity } from './products/simulated-activity';
import type { ShoppingList } from './shopping/shopping-list';

function upTo(max: number, name: string): z.ZodNumber {
  return z.number(`${name} must be a number from 0 to ${max}.`).min(0).max(max);
}

const conditionsSchema = z
  .strictObject({
    delay: upTo(maxDelay, 'delay'),
    jitter: upTo(maxJitter, 'jitter'),
    failureRate: upTo(1, 'failureRate'),
    lostRate: upTo(1, 'lostRate'),
    rateLimit: upTo(maxRateLimit, 'rateLimit').int('rateLimit must be a whole number.'),
  })
  .partial();

const activitySchema = z.strictObject({ isOn: z.boolean('isOn must be true or false.') });

/** For the network panel and the tests. These routes are never delayed, failed or counted. */
export function controlRoutes(
  app: FastifyInstance,
  products: ProductTable,
  boards: Boards,
  shopping: ShoppingList,
  network: SimulatedNetwork,
  traffic: TrafficCounter,
  activity: SimulatedActivity,
): void {
  app.get('/api/control/network', async () => network.conditions);

  app.patch('/api/control/network', async ({ body }) => {
    network.conditions = { ...network.conditions, ...validate(conditionsSchema, body) };
    return network.conditions;
  });

  app.get('/api/control/activity', async () => activity.read());

  app.patch('/api/control/activity', async ({ body }) => {
    if (validate(activitySchema, body).isOn) activity.start();
    else activity.stop();
    return activity.read();
  });

  app.get('/api/control/traffic', async () => traffic.read());

  app.post('/api/control/hold', async (_, reply) => {
    network.hold();
    reply.code(204);
  });

  app.post('/api/control/release', async (_, reply) => {
    network.release();
    reply.code(204);
  });

  app.post('/api/control/reset', async (_, reply) => {
    network.reset(networkPresets.Instant);
    traffic.reset();
    activity.stop();
    products.reset();
    boards.reset();
    shopping.reset();
    reply.code(204);
  });
}
