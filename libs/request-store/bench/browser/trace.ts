interface TraceEvent {
  name: string;
  pid: number;
  tid: number;
  /** Start and length in microseconds, by the wall clock and by the thread's CPU clock. */
  ts: number;
  dur?: number;
  tts?: number;
  tdur?: number;
  args?: { data?: { message?: string } };
}

/** One task of the page's main thread, in milliseconds. All but `wall` are CPU time. */
export interface Task {
  wall: number;
  cpu: number;
  script: number;
  changeDetection: number;
  rendering: number;
  garbage: number;
}

export const CATEGORIES = ['devtools.timeline', 'disabled-by-default-devtools.timeline'];

type Part = 'script' | 'changeDetection' | 'rendering' | 'garbage';

const PARTS: Record<string, Part | undefined> = {
  TimerFire: 'script',
  FunctionCall: 'script',
  RunMicrotasks: 'script',
  Tick: 'changeDetection',
  UpdateLayoutTree: 'rendering',
  Layout: 'rendering',
  PrePaint: 'rendering',
  Paint: 'rendering',
  Layerize: 'rendering',
  Commit: 'rendering',
  'IntersectionObserverController::computeIntersections': 'rendering',
  MinorGC: 'garbage',
  MajorGC: 'garbage',
};

/** Joins the page's `tick` and `ticked` stamps into events with a length. */
function ticksIn(events: TraceEvent[]): TraceEvent[] {
  const stamps = (message: string): TraceEvent[] =>
    events.filter(({ args }) => args?.data?.message === message);
  const ends = stamps('ticked');
  return stamps('tick')
    .slice(0, ends.length)
    .map((start, index) => {
      const { ts, tts = NaN } = ends[index];
      return { ...start, name: 'Tick', dur: ts - start.ts, tdur: tts - (start.tts ?? NaN) };
    });
}

/** The main thread's tasks. Time in nested events goes to the innermost one. */
export function tasksIn(trace: string): Task[] {
  const all = (JSON.parse(trace) as { traceEvents: TraceEvent[] }).traceEvents.sort(
    (a, b) => a.ts - b.ts,
  );
  const ticks = ticksIn(all);
  if (!ticks.length) throw new Error('The trace shows no change detection.');
  const [{ pid, tid }] = ticks;
  const events = [...all, ...ticks]
    .filter((event) => event.pid === pid && event.tid === tid && event.dur)
    .sort((a, b) => a.ts - b.ts || (b.dur ?? 0) - (a.dur ?? 0));

  const tasks: Task[] = [];
  let around: { end: number; part?: Part }[] = [];
  for (const { name, ts, dur = 0, tdur = 0 } of events) {
    around = around.filter(({ end }) => end > ts);
    const part = PARTS[name];
    const cpu = tdur / 1000;
    if (name === 'RunTask' && !around.length) {
      tasks.push({
        wall: dur / 1000,
        cpu,
        script: 0,
        changeDetection: 0,
        rendering: 0,
        garbage: 0,
      });
      around.push({ end: ts + dur });
    } else if (part && around.length) {
      const task = tasks[tasks.length - 1];
      const outer = around[around.length - 1].part;
      task[part] += cpu;
      if (outer) task[outer] -= cpu;
      around.push({ end: ts + dur, part });
    }
  }
  if (!tasks.length) throw new Error('The trace shows no task.');
  return tasks;
}
