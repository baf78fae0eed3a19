// What `set table` writes: a comment that names the axes, and a flag at the end of each row.
import { lineError, type Line } from '@ektlab/io';
import type { ColumnCells } from '../points/columns.js';

const AXES = /^# x y( z)?( \w+)* type\s*$/;
const SEVERAL_PLOTS = /^# (?:Curve|Surface) \d+ of ([2-9]|\d{2,})\b/;

/** In range, out of range or undefined. */
export function isGnuplotFlag(cell: string): boolean {
  return cell === 'i' || cell === 'o' || cell === 'u';
}

/** A curve is f(p), with or without error bars, and a surface is f(p, cos θ). */
export function gnuplotColumns(above: readonly Line[]): ColumnCells | undefined {
  const axes = AXES.exec(above.at(-1)?.text ?? '');
  if (!axes) return undefined;
  return axes[1] ? { p: 0, cos_theta: 1, f: 2 } : { p: 0, f: 1 };
}

export function assertOnePlot(path: string, above: readonly Line[]): void {
  for (const line of above) {
    const count = SEVERAL_PLOTS.exec(line.text)?.[1];
    if (count) throw lineError(path, line, `the file holds ${count} plots. Plot f alone.`);
  }
}
