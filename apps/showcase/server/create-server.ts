import fastifyStatic from '@fastify/static';
import Fastify, { type FastifyInstance } from 'fastify';
import type { NetworkConditions } from '../contract/network';
import { ApiError, sendError } from './api-error';
import { boardRoutes } from './board/board-routes';
import { Boards } from './board/boards';
import { codeRoutes } from './codes/code-routes';
import { controlRoutes } from './control-routes';
import { SimulatedNetwork } from './network/simulated-network';
import { TrafficCounter } from './network/traffic-counter';
import { productRoutes } from './products/product-routes';
import { ProductTable } from './products/product-table';
import { SimulatedActivity } from './products/simulated-activity';
import { raceRoutes } from './races/race-routes';
import { ShoppingList } from './shopping/shopping-list';
import { shoppingRoutes } from './shopping/shopping-routes';
import { uploadRoutes } from './uploads/upload-routes';
import { widgetRoutes } from './widgets/widget-routes';

export interface ServerOptions {
  conditions: NetworkConditions;
  /** The absolute path of a built app to serve beside the API. */
  site?: string;
  /** Where the shopping list is kept. Without it, the list ends with the server. */
  dataFolder?: string;
}

export function createServer({ conditions, site, dataFolder }: ServerOptions): FastifyInstance {
  const shopping = new ShoppingList(dataFolder);
  const products = new ProductTable();
  const activity = new SimulatedActivity(products);
  const boards = new Boards();
  const network = new SimulatedNetwork(conditions);
  const traffic = new TrafficCounter();

  const app = Fastify({
    bodyLimit: 64 * 1024,
    // Connections that wait for a lost answer would otherwise keep the server from closing.
    forceCloseConnections: true,
    logger: { level: 'error' },
  });
  app.setErrorHandler(sendError);
  app.addHook('onClose', async () => {
    network.reset(conditions);
    activity.stop();
    products.close();
  });

  controlRoutes(app, products, boards, shopping, network, traffic, activity);
  // Outside the simulated network, whose chance would blur the result.
  raceRoutes(app);

  app.register(async (api) => {
    // Besides staleness: Chromium sends equal GETs one at a time while they might be cacheable.
    api.addHook('onRequest', async (_, reply) => {
      reply.header('cache-control', 'no-store');
    });
    traffic.applyTo(api);
    network.applyTo(api);
    widgetRoutes(api, products, activity);
    codeRoutes(api);
    shoppingRoutes(api, shopping);
    boardRoutes(api, boards);
    // In a scope of its own, because it replaces the body parsers.
    api.register(uploadRoutes);
    productRoutes(api, products, activity);
  });

  if (site) app.register(fastifyStatic, { root: site });
  app.setNotFoundHandler(async ({ method, url, headers }, reply) => {
    const isPage = method === 'GET' && !url.startsWith('/api/') && headers.accept?.includes('html');
    if (site && isPage) return reply.sendFile('index.html');
    throw new ApiError(404, `There is no route for ${method} ${url}.`);
  });

  return app;
}
