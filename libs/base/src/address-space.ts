// Living under `ulimit -v`, which counts the addresses that a process reserves, used or not. V8
// reserves up to 10 GB for each WebAssembly memory, so that the processor checks its bounds, and
// without that still 4 GB to grow into. ektlab has several such memories in each thread.
import { addressLimit } from './machine.js';

export const PAGE_BYTES = 65_536;
const MOST_PAGES = 65_536;
/** Under a limit, what each of our memories may hold beside the data that its user announces. */
const SCRATCH_BYTES = 128 * 2 ** 20;
/** A thread's code, stack, heap and memories. */
const THREAD_BYTES = 2 ** 30;

const LIMIT = addressLimit();

function pagesFor(bytes: number): number {
  return Math.min(MOST_PAGES, Math.ceil(bytes / PAGE_BYTES));
}

/**
 * What a Node process must be started with, here. The first flag has the code check its own bounds,
 * which is slower. The second holds other packages' memories, too, to an eighth of the limit.
 */
export function addressSpaceFlags(): string[] {
  if (LIMIT === Infinity) return [];
  return ['--disable-wasm-trap-handler', `--wasm-max-mem-pages=${pagesFor(LIMIT / 8)}`];
}

/** The pages to reserve for a memory that will hold `dataBytes`, and some scratch space. */
export function pagesToReserve(dataBytes: number): number {
  return LIMIT === Infinity ? MOST_PAGES : pagesFor(SCRATCH_BYTES + dataBytes);
}

/** Threads get a third of the limit. One that cannot reserve its space aborts the whole process. */
export function mostThreads(): number {
  return Math.max(1, Math.floor(LIMIT / 3 / THREAD_BYTES));
}

/** Runs `reserve`, which makes or grows a memory, and explains a failure that the limit causes. */
export function namingAddressLimit<T>(reserve: () => T): T {
  try {
    return reserve();
  } catch (error) {
    if (LIMIT === Infinity || !(error instanceof RangeError)) throw error;
    const missing = addressSpaceFlags().filter((flag) => !process.execArgv.includes(flag));
    const remedy = missing.length ? `start Node with ${missing.join(' ')}` : 'ask for less work';
    throw new Error(
      `WebAssembly finds no room under "ulimit -v ${LIMIT / 1024}". Raise that limit, or ${remedy}.`,
      { cause: error },
    );
  }
}
