// The starts of the closure's evolutions, on grids that resolve them, with their times.
import { createRandom, withDigits } from '@ektlab/base';
import type { DataDomain } from '@ektlab/datasets';
import { createExpansionGrid } from '@ektlab/evolution';
import { sampleOnGrid, type Grid } from '@ektlab/grids';
import { roughViscosity } from '@ektlab/transport';
import type { OwnStart } from '../../../family/own-data.js';
import { drawSpectrum, logUniform, type SpectrumRanges } from './spectra.js';

interface Ranges extends SpectrumRanges {
  /** τ₀T of an expanding plasma, at λ = 10. */
  readonly firstTime: readonly [number, number];
  /** The share of the expansions that are followed into hydrodynamics. */
  readonly longShare: number;
}

/** A network is least sure at the rim of its data, so the data reaches past what it is meant for. */
const RANGES = {
  data: { squeeze: [1, 12], occupancy: [0.55, 1.8], firstTime: [0.15, 2.5], longShare: 0.2 },
  use: { squeeze: [1, 10], occupancy: [0.7, 1.4], firstTime: [0.25, 2], longShare: 0.6 },
} as const satisfies Record<string, Ranges>;

/** In units of η/sT: the first snapshot after the start, and the last. */
const FIRST_SNAPSHOT = 0.03;
const LAST_SNAPSHOT = { box: 12, short: 12, long: 70 };
const LATE_TIME = 90;

export interface Drawing {
  readonly domain: DataDomain;
  readonly purpose: keyof typeof RANGES;
  readonly snapshots: number;
}

/** Every third start is in a box, and every ninth has no axial symmetry, which costs ten times more. */
export function drawStart({ domain, purpose, snapshots }: Drawing, index: number): OwnStart {
  const { lambda } = domain.physics;
  const { shape, pmin, pmax } = domain.grid;
  const ranges = RANGES[purpose];
  const random = createRandom(domain.seed, 'start', purpose, index);
  const azimuthal = index % 9 === 4 && shape[2] > 1;
  const { name, distribution, symmetry } = drawSpectrum(random, ranges, { lambda, azimuthal });

  const viscosity = roughViscosity(lambda);
  const slowness = viscosity / roughViscosity(10);
  const [least, most] = ranges.firstTime;
  const expansion = index % 3 !== 1;
  const from = expansion ? logUniform(random, [least * Math.sqrt(slowness), most * slowness]) : 0;
  const length = !expansion ? 'box' : random.uniform() < ranges.longShare ? 'long' : 'short';
  const offset = random.uniform(0.2, 1);
  const later = Array.from({ length: snapshots }, (_, k) => {
    // Less dense in ln t at the start, where little happens in each e-fold.
    const place = ((k + offset) / snapshots) ** 0.7;
    return from + viscosity * FIRST_SNAPSHOT * (LAST_SNAPSHOT[length] / FIRST_SNAPSHOT) ** place;
  });
  const times = [from, ...later];

  // A state in a box is never narrower than at first, like one whose expansion is over at once.
  const outline = { distribution, symmetry, lambda, pmin, pmax, temperature: 1 };
  const gridOf = (wanted?: number[]): Grid =>
    createExpansionGrid({ ...outline, times: from ? times : [1e9], shape: wanted });
  const polar = Math.min(gridOf().shape[1], shape[1] | 1);
  const grid = gridOf([shape[0], polar, azimuthal ? shape[2] : 1]);
  return {
    name: `${name}, ${expansion ? `expanding from τT = ${withDigits(from, 2)}` : 'in a box'}`,
    grid,
    f: sampleOnGrid(grid, distribution),
    times,
    expansion,
    lateTime: viscosity * LATE_TIME,
  };
}
