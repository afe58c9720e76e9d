import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, rmSync } from 'node:fs';
import { type AddressInfo, createServer } from 'node:net';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { setTimeout } from 'node:timers/promises';

export interface Program {
  readonly command: (port: number) => readonly string[];
  /** The command that installs what it needs. */
  readonly install: string;
}

export interface Server {
  readonly origin: string;
  /** What it has printed since the last call. */
  readonly takeLog: () => string;
  readonly stop: () => Promise<void>;
}

const START_TIMEOUT = 60_000;

/** Runs a server on loopback, in an empty folder, and waits until it answers. The caller stops it. */
export async function startServer({ command, install }: Program): Promise<Server> {
  const port = await freePort();
  const folder = mkdtempSync(join(tmpdir(), 'request-store-backend-'));
  const [file, ...args] = command(port);
  const child = spawn(file, args, { cwd: folder, env: { ...process.env, PORT: String(port) } });

  let log = '';
  let hasEnded = false;
  child.stdout.on('data', (text) => (log += text));
  child.stderr.on('data', (text) => (log += text));
  child.on('error', (error) => (log += error.message));
  const ended = new Promise((resolve) => child.on('close', resolve)).then(() => (hasEnded = true));

  const server: Server = {
    origin: `http://127.0.0.1:${port}`,
    takeLog: () => {
      const taken = log;
      log = '';
      return taken;
    },
    stop: async () => {
      child.kill('SIGKILL');
      await ended;
      rmSync(folder, { recursive: true });
    },
  };

  if (await answers(`${server.origin}/state`, () => hasEnded)) return server;
  await server.stop();
  throw new Error(
    `The server did not start. If it is not installed, run:\n  ${install}\n\n` +
      `${[file, ...args].join(' ')} printed:\n${log}`,
  );
}

async function freePort(): Promise<number> {
  const probe = createServer().listen(0, '127.0.0.1');
  await once(probe, 'listening');
  const { port } = probe.address() as AddressInfo;
  await once(probe.close(), 'close');
  return port;
}

async function answers(url: string, hasEnded: () => boolean): Promise<boolean> {
  const deadline = Date.now() + START_TIMEOUT;
  while (!hasEnded() && Date.now() < deadline) {
    const response = await fetch(url).catch(() => undefined);
    if (response) return response.ok;
    await setTimeout(100);
  }
  return false;
}
