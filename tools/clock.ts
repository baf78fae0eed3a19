/** Starts a clock, which then gives the seconds that all threads of this process have worked since. */
export function startProcessorClock(): () => number {
  const start = process.cpuUsage();
  return () => {
    const { user, system } = process.cpuUsage(start);
    return (user + system) / 1e6;
  };
}

interface Timed<T> {
  readonly value: T;
  /** Processor time. */
  readonly seconds: number;
  readonly wallSeconds: number;
}

export async function timed<T>(work: () => T | Promise<T>): Promise<Timed<T>> {
  const [clock, start] = [startProcessorClock(), performance.now()];
  const value = await work();
  return { value, seconds: clock(), wallSeconds: (performance.now() - start) / 1000 };
}

/** What `measure` gives on each of several calls, one after the other. */
export async function repeated<T>(count: number, measure: () => Promise<T>): Promise<T[]> {
  const results: T[] = [];
  while (results.length < count) results.push(await measure());
  return results;
}
