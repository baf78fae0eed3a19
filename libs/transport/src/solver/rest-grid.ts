import { createGrid, flavoursOf, occupancyAt, type Plasma, type Species } from '@ektlab/grids';
import { createCellSolver, type CellSolver, type Physics } from '@ektlab/kernels';
import { azimuthOf, isEven, type RayFan } from '../rays/rays.js';
import { createAngularInterpolation, type AngularInterpolation } from './angular.js';
import { createResampling, type Resample } from './radial.js';

/** The solver's grid in a cell's rest frame, in the cell's unit of momentum. */
export interface RestGrid {
  readonly plasma: Plasma;
  readonly p: Float64Array;
  /** The unit vector of each ray. The azimuths are those of the laboratory's rays. */
  readonly directions: readonly (readonly [x: number, y: number, z: number])[];
  readonly solver: CellSolver;
  readonly angular: AngularInterpolation;
  /** For each species. */
  readonly resamples: readonly Resample[];
}

export interface RestGridOptions {
  readonly physics: Physics;
  /** Elastic scatterings in one evaluation. */
  readonly events: number;
  readonly momenta: number;
  /** The intervals in cos θ from the equator to the pole, for a state that is nearly isotropic. */
  readonly polars: number;
}

/** The cutoffs and the knee of a homogeneous expansion. Soft partners count in making quarks. */
const MOMENTA = { pmax: 15, knee: 0.7 };
const PMIN = { gluons: 0.05, withQuarks: 0.02 };
const MOST_FOCUS = 6;

/**
 * How strongly the nodes crowd to the equator, for a state with this P_L/e. It rises early, since
 * hard gluons stay in a narrow band long after soft ones have raised P_L.
 */
export function focusFor(plOverE: number): number {
  return Math.min(Math.round(2.2 * Math.sqrt(Math.max(-Math.log(3 * plOverE), 0))), MOST_FOCUS);
}

export async function createRestGrid(
  { physics, events, momenta, polars }: RestGridOptions,
  plasma: Plasma,
  { azimuths, w }: RayFan,
  focus: number,
): Promise<RestGrid> {
  const intervals = Math.round(polars * (1 + focus / 6));
  const shape = [momenta, 2 * intervals + 1, azimuths];
  const nf = flavoursOf(plasma);
  const pmin = nf > 0 ? PMIN.withQuarks : PMIN.gluons;
  const grid = createGrid({ shape, pmin, ...MOMENTA, equatorFocus: focus, nf });
  const squeeze = 1.2 * Math.exp(0.7 * focus);
  const typical = (p: number, cos: number, _phi: number, species: Species): number =>
    occupancyAt(species, (p * Math.hypot(1, squeeze * cos)) / squeeze ** 0.25 / 1.1);
  const even = isEven(w);
  const cosTheta = grid.nodes.cosTheta.slice(even ? intervals : 0);
  return {
    plasma,
    p: grid.p,
    directions: cosTheta.flatMap((cos) =>
      Array.from({ length: azimuths }, (_, k) => {
        const [x, y] = azimuthOf(k, azimuths);
        const sin = Math.sqrt(1 - cos * cos);
        return [sin * x, sin * y, cos] as const;
      }),
    ),
    solver: await createCellSolver({ grid, isEven: even, physics, scatterings: events, typical }),
    angular: createAngularInterpolation(cosTheta, azimuths, even),
    resamples: plasma.species.map((species) => createResampling(species, grid.p)),
  };
}
