// Builds the library when npm installs this repository as a git dependency.
//
// npm runs `prepare` twice then: after it has installed the clone's own dependencies, and again,
// on behalf of the user's project, before it packs the clone. Only the second run starts outside
// the clone. Building then alone builds once, and never for a contributor's `npm ci`.
import { spawnSync } from 'node:child_process';
import { realpathSync } from 'node:fs';
import { sep } from 'node:path';

const startedIn = realpathSync(process.env.INIT_CWD ?? '.') + sep;
const isOwnInstall =
  startedIn.startsWith(realpathSync('.') + sep) && process.env.npm_command !== 'pack';

if (!isOwnInstall) {
  const { status } = spawnSync('npm run build:library', { shell: true, stdio: 'inherit' });
  process.exit(status ?? 1);
}
