// An isotropic table can be read in two ways with no sign in its form: its columns may be swapped,
// and a line of two parameters, such as `64 10`, looks like a row. With angles, either leaves holes.
import { pairs, range, sum } from 'd3-array';
import type { Points } from './points.js';

/** The steps from one value to the next that go against the direction of most. */
function breaksIn(values: readonly number[]): number[] {
  const steps = range(1, values.length);
  const falls = steps.filter((at) => values[at] < values[at - 1]);
  const rises = steps.filter((at) => values[at] > values[at - 1]);
  return falls.length <= rises.length ? falls : rises;
}

/** Whether the values, once sorted, are spaced evenly or geometrically, as momenta tend to be. */
function isRegular(values: Float64Array): boolean {
  const steps = pairs(values.toSorted(), (a, b) => b - a);
  const growth = (steps[steps.length - 1] / steps[0]) ** (1 / (steps.length - 1));
  return steps.every((step, i) => Math.abs(step / (steps[0] * growth ** i) - 1) < 0.1);
}

/** Two unnamed columns are p and f. Refuses them if the second looks more like p than the first. */
function assertMomentumComesFirst(points: Points): void {
  const [p, f] = [points.p, points.f].map((values) => values.filter((_, i) => points.p[i] > 0));
  const rises = (values: Float64Array): boolean => values.every((x, i) => !(x <= values[i - 1]));
  const looksSwapped = isRegular(p) === isRegular(f) ? !rises(p) && rises(f) : isRegular(f);
  if (p.length < 4 || !looksSwapped) return;
  throw points.error(
    0,
    'there is no header, and the second column looks more like p than the first. ' +
      'Add the line "p f" or "f p" above the numbers, or give --columns.',
  );
}

/** Whether the first f is ten times what the next two lead to, or what a thermal 1/p would. */
function startsWithSpike([p0, p1, p2]: number[], [f0, f1, f2]: number[]): boolean {
  const power = Math.max(1, Math.log(f1 / f2) / Math.log(p2 / p1));
  return f0 > 10 * f1 * (p1 / p0) ** power;
}

/** Refuses a row that could as well be parameters. */
function assertNoStrayRow(points: Points): void {
  const { p, f } = points;
  const byMomentum = range(p.length)
    .sort((a, b) => p[a] - p[b] || a - b)
    .filter((row, at, rows) => p[row] > 0 && p[row] !== p[rows[at - 1]]);
  const curve = byMomentum.map((row) => f[row]);
  const refuse = (row: number, sign: string): never => {
    throw points.error(
      row,
      `f is ${f[row]} at p = ${p[row]}, ${sign}. If a line holds parameters, start it with #. ` +
        'If every row is a point, say so by naming the columns with --columns.',
    );
  };

  const lowest = byMomentum.slice(0, 3).map((row) => p[row]);
  if (startsWithSpike(lowest, curve)) refuse(byMomentum[0], 'far above the curve of the next rows');
  if (breaksIn(curve).length === 0) return;

  const energies = byMomentum.map((row) => p[row] ** 4 * f[row]);
  const total = sum(energies);
  const at = energies.findIndex((energy) => energy > total - energy);
  if (curve[at] > curve[at - 1] && !(curve[at - 1] > curve[at - 2])) {
    refuse(byMomentum[at], 'a spike that outweighs all other rows together');
  }

  // Rows in no order at all are taken as they come.
  const inFile = byMomentum.toSorted((a, b) => a - b);
  const momenta = inFile.map((row) => p[row]);
  const [step, ...others] = breaksIn(momenta);
  if (step === undefined || others.length > 0) return;
  const isUpper = breaksIn(momenta.filter((_, row) => row !== step - 1)).length === 0;
  refuse(inFile[isUpper ? step - 1 : step], 'where the rows leave their order in p');
}

/** Refuses an isotropic table that could be read in two ways. `isAssumed` if it has no header. */
export function assertUnambiguous(points: Points, isAssumed: boolean): void {
  if ([points.cosTheta, points.phi].some((angles) => angles.some((x) => x !== angles[0]))) return;
  if (isAssumed) assertMomentumComesFirst(points);
  assertNoStrayRow(points);
}
