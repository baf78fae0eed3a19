// The starts of the closure's evolutions, on grids that resolve them, with their times.
import { createRandom, withDigits } from '@ektlab/base';
import type { DataDomain } from '@ektlab/datasets';
import { createExpansionGrid } from '@ektlab/evolution';
import { plasmaOf, sampleOnGrid, type Grid } from '@ektlab/grids';
import { roughViscosity } from '@ektlab/transport';
import type { OwnStart } from '../../../family/own-data.js';
import { drawSpectrum, logUniform, type SpectrumRanges } from './spectra.js';

interface Ranges extends SpectrumRanges {
  /** τ₀T of an expanding plasma, for gluons at λ = 10. */
  readonly firstTime: readonly [number, number];
  /** The share of the expansions that are followed into hydrodynamics. */
  readonly longShare: number;
}

/**
 * A network is least sure at the rim of its data, so the data reaches past what it is meant for.
 * An extreme start is flat, overoccupied or nearly free, as the dilute cells of an event are.
 */
const RANGES = {
  data: {
    extremeShare: 0.4,
    usual: {
      squeeze: [1, 12],
      occupancy: [0.55, 1.8],
      thermalShare: 0.25,
      firstTime: [0.15, 2.5],
      longShare: 0.2,
    },
    extreme: {
      squeeze: [6, 60],
      occupancy: [0.7, 4],
      thermalShare: 0,
      firstTime: [0.012, 0.8],
      longShare: 0.15,
    },
  },
  use: {
    extremeShare: 0.3,
    usual: {
      squeeze: [1, 10],
      occupancy: [0.7, 1.4],
      thermalShare: 0.25,
      firstTime: [0.25, 2],
      longShare: 0.6,
    },
    extreme: {
      squeeze: [5, 30],
      occupancy: [0.8, 2.5],
      thermalShare: 0,
      firstTime: [0.03, 0.5],
      longShare: 0.3,
    },
  },
} as const satisfies Record<string, { extremeShare: number; usual: Ranges; extreme: Ranges }>;

/**
 * In units of η/sT: the first snapshot after the start, and the last. Before the first, the soft modes
 * settle at rates that three moments do not tell, and networks that try to learn those become stiff.
 */
const FIRST_SNAPSHOT = 0.03;
const LAST_SNAPSHOT = { box: 12, short: 12, long: 70 };
const LATE_TIME = 90;
/** For an extreme start that unit is at most this many τ₀, so that it is seen while it is dilute. */
const EXTREME_UNIT = 6;

export interface Drawing {
  readonly domain: DataDomain;
  readonly purpose: keyof typeof RANGES;
  readonly snapshots: number;
}

/** A start at the domain's λ. Every third is in a box, and a few have no axial symmetry, which costs ten times more. */
export function drawStart({ domain, purpose, snapshots }: Drawing, index: number): OwnStart {
  const { lambda } = domain.physics;
  const { shape, pmin, pmax, nf } = domain.grid;
  const plasma = plasmaOf(nf ?? 0);
  // Workspaces keep the solver's results for held-out starts by their index, so those of one λ must stay.
  const mayBeExtreme = purpose !== 'use' || domain.couplings !== undefined;
  const isExtreme =
    mayBeExtreme &&
    createRandom(domain.seed, 'extreme', purpose, index).uniform() < RANGES[purpose].extremeShare;
  const ranges: Ranges = RANGES[purpose][isExtreme ? 'extreme' : 'usual'];
  const random = createRandom(domain.seed, 'start', purpose, index);
  const azimuthal = index % (purpose === 'data' ? 36 : 9) === 4 && shape[2] > 1;
  const { name, distribution, symmetry } = drawSpectrum(random, ranges, {
    lambda,
    plasma,
    azimuthal,
  });

  const viscosity = roughViscosity(lambda, plasma);
  const slowness = viscosity / roughViscosity(10);
  const [least, most] = ranges.firstTime;
  const expansion = index % 3 !== 1;
  const earliest = least * (isExtreme ? slowness : Math.sqrt(slowness));
  const from = expansion ? logUniform(random, [earliest, most * slowness]) : 0;
  const unit = isExtreme && expansion ? Math.min(viscosity, EXTREME_UNIT * from) : viscosity;
  const length = !expansion ? 'box' : random.uniform() < ranges.longShare ? 'long' : 'short';
  const [first, last] = [FIRST_SNAPSHOT, LAST_SNAPSHOT[length]];
  const offset = random.uniform(0.2, 1);
  const later = Array.from({ length: snapshots }, (_, k) => {
    // Less dense in ln t at the start, where little happens in each e-fold.
    const place = ((k + offset) / snapshots) ** 0.7;
    return from + unit * first * (last / first) ** place;
  });
  const times = [from, ...later];

  // A state in a box is never narrower than at first, like one whose expansion is over at once.
  const outline = { distribution, symmetry, lambda, pmin, pmax, nf, temperature: 1 };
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
