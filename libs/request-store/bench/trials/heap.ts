import assert from 'node:assert/strict';
import { setTimeout } from 'node:timers/promises';

/** The bytes in use once due timers have run and the garbage is gone. */
export async function liveHeap(): Promise<number> {
  assert(globalThis.gc, 'Start Node with --expose-gc.');
  // Weak references and finalizers let go only in a later task.
  for (let pass = 0; pass < 2; pass++) {
    await setTimeout(2);
    globalThis.gc();
  }
  return process.memoryUsage().heapUsed;
}
