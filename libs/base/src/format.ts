// Numbers as text. The dashboard's client imports this file too, so it imports nothing of Node.

/** With exactly so many significant digits, so that trailing zeros stay: 0.5 gives "0.50". */
export function withDigits(value: number, digits: number): string {
  return value.toPrecision(digits);
}

/** The nearest number with so many significant digits. It prints without trailing zeros. */
export function rounded(value: number, digits = 4): number {
  return Number(withDigits(value, digits));
}

/** A share, to so many significant digits: 0.01234 gives "1.2%". */
export function percent(share: number, digits = 2): string {
  return `${rounded(100 * share, digits)}%`;
}

/** "1 trial" or "2 trials". */
export function counted(count: number, noun: string, written = String(count)): string {
  return `${written} ${noun}${count === 1 ? '' : 's'}`;
}

export function megabytes(bytes: number): string {
  return `${(bytes / 1e6).toFixed(1)} MB`;
}

/** A time that was measured: "0.25 s", "42 s" or "1 h 5 min". */
export function duration(seconds: number): string {
  if (seconds < 9.95) return `${seconds.toFixed(seconds < 0.995 ? 2 : 1)} s`;
  const whole = Math.round(seconds);
  if (whole < 60) return `${whole} s`;
  if (whole < 3600) return `${Math.floor(whole / 60)} min ${whole % 60} s`;
  return `${Math.floor(whole / 3600)} h ${Math.floor((whole % 3600) / 60)} min`;
}

/** A time that is estimated, to two digits: "90 s", "2.5 min" or "3 h". */
export function roughDuration(seconds: number): string {
  const [size, unit] = seconds < 120 ? [1, 's'] : seconds < 7200 ? [60, 'min'] : [3600, 'h'];
  return `${rounded(Math.max(seconds / size, 1), 2)} ${unit}`;
}
