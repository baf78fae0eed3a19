// A line of two parameters, such as `64 10`, has the form of a row of p and f. It shows itself by
// an f that does not fit the momenta next to it, together with its place in the file. With angles
// no such test is needed, since a stray row leaves holes in the lattice.
import type { Points } from '../points/points.js';

/** A run of rows this short, away from its place in an ordered file, may be parameters. */
const LONGEST_STRAY_RUN = 3;
/** The factors by which f may miss its neighbours: out of order, set apart, and anywhere. */
const MISFIT = { outOfOrder: 1.5, setApart: 10, anywhere: 100 };
/** A row with less than this share of the largest p²f and p⁴f changes no moment by much. */
const LEAST_WEIGHT = 0.1;

interface Suspect {
  readonly row: number;
  /** The nearest row that it does not fit. */
  readonly neighbour: number;
  /** Its f over the most that would fit, and the least that would fit over its f. */
  readonly excess: number;
  readonly deficit: number;
}

/** Compares `sorted[at]` with the rows on either side of the run from `from` up to `to`. */
function compare(
  { p, f }: Points,
  sorted: Uint32Array,
  at: number,
  from = at,
  to = at + 1,
): Suspect {
  const [row, below, above] = [sorted[at], sorted[from - 1], sorted[to]];
  const neighbour = below ?? above;
  let other = f[above];
  if (below === undefined || above === undefined) {
    // Past an end, f may level off or go on as a power of p; at high p it may also vanish.
    const next = below === undefined ? sorted[to + 1] : sorted[from - 2];
    const power = Math.log(f[neighbour] / f[next]) / Math.log(p[neighbour] / p[next]);
    const continued = f[neighbour] * (p[row] / p[neighbour]) ** power;
    other = above === undefined && !(power > 0) ? 0 : continued;
  }
  const [least, most] = [Math.min(f[neighbour], other), Math.max(f[neighbour], other)];
  return { row, neighbour, excess: f[row] / most, deficit: least / f[row] };
}

function isMostlyOrdered({ p, count }: Points): boolean {
  const falls = p.reduce((sum, value, i) => sum + Number(value < p[i - 1]), 0);
  return Math.min(falls, count - 1 - falls) <= Math.max(count / 4, 1);
}

/** The rows of short runs that belong elsewhere in the order of p, and do not fit there. */
function misplacedRows(points: Points, sorted: Uint32Array): Suspect[] {
  if (!isMostlyOrdered(points)) return [];
  const suspects: Suspect[] = [];
  for (let from = 0, to = 1; from < sorted.length; from = to++) {
    while (Math.abs(sorted[to] - sorted[to - 1]) === 1) to++;
    if (to - from > Math.min(LONGEST_STRAY_RUN, sorted.length / 3)) continue;
    for (let at = from; at < to; at++) suspects.push(compare(points, sorted, at, from, to));
  }
  return suspects.filter(({ excess, deficit }) => Math.max(excess, deficit) > MISFIT.outOfOrder);
}

/** The rows that stand far above their neighbours, with no rise towards them, and weigh in the moments. */
function spikes(points: Points, sorted: Uint32Array): Suspect[] {
  const { p, f } = points;
  const [soft, hard] = [2, 4].map((power) => {
    const weight = (row: number): number => p[row] ** power * f[row];
    const most = sorted.reduce((largest, row) => Math.max(largest, weight(row)), 0);
    return (row: number): boolean => weight(row) > LEAST_WEIGHT * most;
  });
  const suspects: Suspect[] = [];
  for (const [at, row] of sorted.entries()) {
    const suspect = compare(points, sorted, at);
    const isPeak = f[sorted[at - 2]] < f[sorted[at - 1]] && f[sorted[at + 1]] > f[sorted[at + 2]];
    if (suspect.excess > MISFIT.setApart && !isPeak && (soft(row) || hard(row)))
      suspects.push(suspect);
  }
  return suspects;
}

/** The rows with p above 0 in rising order, each momentum once. */
function byMomentum({ p, count }: Points): Uint32Array {
  return new Uint32Array(count)
    .map((_, row) => row)
    .sort((a, b) => p[a] - p[b] || a - b)
    .filter((row, at, rows) => p[row] > 0 && p[row] !== p[rows[at - 1]]);
}

/** Refuses a row of an isotropic table that is likely no point of f, and notes a doubtful one. */
export function assertNoStrayRow(points: Points): void {
  const { p, f, place, count } = points;
  const sorted = byMomentum(points);
  const describe = ({ row, neighbour }: Suspect): string =>
    `f is ${f[row]} at p = ${p[row]}, far from ${f[neighbour]} at p = ${p[neighbour]} on ` +
    points.describe(neighbour);
  const refuse = (suspect: Suspect, otherwise: string): never => {
    const remedy = `If the line is no point of this state, start it with #. If it is, ${otherwise}`;
    throw points.error(place[suspect.row], `${describe(suspect)}. ${remedy}.`);
  };

  // A row that is too high makes its neighbours look too low, so it is blamed first.
  const [worst] = misplacedRows(points, sorted).sort((a, b) => b.excess - a.excess);
  if (worst) refuse(worst, 'sort the rows by p');

  const isWhole = (row: number): boolean => Number.isInteger(p[row]) && Number.isInteger(f[row]);
  const wholeRows = sorted.filter(isWhole);
  const found = spikes(points, sorted);
  // Parameters come first or last, or are the only whole numbers.
  const setApart = found.find(
    ({ row }) => row === 0 || row === count - 1 || (wholeRows.length === 1 && isWhole(row)),
  );
  if (setApart) refuse(setApart, 'add points around it');

  const doubtful = found.find(({ excess }) => excess > MISFIT.anywhere);
  if (doubtful) {
    const where = `${points.path}, ${points.describe(doubtful.row)}`;
    points.notes.push(`${where}: ${describe(doubtful)}. Check that it is a point of this state.`);
  }
}
