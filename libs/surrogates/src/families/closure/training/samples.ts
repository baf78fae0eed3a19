// A labelled cell in its rest frame at T = 1, with the weights that loss.ts gives to its errors.
// Each counts relative to the cell's own rates, which are far below the linear ones in a dilute event.
import { dot, type Random } from '@ektlab/base';
import { joined } from '@ektlab/networks';
import { sum } from 'd3-array';
import { inverse } from 'ml-matrix';
import { EQUATOR, ONSET, Y11, Y20, Y21, Y22 } from '../../../../assembly/closure/constants.js';
import {
  DIPOLE_X,
  DIPOLE_Y,
  DIPOLE_Z,
  DOPPLER,
  ENERGY,
  WEIGHT,
} from '../../../../assembly/closure/layout.js';
import type { CellRays, LabelledCell } from '../cell/cell.js';
import { POWERS, thermalShares } from '../cell/channels.js';
import { closureViscosity, fastestRate, outputRates, type LinearClosure } from '../cell/closure.js';
import type { ClosureCore } from '../cell/core.js';
import type { Coverage } from '../cell/graph-basis.js';
import { couplingTable } from '../cell/graph.js';
import { probesOf } from './probes.js';

/** Nearer to equilibrium the networks have next to no say. */
const LEAST_SAY = 0.02;
/** A cell's rates count as no smaller than those of such a departure from equilibrium. */
const FAINTEST = 0.05;
/**
 * Flow begins as a faint azimuthal ripple on a state that is far from isotropic, and is measured
 * against its own size, down to this share of the whole quadrupole. The solver's noise in it grows
 * as a cell narrows.
 */
const FAINTEST_RIPPLE = { least: 0.1, perNarrowness: 0.012 };
/** How much an error counts in the number, the energy and p². */
const MOMENT_WEIGHTS = [2, 1, 0.5];
/** A ray with less than this share of a moment's mean must have its rate right in absolute terms. */
const FAINT_RAY = 0.1;
/** A cell of rings is cheap, and stands for much of a run. A precise label says more than a usual one. */
const VISITS = { rings: 2, precise: 4 };

/** What training needs of the linear rates at one λ. */
export interface Coupling {
  readonly closure: LinearClosure;
  readonly table: Float32Array;
  /** The fastest of the slow rates, and that of shear. */
  readonly rate: number;
  readonly shear: number;
  /** From rates to the shifts of the moments that they would cause, each times its weight. */
  readonly toShifts: number[][];
}

export function couplingOf(closure: LinearClosure & { readonly lambda: number }): Coupling {
  const shares = thermalShares(closure.plasma);
  const toShifts = inverse(outputRates(closure))
    .to2DArray()
    .map((row, at) =>
      row.map((x) => x * MOMENT_WEIGHTS[at % POWERS.length] * Math.sqrt(shares[at])),
    );
  return {
    closure,
    table: couplingTable(closure),
    rate: fastestRate(closure),
    shear: 1 / (5 * closureViscosity(closure)),
    toShifts,
  };
}

export interface Sample {
  readonly coverage: Coverage;
  readonly table: Float32Array;
  /** As [row][ray] with the probes first, and then as one list, in the orders of loss.ts. */
  readonly onRays: Float32Array;
  readonly ofCell: Float32Array;
  readonly rays: number;
  /** Its distance from equilibrium while that is small, and at most 1. */
  readonly reach: number;
  /** How often an epoch takes it. */
  readonly visits: number;
}

/** One for each channel. */
type Rows = Float32Array[];

function combined(factors: readonly number[], rows: Rows): Float32Array {
  const result = new Float32Array(rows[0].length);
  rows.forEach((row, k) => {
    for (let at = 0; at < row.length; at++) result[at] += factors[k] * row[at];
  });
  return result;
}

function coverageOf({ x, y, z }: CellRays): Coverage {
  if (Array.from(z).some((cos) => cos < -EQUATOR)) return 'whole';
  return [x, y].every((axis) => Array.from(axis).every((part) => part === 0)) ? 'rings' : 'half';
}

/** The harmonics with l = 2 times `weight`: m = 0, then the two with m = 2, and the two with m = 1. */
function quadrupoles(
  { x, y, z }: Omit<CellRays, 'share'>,
  weight: Float32Array,
  coverage: Coverage,
): Rows {
  const odd = coverage === 'whole' ? Y21 : 0;
  return [
    weight.map((w, at) => w * Y20 * (3 * z[at] ** 2 - 1)),
    weight.map((w, at) => w * Y22 * (x[at] ** 2 - y[at] ** 2)),
    weight.map((w, at) => w * Y22 * 2 * x[at] * y[at]),
    weight.map((w, at) => w * odd * x[at] * z[at]),
    weight.map((w, at) => w * odd * y[at] * z[at]),
  ];
}

function meanSquare(weights: Float32Array, values: Float32Array): number {
  return dot(
    weights,
    values.map((value) => value * value),
  );
}

function power(tests: Rows, values: Float32Array): number {
  return sum(tests, (test) => dot(test, values) ** 2);
}

/**
 * For the squared errors of single rays. Each channel is held to its own rates, however few the quarks
 * are. The faint flanks of a narrow state count most, since they would otherwise turn negative.
 */
function rayWeightsOf(share: Float32Array, moments: Rows, rates: Rows, slowest: number): Rows {
  const sizes = rates.map((row) => dot(share, row.map(Math.abs)));
  return moments.map((row, channel) => {
    const size = sizes[channel] + sizes[channel - (channel % POWERS.length) + ENERGY] + slowest;
    const mean = dot(share, row) || 1;
    return share.map((each, at) => {
      const own = row[at] / mean;
      return each / (size ** 2 * (own + FAINT_RAY) * (own + 1));
    });
  });
}

/** Nothing for a cell that has nothing to teach. */
export function sampleOf(
  core: ClosureCore,
  { closure, table, rate, shear, toShifts }: Coupling,
  cell: LabelledCell,
  random: Random,
): Sample | undefined {
  const { rays } = cell;
  core.setRays(rays);
  if (!core.load(cell.moments)) return undefined;
  const coverage = coverageOf(rays);
  const [temperature, doppler, share] = [core.temperature(), core.read(DOPPLER), core.read(WEIGHT)];
  const [x, y] = [DIPOLE_X, DIPOLE_Y].map((row) => core.read(row).map((part) => part / Y11));
  const z =
    coverage === 'whole'
      ? core.read(DIPOLE_Z).map((part) => part / Y11)
      : doppler.map((d, at) => rays.z[at] / d);
  const ratio = doppler.map((d) => d / temperature);
  const scales = [ratio.map((r) => r * r * r)];
  for (let n = 1; n < POWERS.length; n++) scales.push(scales[n - 1].map((s, at) => s * ratio[at]));
  const atRest = (values: Float32Array): Rows =>
    toShifts.map((_, channel) =>
      scales[channel % POWERS.length].map((s, at) => s * values[channel * share.length + at]),
    );
  const moments = atRest(cell.moments);
  const rates = atRest(cell.rates).map((row) =>
    row.map((value, at) => value / (doppler[at] * temperature)),
  );

  const excess = moments.map((row) => row.map((value) => value - 1));
  const distance2 = sum(excess, (row) => meanSquare(share, row)) / excess.length;
  const say = distance2 / (ONSET + distance2);
  if (!(say > LEAST_SAY)) return undefined;
  const faintest = FAINTEST / (1 + Math.sqrt(distance2));
  const energyShares = thermalShares(closure.plasma).map((each, at) =>
    at % POWERS.length === ENERGY ? each : 0,
  );
  const [energy, gain] = [excess, rates].map((rows) => combined(energyShares, rows));

  const low = [share, ...quadrupoles({ x, y, z }, share, coverage)];
  const shifts = toShifts.map((factors) => combined(factors, rates));
  const size = Math.sqrt(sum(shifts, (row) => power(low, row)) + faintest ** 2);
  const rayWeights = rayWeightsOf(share, moments, rates, faintest * rate);

  // An event feels the rates of the laboratory's stress.
  const stress = quadrupoles(
    rays,
    share.map((each, at) => each / doppler[at]),
    coverage,
  );
  const whole = power(stress, energy) + faintest ** 2;
  const stressRate = Math.sqrt(power(stress, gain) + ((faintest * rate) / 2) ** 2);
  const { least, perNarrowness } = FAINTEST_RIPPLE;
  const noise = least + (perNarrowness * core.describe().narrowness) / (cell.effort ?? 1) ** 0.8;
  const emphasis = 1 / Math.min(power(stress.slice(1, 3), energy) / whole + noise ** 2, 1);
  const tests = stress.map((row) => row.map((value) => value / stressRate));

  const pace = Math.sqrt((power(stress, gain) / shear ** 2 + faintest ** 2) / whole);
  const reach = Math.sqrt(distance2 / (1 + distance2));
  const probes = probesOf(
    moments,
    share.map((each, at) => each * Math.max(energy[at] + 1, 0)),
    { rate: Math.min(pace, 1) * shear, reach },
    random,
  );
  const none = probes.rays.map(() => 0);
  return {
    coverage,
    reach,
    table,
    onRays: joined([
      ...moments.flatMap((row, channel) => [probes.moments[channel], row]),
      ...[x, y, z].flatMap((row) => [probes.rays.map((ray) => row[ray]), row]),
      ...[share, ...rates, ...rayWeights, ...tests].flatMap((row) => [none, row]),
    ]),
    ofCell: Float32Array.of(
      core.trust(),
      emphasis,
      Math.log(pace),
      1 / shear,
      ...toShifts.flat().map((each) => each / size),
      ...[probes.energyTest, probes.shapeTest].flat(2),
    ),
    visits: coverage === 'rings' ? VISITS.rings : cell.effort ? VISITS.precise : 1,
    rays: none.length + share.length,
  };
}
