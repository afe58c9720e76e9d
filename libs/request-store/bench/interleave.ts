import { TrialProcess } from './trial-process';
import type { TrialName } from './trials/main';
import type { Sample, Setting } from './trials/trial';

export interface Plan {
  /** Rounds that are run first and thrown away. */
  readonly warmUp: number;
  readonly rounds: number;
  /** Seconds after which no more rounds start, once one is in. */
  readonly budget?: number;
}

/** The values of one field for a setting, or none if that setting was not run. */
export type Results = (field: string, setting: Partial<Setting>) => number[];

export type Run = (trial: TrialName, settings: readonly Setting[], plan: Plan) => Promise<Results>;

/** Samples each setting once a round, one at a time, and reverses the order between rounds. */
export function interleave(script: string, flags: readonly string[]): Run {
  return async (trial, settings, { warmUp, rounds, budget = Infinity }) => {
    const processes: TrialProcess[] = [];
    try {
      for (const setting of settings) {
        const started = new TrialProcess(script, flags, trial, setting);
        processes.push(started);
        await started.reply();
      }
      const end = performance.now() + budget * 1000;
      for (let round = -warmUp; round < rounds && (round < 1 || performance.now() < end); round++) {
        for (const each of processes.reverse()) {
          const sample = await each.ask('sample');
          if (round >= 0) each.samples.push(sample);
        }
      }
      for (const each of processes) await each.ask('verify');
    } finally {
      for (const each of processes) each.stop();
    }
    return (field, wanted) => {
      const matches = ({ setting }: TrialProcess): boolean =>
        Object.entries(wanted).every(([key, value]) => setting[key as keyof Setting] === value);
      return processes.find(matches)?.samples.map((sample: Sample) => sample[field]) ?? [];
    };
  };
}
