// The term p_z ∂f/∂p_z, as a flow of particles between nodes. Against ln τ, and on a grid that
// shrinks as τ^−α, a particle moves with d ln p = α − cos²θ and d cos θ = −cos θ sin²θ.
import { InputError } from '@ektlab/base';
import { poleCorrected, speciesParts, type Grid } from '@ektlab/grids';

export interface Redshift {
  /** dy/d ln τ. It keeps the number of y, and changes its energy by α × energy − pzz, exactly. */
  rate(y: Float64Array, exponent: number): Float64Array;
  /** The step in ln τ in which the fastest particle crosses a cell. */
  readonly longestStep: number;
}

/** Functions of cos θ at the nodes, weighted as in the moment pzz so that identities hold for it. */
interface Angles {
  readonly cos2Theta: Float64Array;
  /** −d cos²θ/d ln τ. */
  readonly narrowing: Float64Array;
}

/**
 * The flux between two nodes, from its values at them and at the node before: third-order upwind,
 * with Koren's limiter, so that a steep edge does not swing below zero.
 */
function faceValue(before: number, donor: number, receiver: number): number {
  const behind = donor - before;
  const ahead = receiver - donor;
  if (behind * ahead <= 0) return donor;
  const size = Math.min(Math.abs(behind + 2 * ahead) / 6, Math.abs(behind), Math.abs(ahead));
  return donor + Math.sign(ahead) * size;
}

/** The flux out of a node at the edge of the grid, which has none before it. */
function edgeValue(donor: number, receiver: number): number {
  return Math.min((donor + receiver) / 2, 2 * donor);
}

/**
 * The fluxes change the energy, and ⟨cos²θ⟩, at the right rate to second order; this factor on them
 * makes that exact. It is bounded for a state that has piled up where it can flow no further.
 */
function correction(wanted: number, found: number): number {
  return found > 0 ? Math.min(wanted / found, 2) : 0;
}

/** Adds one species' flow in p, of the rays whose particles move in `direction`, which is 1 or −1. */
function addRadialFlow(
  grid: Grid,
  y: Float64Array,
  speeds: Float64Array,
  direction: number,
  rate: Float64Array,
): void {
  const { p, rays, rayShare, radialVolume } = grid;
  const last = p.length - 1;
  const edge = direction > 0 ? 0 : last;
  const flow = new Float64Array(y.length);
  const carried = new Float64Array(p.length);
  let wanted = 0;
  let found = 0;
  for (let ray = 0; ray < rays; ray++) {
    const speed = direction * speeds[ray];
    if (speed <= 0) continue;
    for (let i = 0; i <= last; i++) {
      const f = Math.max(y[i * rays + ray], 0);
      carried[i] = (speed * p[i] * p[i] * p[i] * f) / (2 * Math.PI ** 2);
      wanted += rayShare[ray] * speed * radialVolume[i] * p[i] * f;
    }
    for (let i = edge; i !== last - edge; i += direction) {
      const to = i + direction;
      const flux =
        i === edge
          ? edgeValue(carried[i], carried[to])
          : faceValue(carried[i - direction], carried[i], carried[to]);
      flow[i * rays + ray] -= flux / radialVolume[i];
      flow[to * rays + ray] += flux / radialVolume[to];
      found += rayShare[ray] * flux * Math.abs(p[to] - p[i]);
    }
  }
  const factor = correction(wanted, found);
  for (let node = 0; node < flow.length; node++) rate[node] += factor * flow[node];
}

/** Adds one species' flow in cos θ, towards the equator. It keeps both number and energy. */
function addPolarFlow(grid: Grid, angles: Angles, y: Float64Array, rate: Float64Array): void {
  const { cosTheta, rays, rayShare } = grid;
  const [momenta, polar, azimuths] = grid.shape;
  const speed = (cos: number): number => cos * (1 - cos * cos);
  const [f, carried, flow] = [0, 1, 2].map(() => new Float64Array(polar));
  for (let line = 0; line < momenta * azimuths; line++) {
    const first = Math.floor(line / azimuths) * rays + (line % azimuths);
    let wanted = 0;
    let found = 0;
    for (let j = 0; j < polar; j++) {
      f[j] = Math.max(y[first + j * azimuths], 0);
      carried[j] = speed(cosTheta[j]) * f[j];
      flow[j] = 0;
      wanted += rayShare[j * azimuths] * angles.narrowing[j] * f[j];
    }
    for (let face = 1; face < polar; face++) {
      const middle = (cosTheta[face - 1] + cosTheta[face]) / 2;
      const from = middle > 0 ? face : face - 1;
      const to = middle > 0 ? face - 1 : face;
      const before = 2 * from - to;
      const flux =
        before < 0 || before === polar
          ? Math.abs(speed(middle)) * f[from]
          : Math.sign(middle) * faceValue(carried[before], carried[from], carried[to]);
      const particles = Math.max(flux, 0) / (2 * azimuths);
      flow[from] -= particles;
      flow[to] += particles;
      found += particles * (angles.cos2Theta[from] - angles.cos2Theta[to]);
    }
    const factor = correction(wanted, found);
    for (let j = 0; j < polar; j++) {
      rate[first + j * azimuths] += (factor * flow[j]) / rayShare[j * azimuths];
    }
  }
}

function longestStepOn({ p, cosTheta }: Grid): number {
  let longest = 0.25;
  for (let i = 1; i < p.length; i++) longest = Math.min(longest, (p[i] - p[i - 1]) / p[i]);
  for (let j = 1; j < cosTheta.length; j++) {
    const middle = (cosTheta[j - 1] + cosTheta[j]) / 2;
    longest = Math.min(longest, (cosTheta[j] - cosTheta[j - 1]) / Math.abs(middle - middle ** 3));
  }
  return longest;
}

export function createRedshift(grid: Grid): Redshift {
  if (grid.symmetry === 'isotropic') {
    throw new InputError(
      `The grid ${grid.p.length} is isotropic, and expansion is not. Use a grid NPxNC or NPxNCxNF.`,
    );
  }
  const cos2Theta = poleCorrected(grid, (cosTheta) => cosTheta ** 2, 1 / 3);
  const narrowing = poleCorrected(grid, (cosTheta) => 2 * (cosTheta ** 2 - cosTheta ** 4), 4 / 15);
  return {
    longestStep: longestStepOn(grid),
    rate(y, exponent) {
      const speeds = grid.rayShare.map(
        (_, ray) => exponent - cos2Theta[Math.floor(ray / grid.phi.length)],
      );
      const rate = new Float64Array(grid.size);
      const rates = speciesParts(grid, rate);
      speciesParts(grid, y).forEach((own, species) => {
        addRadialFlow(grid, own, speeds, 1, rates[species]);
        addRadialFlow(grid, own, speeds, -1, rates[species]);
        addPolarFlow(grid, { cos2Theta, narrowing }, own, rates[species]);
      });
      return rate;
    },
  };
}
