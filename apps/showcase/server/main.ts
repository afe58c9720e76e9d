import { resolve } from 'node:path';
import { networkPresets } from '../contract/network';
import { describeListenError, host, readPort } from '../ports.mjs';
import { createServer } from './create-server';

const site = process.argv[2] ?? process.env['SHOWCASE_SITE'];
const server = createServer({ conditions: networkPresets.Slow, site: site && resolve(site) });

try {
  const url = await server.listen({ host, port: readPort('API_PORT') });
  console.log(`API listening on ${url}`);
  if (site) console.log(`The showcase is ready, with its offline page at ${url}/offline`);
} catch (error) {
  console.error(describeListenError(error, 'API_PORT'));
  process.exit(1);
}
