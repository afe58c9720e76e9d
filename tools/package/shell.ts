import { spawnSync } from 'node:child_process';
import { delimiter } from 'node:path';

/** Runs a command to its end and returns its standard output. A failure throws all the output. */
export type Shell = (command: string, ...args: string[]) => string;

/** A user's shell in `cwd`. Programs in `bin` come first, and none of the workspace's is found. */
export function shellIn(cwd: string, bin?: string): Shell {
  const path = (process.env['PATH'] ?? '')
    .split(delimiter)
    .filter((folder) => !folder.includes('node_modules'));
  const env = {
    ...process.env,
    PATH: (bin ? [bin, ...path] : path).join(delimiter),
    NG_CLI_ANALYTICS: 'false',
    NO_COLOR: '1',
    // `npm run` exports these, and they would tie the child to the workspace or to its Node.
    npm_config_local_prefix: undefined,
    npm_node_execpath: undefined,
    NODE: undefined,
    npm_config_audit: 'false',
    npm_config_fund: 'false',
  };
  return (command, ...args) => {
    const line = [command, ...args].join(' ');
    const start = Date.now();
    const { status, stdout, stderr, error } = spawnSync(command, args, {
      cwd,
      env,
      encoding: 'utf8',
      stdio: ['ignore', 'pipe', 'pipe'],
      maxBuffer: Infinity,
      timeout: 20 * 60_000,
    });
    if (status !== 0) {
      throw new Error(`"${line}" failed in ${cwd}:\n${stdout ?? ''}${stderr ?? ''}`, {
        cause: error,
      });
    }
    console.log(`  ${line} (${Math.round((Date.now() - start) / 1000)} s)`);
    return stdout;
  };
}
