/** Starts a clock, which then gives the seconds that all threads of this process have worked since. */
export function startProcessorClock(): () => number {
  const start = process.cpuUsage();
  return () => {
    const { user, system } = process.cpuUsage(start);
    return (user + system) / 1e6;
  };
}

export async function timed<T>(work: () => Promise<T>): Promise<{ value: T; seconds: number }> {
  const clock = startProcessorClock();
  const value = await work();
  return { value, seconds: clock() };
}
