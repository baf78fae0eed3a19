// V8 does not count shared memory when it decides to collect garbage. So a run's memory would
// still be held while the next run fills its own, and two runs in a row would need room for both.
import { setFlagsFromString } from 'node:v8';
import { runInNewContext } from 'node:vm';

/** Less than this is not worth a collection, which takes some tens of milliseconds. */
const MOST_UNCOLLECTED_BYTES = 128e6;

let uncollected = 0;
let collect = globalThis.gc as (() => void) | undefined;

function collectGarbage(): void {
  if (!collect) {
    setFlagsFromString('--expose-gc');
    collect = runInNewContext('gc') as () => void;
    setFlagsFromString('--no-expose-gc');
  }
  // A collection frees buffers in the background, and the next one waits for that.
  collect();
  collect();
}

/** Zeros that threads can share. Memory that is no longer in use is freed first. */
export function allocateShared(bytes: number): SharedArrayBuffer {
  if (uncollected + bytes > MOST_UNCOLLECTED_BYTES) {
    collectGarbage();
    uncollected = 0;
  }
  uncollected += bytes;
  return new SharedArrayBuffer(bytes);
}
