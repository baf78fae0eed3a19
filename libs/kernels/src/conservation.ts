// Wedges conserve number, energy and p_z up to f32 rounding, but p_x and p_y only to second order
// in the angular spacing. What they leave is taken out here, in f64.
import { dot } from '@ektlab/base';
import { rayDirections, statisticsSign, type Grid } from '@ektlab/grids';
import { Matrix, pseudoInverse } from 'ml-matrix';
import { addTo } from './process.js';

/** A conserved quantity: 1, or p times a function of the direction. */
interface Charge {
  readonly power: 0 | 1;
  readonly angular: Float64Array;
}

/** The share of a correction that follows |dn/dt|, which lets it reach nodes that are empty. */
const FLOW_SHARE = 0.01;

function chargesOf(grid: Grid): Charge[] {
  const ones = new Float64Array(grid.rays).fill(1);
  const momenta = (grid.symmetry === 'none' ? [2, 0, 1] : [2]).map((axis): Charge => ({
    power: 1,
    angular: Float64Array.from(rayDirections(grid), (direction) => direction[axis]),
  }));
  return [{ power: 0, angular: ones }, { power: 1, angular: ones }, ...momenta];
}

/** Along each ray, Σ values × (p/unit)ⁿ for n = 0, 1 and 2. */
function raySums(grid: Grid, values: Float64Array, unit: number): Float64Array[] {
  const { rays } = grid;
  const [plain, first, second] = [0, 1, 2].map(() => new Float64Array(rays));
  for (const shell of grid.shells) {
    const p = shell.p / unit;
    for (let ray = 0; ray < rays; ray++) {
      const value = values[shell.start + ray];
      plain[ray] += value;
      first[ray] += value * p;
      second[ray] += value * p * p;
    }
  }
  return [plain, first, second];
}

/** How freely each node takes a correction: mostly n(1 ± f), as a shift of μ, T and flow would. */
function mobilityOf(grid: Grid, f: Float64Array, flows: Float64Array): Float64Array {
  const mobility = new Float64Array(grid.size);
  let total = Number.MIN_VALUE;
  let flow = Number.MIN_VALUE;
  for (const { species, start } of grid.shells) {
    const sign = statisticsSign(species);
    for (let node = start; node < start + grid.rays; node++) {
      mobility[node] = grid.volume[node] * Math.abs(f[node] * (1 + sign * f[node]));
      total += mobility[node];
      flow += Math.abs(flows[node]);
    }
  }
  for (let node = 0; node < f.length; node++) {
    mobility[node] = mobility[node] / total + FLOW_SHARE * (Math.abs(flows[node]) / flow);
  }
  return mobility;
}

/** Corrections to dn/dt, made in place. */
export interface Corrections {
  /** Makes it conserve number, energy and momentum. */
  conserve(flows: Float64Array): void;
  /**
   * Takes out any part that lowers the entropy faster than is `allowed`. The fall is Σ flows ×
   * `departure`, which is a multiple of βp − ξ, for any β.
   */
  keepEntropy(flows: Float64Array, departure: ArrayLike<number>, allowed: number): void;
}

/** Returns the corrections for a state `f` whose dn/dt is near `typicalFlows`. */
export function conservationOn(
  grid: Grid,
): (f: Float64Array, typicalFlows: Float64Array) => Corrections {
  const unit = grid.p[grid.p.length - 1] / 4;
  const { rays } = grid;
  const charges = chargesOf(grid);

  function overlap(sums: Float64Array[], first: Charge, second: Charge): number {
    const radial = sums[first.power + second.power];
    let total = 0;
    for (let ray = 0; ray < rays; ray++)
      total += radial[ray] * first.angular[ray] * second.angular[ray];
    return total;
  }

  return (f, typicalFlows) => {
    const mobility = mobilityOf(grid, f, typicalFlows);
    const sums = raySums(grid, mobility, unit);
    const inverse = pseudoInverse(charges.map((a) => charges.map((b) => overlap(sums, a, b))));

    function conserve(flows: Float64Array): void {
      const flowSums = raySums(grid, flows, unit);
      const losses = charges.map((charge) => overlap(flowSums, charge, charges[0]));
      const [constant, ...potentials] = inverse.mmul(Matrix.columnVector(losses)).to1DArray();
      const slopes = new Float64Array(rays);
      potentials.forEach((potential, index) => {
        const { angular } = charges[index + 1];
        for (let ray = 0; ray < rays; ray++) slopes[ray] += (potential * angular[ray]) / unit;
      });
      for (const { p, start } of grid.shells) {
        for (let ray = 0; ray < rays; ray++) {
          flows[start + ray] -= mobility[start + ray] * (constant + slopes[ray] * p);
        }
      }
    }

    function keepEntropy(flows: Float64Array, departure: ArrayLike<number>, allowed: number): void {
      const fall = dot(flows, departure) - allowed;
      if (fall <= 0) return;
      const descent = mobility.map((share, node) => share * departure[node]);
      const whole = dot(descent, departure);
      conserve(descent);
      const steepness = dot(descent, departure);
      // Below this, the state is a flowing equilibrium to the precision of `departure`.
      if (steepness < 1e-12 * whole) return;
      conserve(addTo(flows, descent, -fall / steepness));
    }

    return { conserve, keepEntropy };
  };
}
