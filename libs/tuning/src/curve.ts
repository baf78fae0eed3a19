// A stopper looks at every trial's reports after each new one. So they are kept in order of step,
// with the best so far, and a report costs a bisection where a pass over them all would be quadratic.
import { bisectRight, sort } from 'd3-array';
import { lossOf, type Direction, type FrozenTrial } from './frozen-trial.js';

type Reports = FrozenTrial['intermediate'];

class Curve {
  readonly #reports: Reports;
  readonly #steps: number[];
  /** The lowest loss up to each step, as far as it has been asked for. */
  readonly #best: Record<Direction, number[]> = { minimize: [], maximize: [] };

  constructor(reports: Reports) {
    this.#reports = reports;
    this.#steps = sort(Object.keys(reports).map(Number));
  }

  /** The last step reported up to and including `step`, or −1. */
  lastStep(step = Infinity): number {
    return this.#steps[bisectRight(this.#steps, step) - 1] ?? -1;
  }

  /** The lowest loss reported up to and including `step`. */
  bestLossUntil(step: number, direction: Direction): number {
    const [best, count] = [this.#best[direction], bisectRight(this.#steps, step)];
    while (best.length < count) {
      const loss = lossOf(this.#reports[this.#steps[best.length]], direction);
      best.push(Math.min(best.at(-1) ?? Infinity, loss));
    }
    return best[count - 1] ?? Infinity;
  }

  /** Writes a report into the trial's record, in place of any earlier one of that step. */
  add(step: number, value: number | null): void {
    const at = bisectRight(this.#steps, step - 1);
    if (this.#steps[at] !== step) this.#steps.splice(at, 0, step);
    this.#reports[step] = value;
    for (const best of Object.values(this.#best)) best.length = Math.min(best.length, at);
  }
}

const kept = new WeakMap<Reports, Curve>();

/** For a study's own record, whose reports change only through the curve. */
export function keepCurve({ intermediate }: FrozenTrial): void {
  kept.set(intermediate, new Curve(intermediate));
}

export function curveOf({ intermediate }: FrozenTrial): Curve {
  return kept.get(intermediate) ?? new Curve(intermediate);
}
