import { type ChildProcess, fork } from 'node:child_process';
import type { Command, TrialName } from './trials/main';
import type { Sample, Setting } from './trials/trial';

const PATIENCE = 120_000;

/** A trial in its own process, so that no subject pays for another's garbage or deoptimized code. */
export class TrialProcess {
  readonly samples: Sample[] = [];
  private readonly child: ChildProcess;

  constructor(
    script: string,
    flags: readonly string[],
    private readonly trial: TrialName,
    readonly setting: Setting,
  ) {
    this.child = fork(script, [JSON.stringify([trial, setting])], {
      execArgv: ['--expose-gc', '--max-old-space-size=4096', ...flags],
    });
  }

  ask(command: Command): Promise<Sample> {
    this.child.send(command);
    return this.reply();
  }

  /** The next message. The first one says that the trial is set up. */
  reply(): Promise<Sample> {
    return new Promise((resolve, reject) => {
      const timer = setTimeout(() => this.child.kill(), PATIENCE);
      const fail = (): void => {
        clearTimeout(timer);
        const cause = this.child.killed ? `took over ${PATIENCE / 1000} s` : 'failed; see above';
        reject(new Error(`The trial ${this.trial} ${JSON.stringify(this.setting)} ${cause}.`));
      };
      this.child.once('exit', fail).once('message', (sample: Sample) => {
        clearTimeout(timer);
        this.child.off('exit', fail);
        resolve(sample);
      });
    });
  }

  stop(): void {
    if (this.child.connected) this.child.disconnect();
  }
}
