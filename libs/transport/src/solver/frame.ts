// Carries a cell's f between the laboratory's rays and the grid in its rest frame. Only the change
// is carried back, so that interpolation does not blur a cell that hardly collides.
import { occupancyAt, xiOf, type Species } from '@ektlab/grids';
import type { CollisionStep, RunOutline } from '../collisions/collisions.js';
import { isEven } from '../rays/rays.js';
import { createAngularInterpolation } from './angular.js';
import { acrossBeam, alongBeam, type Boost, type Momentum } from './boost.js';
import { energyPerOccupancy, type Nodes } from './nodes.js';
import { createResampling } from './radial.js';
import type { RestGrid } from './rest-grid.js';

/** Rings closer to the beam than this sin θ hold too little of their spectra to interpolate from. */
const LEAST_SINE = 0.1;

/** A cell's rest frame, and the grid in it. */
interface CellFrame {
  readonly boost: Boost;
  /** The grid's unit of momentum, in GeV. */
  readonly unit: number;
  readonly grid: RestGrid;
}

/** A cell's f on the grid before and after its collisions. */
interface Change {
  readonly before: Float64Array;
  readonly after: Float64Array;
  /** For each species, the collision times at rest through which detail that the grid lacks decays. */
  readonly collisions: readonly number[];
}

interface FrameChange {
  /** f on the grid, and for each of its rays p at rest over p in the laboratory. */
  toRest(values: Float32Array, frame: CellFrame): { f: Float64Array; dopplers: Float64Array };
  /** Sets `to` to `values` after that change. */
  toLaboratory(values: Float32Array, frame: CellFrame, change: Change, to: Float64Array): void;
}

/** ξ of one species, from its f as [p][ray] to [ray][p]. */
function spectraOf(species: Species, f: Float64Array, momenta: number): Float64Array {
  const rays = f.length / momenta;
  const spectra = new Float64Array(f.length);
  for (let i = 0, node = 0; i < momenta; i++) {
    for (let ray = 0; ray < rays; ray++) spectra[ray * momenta + i] = xiOf(species, f[node++]);
  }
  return spectra;
}

/** `laboratory` has the nodes of the rays, at the time of the step. */
export function createFrameChange(
  { plasma, fan }: RunOutline,
  laboratory: Nodes,
  { rays }: CollisionStep,
): FrameChange {
  const { count, azimuths, x, y, z } = rays;
  const { p, logStep } = laboratory;
  const nodes = p.length / count;
  const ladder = new Float64Array(nodes).map((_, node) => Math.exp(node * logStep));
  const parts = plasma.species.map((species, index) => ({
    species,
    index,
    /** Where its channels start in a cell's values. */
    start: index * p.length,
    energyPerF: energyPerOccupancy(species, laboratory),
    resample: createResampling(species, ladder),
  }));
  const [xi, xiAfter] = [new Float64Array(nodes), new Float64Array(nodes)];
  const spectra: Float64Array[] = [];

  function atRest(boost: Boost, ray: number): Momentum {
    return acrossBeam(boost, 1, alongBeam(boost, 1, [x[ray], y[ray], z[ray], 1]));
  }

  /** The rings to interpolate from, at least two, with their cos θ after the boost along the beam. */
  function usableRings(boost: Boost): { ring: number; cos: number }[] {
    return fan.w
      .map((_, ring) => {
        const [, , along, size] = alongBeam(boost, 1, [0, 0, z[ring * azimuths], 1]);
        return { ring, cos: along / size };
      })
      .sort((a, b) => Math.abs(a.cos) - Math.abs(b.cos))
      .filter(({ cos }, at) => at < 2 || 1 - cos * cos > LEAST_SINE ** 2);
  }

  return {
    toRest(values, { boost, unit, grid }) {
      const { directions } = grid;
      const momenta = grid.p.length;
      const spectrum = new Float64Array(momenta);
      const rings = usableRings(boost);
      const angular = createAngularInterpolation(
        rings.map(({ cos }) => cos),
        azimuths,
        isEven(z),
      );
      for (const { species, index, start, energyPerF, resample } of parts) {
        spectra[index] ??= new Float64Array(momenta * count);
        for (let used = 0; used < rings.length * azimuths; used++) {
          const ray = rings[Math.floor(used / azimuths)].ring * azimuths + (used % azimuths);
          for (let node = 0, at = ray; node < nodes; node++, at += count) {
            xi[node] = xiOf(species, values[start + at] / energyPerF[at]);
          }
          const doppler = atRest(boost, ray)[3];
          resample(xi, grid.p, unit / (doppler * p[ray]), spectrum);
          spectra[index].set(spectrum, used * momenta);
        }
      }
      const f = new Float64Array(parts.length * momenta * directions.length);
      const dopplers = new Float64Array(directions.length);
      for (let ray = 0; ray < directions.length; ray++) {
        const momentum = acrossBeam(boost, -1, [...directions[ray], 1]);
        dopplers[ray] = 1 / alongBeam(boost, -1, momentum)[3];
        angular.aim(momentum[0], momentum[1], momentum[2]);
        for (const { species, index } of parts) {
          angular.read(spectra[index], spectrum);
          for (let i = 0; i < momenta; i++) {
            f[(index * momenta + i) * directions.length + ray] = occupancyAt(species, spectrum[i]);
          }
        }
      }
      return { f, dopplers };
    },

    toLaboratory(values, { boost, unit, grid }, { before, after, collisions }, to) {
      const momenta = grid.p.length;
      const size = momenta * grid.directions.length;
      const spectrum = new Float64Array(momenta);
      const [first, last] = [before, after].map((f) =>
        parts.map(({ species, index }) =>
          spectraOf(species, f.subarray(index * size, (index + 1) * size), momenta),
        ),
      );
      for (let ray = 0; ray < count; ray++) {
        const momentum = atRest(boost, ray);
        const scale = (momentum[3] * p[ray]) / unit;
        grid.angular.aim(momentum[0], momentum[1], momentum[2]);
        for (const { species, index, start, energyPerF } of parts) {
          const kept = Math.exp(-collisions[index] * momentum[3]);
          grid.angular.read(first[index], spectrum);
          grid.resamples[index](spectrum, ladder, scale, xi);
          grid.angular.read(last[index], spectrum);
          grid.resamples[index](spectrum, ladder, scale, xiAfter);
          for (let node = 0, at = ray; node < nodes; node++, at += count) {
            const was = energyPerF[at] * occupancyAt(species, xi[node]);
            const is = energyPerF[at] * occupancyAt(species, xiAfter[node]);
            // The detail shrinks with a node that loses, which keeps the node positive.
            to[start + at] =
              is + (values[start + at] - was) * (is < was ? (kept * is) / was : kept);
          }
        }
      }
    },
  };
}
