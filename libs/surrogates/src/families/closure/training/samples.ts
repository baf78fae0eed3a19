// A labelled cell in its rest frame at T = 1, with the weights that loss.ts gives to its errors.
// Each counts relative to the cell's own rates, which are far below the linear ones in a dilute event.
import { dot, type Random } from '@ektlab/base';
import { joined } from '@ektlab/networks';
import { range, sum } from 'd3-array';
import { inverse } from 'ml-matrix';
import {
  BACKGROUND,
  EQUATOR,
  ONSET,
  Y11,
  Y20,
  Y21,
  Y22,
} from '../../../../assembly/closure/constants.js';
import {
  DIPOLE_X,
  DIPOLE_Y,
  DIPOLE_Z,
  DOPPLER,
  ENERGY,
  FINE,
  WEIGHT,
} from '../../../../assembly/closure/layout.js';
import type { CellRays, LabelledCell } from '../cell/cell.js';
import { POWERS, thermalShares } from '../cell/channels.js';
import { fastestRate, outputRates, type LinearClosure } from '../cell/closure.js';
import type { ClosureCore } from '../cell/core.js';
import type { Coverage } from '../cell/graph-basis.js';
import { couplingTable } from '../cell/graph.js';

/** Nearer to equilibrium the networks have next to no say. */
const LEAST_SAY = 0.02;
/** A cell's rates count as no smaller than those of such a departure from equilibrium. */
const FAINTEST = 0.05;
/**
 * Flow begins as a faint azimuthal ripple on a state that is far from isotropic, and is measured
 * against its own size, down to this share of the whole quadrupole.
 */
const FAINTEST_RIPPLE = 0.1;
/** How much an error counts in the number, the energy and p². */
const MOMENT_WEIGHTS = [1, 1, 0.5];
/** The largest noise in the logarithms of a rough ray's energy, hardness and width. */
const ROUGHNESS = [0.4, 0.16, 0.06];
/** How much faster than by the linear rates that noise decays, in units of the fastest slow rate. */
const SMOOTHING = 0.7;

/** What training needs of the linear rates at one λ. */
export interface Coupling {
  readonly closure: LinearClosure;
  readonly table: Float32Array;
  readonly rate: number;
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
  return { closure, table: couplingTable(closure), rate: fastestRate(closure), toShifts };
}

export interface Sample {
  readonly coverage: Coverage;
  readonly table: Float32Array;
  /** As [row][ray], and then as one list, in the orders of loss.ts. */
  readonly onRays: Float32Array;
  readonly ofCell: Float32Array;
  readonly rays: number;
  readonly isRough: boolean;
}

type Rows = Float32Array[];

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

function combined(factors: readonly number[], rows: Rows): Float32Array {
  const result = new Float32Array(rows[0].length);
  rows.forEach((row, k) => {
    for (let at = 0; at < row.length; at++) result[at] += factors[k] * row[at];
  });
  return result;
}

function power(tests: Rows, values: Float32Array): number {
  return sum(tests, (test) => dot(test, values) ** 2);
}

/** The moments with noise on each ray. The species of a ray share that of its energy. */
function roughened(moments: Rows, size: number, random: Random): Rows {
  const noise = (most: number): Float32Array => moments[0].map(() => most * size * random.normal());
  const energy = noise(ROUGHNESS[0]);
  return range(0, moments.length, POWERS.length).flatMap((first) => {
    const [hardness, width] = ROUGHNESS.slice(1).map(noise);
    const own = noise(moments.length > POWERS.length ? ROUGHNESS[1] : 0);
    return POWERS.map((_, n) =>
      moments[first + n].map((value, at) => {
        const fromEnergy = n - ENERGY;
        return (
          value *
          Math.exp(energy[at] + own[at] + fromEnergy * hardness[at] + fromEnergy ** 2 * width[at])
        );
      }),
    );
  });
}

/**
 * Nothing for a cell that has nothing to teach. With `roughening`, each ray gets noise of its own,
 * which is to decay. Without such samples, the network mimics diffusion by feeding the rays that
 * have a middling G, and an evolution breaks up into fronts.
 */
export function sampleOf(
  core: ClosureCore,
  { closure, table, rate, toShifts }: Coupling,
  cell: LabelledCell,
  roughening?: Random,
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
  let moments = atRest(cell.moments);
  let rates: Rows = atRest(cell.rates).map((row) =>
    row.map((value, at) => value / (doppler[at] * temperature)),
  );

  const excess = moments.map((row) => row.map((value) => value - 1));
  const distance2 =
    sum(excess, (row) =>
      dot(
        share,
        row.map((value) => value * value),
      ),
    ) / excess.length;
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
  const perEnergy = share.map((each, at) => each / (energy[at] + 1 + BACKGROUND));
  const onRays = sum(shifts, (row) =>
    dot(
      perEnergy,
      row.map((value) => value * value),
    ),
  );
  const rayWeight = perEnergy.map((each) => (each * size ** 2) / (onRays + size ** 2));

  // An event feels the rates of the laboratory's stress.
  const stress = quadrupoles(
    rays,
    share.map((each, at) => each / doppler[at]),
    coverage,
  );
  const whole = power(stress, energy) + faintest ** 2;
  const stressRate = Math.sqrt(power(stress, gain) + ((faintest * rate) / 2) ** 2);
  const ripple = Math.sqrt(power(stress.slice(1, 3), energy) / whole + FAINTEST_RIPPLE ** 2);
  const tests = stress.map((row, at) =>
    row.map((value) => value / (stressRate * (at === 1 || at === 2 ? ripple : 1))),
  );

  if (roughening) {
    const rough = roughened(moments, Math.sqrt(say) * roughening.uniform(0.3, 1), roughening);
    const noise = rough.map((row, channel) => row.map((value, at) => value - moments[channel][at]));
    const pace = Math.min((2 * stressRate) / (Math.sqrt(whole) * rate), 1);
    rates = rates.map((row, to) => {
      const decay = noise.map(
        (_, from) =>
          closure.linear[FINE][to * noise.length + from] +
          (from === to ? SMOOTHING * rate * say : 0),
      );
      return combined([1, -pace], [row, combined(decay, noise)]);
    });
    moments = rough;
  }
  return {
    coverage,
    table,
    onRays: joined([...moments, ...rates, x, y, z, share, rayWeight, ...tests]),
    ofCell: Float32Array.of(
      core.trust(),
      Number(!roughening),
      ...toShifts.flat().map((each) => each / size),
    ),
    rays: share.length,
    isRough: Boolean(roughening),
  };
}
