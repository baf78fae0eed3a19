// Carries a cell's f between the laboratory's rays and the grid in its rest frame. Only the change
// is carried back, so that interpolation does not blur a cell that hardly collides.
import { occupancyAt, xiOf, type Species } from '@ektlab/grids';
import type { CollisionStep, RunOutline } from '../collisions/collisions.js';
import type { Flow } from '../fields/landau.js';
import { energyPerMoment } from '../fields/units.js';
import { createAngularInterpolation } from './angular.js';
import { nodeMomenta } from './nodes.js';
import { createResampling } from './radial.js';
import type { RestGrid } from './rest-grid.js';

/** Rings closer to the beam than this sin θ hold too little of their spectra to interpolate from. */
const LEAST_SINE = 0.1;

/** A cell's rest frame, and the grid in it. */
interface CellFrame {
  readonly flow: Flow;
  /** The grid's unit of momentum, in GeV. */
  readonly unit: number;
  readonly grid: RestGrid;
}

interface FrameChange {
  /** The momenta of the laboratory's nodes, as [node][ray]. */
  readonly p: Float64Array;
  /** f on the grid, and for each of its rays p at rest over p in the laboratory. */
  toRest(values: Float32Array, frame: CellFrame): { f: Float64Array; dopplers: Float64Array };
  /**
   * Sets `to` to `values` after f has gone from `before` to `after`. Detail that the grid could not
   * hold decays through `collisions` collision times at rest.
   */
  toLaboratory(
    values: Float32Array,
    frame: CellFrame,
    change: { before: Float64Array; after: Float64Array; collisions: number },
    to: Float64Array,
  ): void;
}

/** The momentum (x, y, z) of a unit vector in the frame that moves with `sign` × u, and its size. */
function boosted({ ut, ux, uy }: Flow, sign: number, x: number, y: number, z: number): number[] {
  const along = sign * (ux * x + uy * y);
  const shift = sign * (along / (ut + 1) - 1);
  return [x + shift * ux, y + shift * uy, z, ut - along];
}

export function createFrameChange(
  run: RunOutline,
  species: Species,
  nodes: number,
  { rays, time }: CollisionStep,
): FrameChange {
  const { count, azimuths, x, y, z } = rays;
  const { p, logStep } = nodeMomenta(run, nodes, time);
  const energyPerF = p.map((each) => energyPerMoment(species) * logStep * each ** 4);
  const ladder = new Float64Array(nodes).map((_, node) => Math.exp(node * logStep));
  const resample = createResampling(species, ladder);
  const cosTheta = run.fan.w
    .map((_, ring) => z[ring * azimuths])
    .filter((cos, ring) => ring < 2 || 1 - cos * cos > LEAST_SINE ** 2);
  const angular = createAngularInterpolation(cosTheta, azimuths);
  const [xi, xiAfter] = [new Float64Array(nodes), new Float64Array(nodes)];
  let spectra = new Float64Array(0);

  function spectraOf(f: Float64Array, momenta: number): Float64Array {
    const gridRays = f.length / momenta;
    const result = new Float64Array(f.length);
    for (let i = 0, node = 0; i < momenta; i++) {
      for (let ray = 0; ray < gridRays; ray++) result[ray * momenta + i] = xiOf(species, f[node++]);
    }
    return result;
  }

  return {
    p,
    toRest(values, { flow, unit, grid }) {
      const { directions } = grid;
      const momenta = grid.p.length;
      const spectrum = new Float64Array(momenta);
      if (spectra.length === 0) spectra = new Float64Array(momenta * cosTheta.length * azimuths);
      for (let ray = 0; ray < cosTheta.length * azimuths; ray++) {
        for (let node = 0, at = ray; node < nodes; node++, at += count) {
          xi[node] = xiOf(species, values[at] / energyPerF[at]);
        }
        const doppler = flow.ut - flow.ux * x[ray] - flow.uy * y[ray];
        resample(xi, grid.p, unit / (doppler * p[ray]), spectrum);
        spectra.set(spectrum, ray * momenta);
      }
      const f = new Float64Array(momenta * directions.length);
      const dopplers = new Float64Array(directions.length);
      for (let ray = 0; ray < directions.length; ray++) {
        const momentum = boosted(flow, -1, ...directions[ray]);
        dopplers[ray] = 1 / momentum[3];
        angular.aim(momentum[0], momentum[1], momentum[2]);
        angular.read(spectra, spectrum);
        for (let i = 0; i < momenta; i++)
          f[i * directions.length + ray] = occupancyAt(species, spectrum[i]);
      }
      return { f, dopplers };
    },

    toLaboratory(values, { flow, unit, grid }, { before, after, collisions }, to) {
      const momenta = grid.p.length;
      const spectrum = new Float64Array(momenta);
      const [first, last] = [before, after].map((f) => spectraOf(f, momenta));
      for (let ray = 0; ray < count; ray++) {
        const momentum = boosted(flow, 1, x[ray], y[ray], z[ray]);
        const scale = (momentum[3] * p[ray]) / unit;
        const kept = Math.exp(-collisions * momentum[3]);
        grid.angular.aim(momentum[0], momentum[1], momentum[2]);
        grid.angular.read(first, spectrum);
        grid.resample(spectrum, ladder, scale, xi);
        grid.angular.read(last, spectrum);
        grid.resample(spectrum, ladder, scale, xiAfter);
        for (let node = 0, at = ray; node < nodes; node++, at += count) {
          const was = energyPerF[at] * occupancyAt(species, xi[node]);
          const is = energyPerF[at] * occupancyAt(species, xiAfter[node]);
          // The detail shrinks with a node that loses, which keeps the node positive.
          to[at] = is + (values[at] - was) * (is < was ? (kept * is) / was : kept);
        }
      }
    },
  };
}
