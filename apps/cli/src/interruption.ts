import { constants } from 'node:os';

/** One Ctrl-C may come twice within this time: from the terminal, and passed on by a parent. */
const ECHO_MS = 500;

/**
 * Runs `work` with a signal that Ctrl-C and SIGTERM abort, so that it can leave in good order.
 * The process then prints `farewell` and exits as the shell expects. A second Ctrl-C kills it.
 */
export async function interruptibly<T>(
  farewell: string,
  work: (signal: AbortSignal) => Promise<T>,
): Promise<T> {
  const controller = new AbortController();
  const stop = (name: 'SIGINT' | 'SIGTERM'): void => {
    controller.abort(128 + constants.signals[name]);
    setTimeout(() => process.off(name, stop), ECHO_MS).unref();
  };
  process.on('SIGINT', stop).on('SIGTERM', stop);
  try {
    return await work(controller.signal);
  } catch (error) {
    if (!controller.signal.aborted) throw error;
    console.error(farewell);
    process.exit(controller.signal.reason);
  } finally {
    process.off('SIGINT', stop).off('SIGTERM', stop);
  }
}
