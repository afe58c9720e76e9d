// Runs `npm ci` in the current directory, unless node_modules already holds what the lock file lists.
import { spawnSync } from 'node:child_process';
import { readFileSync } from 'node:fs';

/** @typedef {Record<string, { version?: string, integrity?: string, optional?: boolean }>} Packages */

/** @type {(path: string) => Packages} */
const readPackages = (path) => JSON.parse(readFileSync(path, 'utf8')).packages;

/** @returns {boolean} */
function isInstalled() {
  try {
    // npm writes this file once an install has succeeded.
    const installed = readPackages('node_modules/.package-lock.json');
    return Object.entries(readPackages('package-lock.json')).every(([path, wanted]) => {
      const found = installed[path];
      // Optional packages are mostly binaries for other platforms.
      if (!found) return path === '' || wanted.optional;
      return found.version === wanted.version && found.integrity === wanted.integrity;
    });
  } catch {
    // A missing or damaged file: `npm ci` either mends it or says what is wrong.
    return false;
  }
}

const [major, minor] = process.versions.node.split('.').map(Number);
if (major < 20 || (major === 20 && minor < 19)) {
  console.error(`This is Node ${process.versions.node}. Install Node 20.19 or later.`);
  process.exit(1);
}

if (!isInstalled()) {
  console.log('Installing dependencies with npm ci…');
  // A shell finds npm.cmd on Windows. --include=dev overrides NODE_ENV=production.
  const { status } = spawnSync('npm ci --include=dev --no-audit --no-fund', {
    shell: true,
    stdio: 'inherit',
  });
  process.exit(status ?? 1);
}
