import { type ChildProcess, spawn } from 'node:child_process';
import { once } from 'node:events';
import { type AddressInfo, createServer } from 'node:net';
import { join } from 'node:path';
import { host } from '../ports.mjs';
import { outputDir, root } from './settings';

/** A server of the test's own, as `npm run start:offline` runs it, which can be stopped and started. */
export class ServerProcess {
  readonly url: string;
  private child?: ChildProcess;

  private constructor(
    private readonly port: number,
    private readonly dataFolder: string,
  ) {
    this.url = `http://${host}:${port}`;
  }

  static async onFreePort(dataFolder: string): Promise<ServerProcess> {
    const probe = createServer().listen(0, host);
    await once(probe, 'listening');
    const { port } = probe.address() as AddressInfo;
    await once(probe.close(), 'close');
    return new ServerProcess(port, dataFolder);
  }

  async start(): Promise<void> {
    const site = join(outputDir, 'site/browser');
    const child = spawn(
      process.execPath,
      ['--import', 'tsx', 'apps/showcase/server/main.ts', site],
      {
        cwd: root,
        env: { ...process.env, API_PORT: String(this.port), SHOWCASE_DATA: this.dataFolder },
        stdio: ['ignore', 'pipe', 'inherit'],
      },
    );
    this.child = child;
    await new Promise<void>((resolve, reject) => {
      child.stdout.on('data', (text) => String(text).includes('API listening') && resolve());
      child.on('error', reject);
      child.on('exit', (code) => reject(new Error(`The server ended with code ${code}.`)));
    });
  }

  /** Gives the process no chance to save anything on its way out. */
  async stop(): Promise<void> {
    const { child } = this;
    if (child?.kill('SIGKILL')) await once(child, 'exit');
  }
}
