import { defineConfig } from 'vitest/config';
import { alias } from '../../../vitest.workspace';

// Apart from the workspace's projects, so that `npm test` needs none of these servers.
export default defineConfig({
  resolve: { alias },
  test: {
    include: ['libs/request-store/backends/*.spec.ts'],
    setupFiles: ['libs/request-store/test-setup.ts'],
    environment: 'jsdom',
    testTimeout: 30_000,
    hookTimeout: 90_000,
    expect: { poll: { timeout: 5000 } },
  },
});
