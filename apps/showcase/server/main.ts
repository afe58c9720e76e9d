import { resolve } from 'node:path';
import { fileURLToPath } from 'node:url';
import { networkPresets } from '../contract/network';
import { describeListenError, host, readPort } from '../ports.mjs';
import { createServer } from './create-server';

const site = process.argv[2] ?? process.env['SHOWCASE_SITE'];

try {
  const port = readPort('API_PORT');
  // One for each port, so that two servers in one checkout do not overwrite each other's list.
  const defaultFolder = fileURLToPath(new URL(`../../../tmp/data-${port}`, import.meta.url));
  const server = createServer({
    conditions: networkPresets.Slow,
    site: site && resolve(site),
    dataFolder: resolve(process.env['SHOWCASE_DATA'] || defaultFolder),
  });
  const url = await server.listen({ host, port });
  console.log(`API listening on ${url}`);
  if (site) console.log(`The showcase is ready, with its offline page at ${url}/offline`);
} catch (error) {
  console.error(describeListenError(error, 'API_PORT'));
  process.exit(1);
}
