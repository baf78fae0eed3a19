// Until the lattice takes over, a cell's evolution depends only on its τe and its quarks' share. So
// a ladder of uniform plasmas stands for all cells, and each cell is a sum of the rungs around it.
import { energyOf } from '../fields/event.js';
import { rangeOf } from '../fields/statistics.js';
import type { TransportPlan } from '../plan/plan.js';
import { formationTime } from '../formation/onset.js';

/** The rungs' spacing in ln τe, in which Q_s changes by a tenth, and their widest in the quarks' share. */
const STEP = { logEnergy: 0.3, share: 0.125 };
/** A cell below this rung has its shape. It holds 10⁻⁹ of the peak. */
const LOWEST = 70;

export interface Rung {
  /** τe at τ → 0, in GeV/fm². */
  readonly energy: number;
  readonly quarkShare: number;
  /** τ₀ in fm. */
  readonly formed: number;
}

/** The rungs that an event needs. Term i gives `cells[i]` the τe `weights[i]` of the rung `rungOf[i]`. */
interface Ladder {
  readonly rungs: readonly Rung[];
  readonly cells: Int32Array;
  readonly rungOf: Int32Array;
  readonly weights: Float64Array;
}

export function ladderOf({ event, peak, period, layout }: TransportPlan): Ladder {
  const energies = energyOf(event);
  const shares = event.quarkShare?.filter((_, cell) => energies[cell] > 0);
  const { least, peak: most } = rangeOf(shares?.length ? shares : Float64Array.of(0));
  const gaps = Math.ceil((most - least) / STEP.share);
  const shareStep = gaps && (most - least) / gaps;

  const rungs: Rung[] = [];
  const known = new Int32Array((LOWEST + 1) * (gaps + 1)).fill(-1);
  function rungAt(down: number, across: number): number {
    const key = down * (gaps + 1) + across;
    if (known[key] >= 0) return known[key];
    const energy = period.from * peak * Math.exp(-down * STEP.logEnergy);
    const formed = formationTime(layout.pacing, layout.run.plasma, energy, period.from);
    const quarkShare = Math.min(least + across * shareStep, most);
    return (known[key] = rungs.push({ energy, quarkShare, formed }) - 1);
  }

  const size = energies.reduce((count, energy) => count + Number(energy > 0), 0) * (gaps ? 4 : 2);
  const [cells, rungOf, weights] = [
    new Int32Array(size),
    new Int32Array(size),
    new Float64Array(size),
  ];
  let terms = 0;
  for (let cell = 0; cell < energies.length; cell++) {
    if (!(energies[cell] > 0)) continue;
    const down = Math.min(Math.log(peak / energies[cell]) / STEP.logEnergy, LOWEST);
    const across = gaps && Math.min(((event.quarkShare?.[cell] ?? 0) - least) / shareStep, gaps);
    for (let i = Math.floor(down); i <= Math.ceil(down); i++) {
      for (let j = Math.floor(across); j <= Math.ceil(across); j++) {
        const part = (1 - Math.abs(down - i)) * (1 - Math.abs(across - j));
        cells[terms] = cell;
        rungOf[terms] = rungAt(i, j);
        weights[terms++] = part * period.from * energies[cell];
      }
    }
  }
  return { rungs, cells: cells.subarray(0, terms), rungOf, weights };
}

/**
 * The area in fm² that each rung stands for, as [slice][rung]. A cell between two rungs counts as if
 * what is summed went as (τe)², which is about how rates of emission go.
 */
export function areasOf({ event, period }: TransportPlan, ladder: Ladder): Float64Array {
  const { rungs, cells, rungOf, weights } = ladder;
  const { nx, ny, nz = 1, dx, dy } = event.lattice;
  const energies = energyOf(event);
  const areas = new Float64Array(nz * rungs.length);
  cells.forEach((cell, term) => {
    const squared =
      (weights[term] * period.from * energies[cell]) / rungs[rungOf[term]].energy ** 2;
    areas[Math.floor(cell / (nx * ny)) * rungs.length + rungOf[term]] += dx * dy * squared;
  });
  return areas;
}
