import { resolve } from 'node:path';
import { fileURLToPath } from 'node:url';
import { readPort } from '../ports.mjs';

export const root = fileURLToPath(new URL('../../..', import.meta.url));

/** Two runs can share a checkout if they differ in E2E_PORT. */
export const port = readPort('E2E_PORT');

/** Holds the build under test and the results. */
export const outputDir = resolve(root, process.env['E2E_OUTPUT'] || `tmp/e2e-${port}`);
