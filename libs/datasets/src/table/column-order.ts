import type { Points } from '../state-file/points.js';

/** Whether the values, once sorted, are spaced evenly or geometrically, as momenta tend to be. */
function isRegular(values: Float64Array): boolean {
  const sorted = values.toSorted();
  const steps = sorted.subarray(1).map((value, i) => value - sorted[i]);
  const growth = (steps[steps.length - 1] / steps[0]) ** (1 / (steps.length - 1));
  return steps.every((step, i) => Math.abs(step / (steps[0] * growth ** i) - 1) < 0.1);
}

function isRising(values: Float64Array): boolean {
  return values.every((value, i) => i === 0 || value > values[i - 1]);
}

/** Two unnamed columns are p and f. Refuses them if the second looks more like p than the first. */
export function assertMomentumComesFirst(points: Points): void {
  const { p, f, place } = points;
  if (p.length < 4) return;
  const [first, second] = [isRegular(p), isRegular(f)];
  const looksSwapped = first === second ? !isRising(p) && isRising(f) : second;
  if (looksSwapped) {
    throw points.error(
      place[0],
      'there is no header, and the second column looks more like p than the first. ' +
        'Add the line "p f" or "f p" above the numbers.',
    );
  }
}
