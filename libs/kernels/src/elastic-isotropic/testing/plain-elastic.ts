import { OCCUPANCY_FLOOR, type Grid } from '@ektlab/grids';
import type { Physics } from '../../collision-kernel.js';
import { mediumOf } from '../../medium.js';
import { transfersOf } from '../transitions.js';
import { contactCoefficients, exchangeCoefficients } from '../weights.js';

const TERMS = 5;

/** Σ_b W(a, b) partner_b for each a, where W = Σ coefficients(softer) × powers(harder). */
function contract(
  coefficients: Float64Array,
  powers: Float64Array,
  partner: Float64Array,
  result: Float64Array,
): void {
  result.fill(0);
  for (let term = 0; term < TERMS; term++) {
    let softer = 0;
    let harder = 0;
    for (let a = 0, b = partner.length - 1; b >= 0; a++, b--) {
      result[a] += softer * powers[TERMS * a + term];
      softer += partner[a] * coefficients[TERMS * a + term];
      result[b] += harder * coefficients[TERMS * b + term];
      harder += partner[b] * powers[TERMS * b + term];
    }
  }
}

/** The elastic rate of `f` in plain TypeScript. Its weights are ready before the result is called. */
export function plainIsotropicElastic(
  grid: Grid,
  { lambda, screening, interpolation }: Physics,
  transferCount: number,
  f: Float64Array,
): () => Float64Array {
  const { debyeMass2 } = mediumOf(grid, f, lambda);
  const entropic = interpolation === 'entropic';
  const rule = transfersOf(grid.p, transferCount).map((transfer) => {
    const { transitions } = transfer;
    const exchange = exchangeCoefficients(transfer, debyeMass2, screening);
    const coefficients = transitions.flatMap(({ sum }, i) => {
      const [constant, ...rest] = contactCoefficients(transfer, sum);
      return [exchange[2 * i], exchange[2 * i + 1] + constant, ...rest];
    });
    const powers = transitions.flatMap(({ sum }) => [2, 0, -1, -2, -3].map((n) => sum ** n));
    const ends = transitions.flatMap(({ from, to }) => [from, to]);
    return {
      coefficients: Float64Array.from(coefficients),
      powers: Float64Array.from(powers),
      widths: Float64Array.from(transitions, ({ width }) => width),
      scratch: [0, 1, 2, 3].map(() => new Float64Array(transitions.length)),
      cells: Int32Array.from(ends, ({ below }) => below),
      fractions: Float64Array.from(ends, ({ fraction }) => fraction),
    };
  });

  return () => {
    const values = entropic ? f.map((x) => Math.log1p(1 / Math.max(x, OCCUPANCY_FLOOR))) : f;
    const occupancy = (below: number, fraction: number): number => {
      const mixed = values[below] + fraction * (values[below + 1] - values[below]);
      return entropic ? 1 / Math.expm1(mixed) : mixed;
    };
    const gained = new Float64Array(grid.size);
    for (const { coefficients, powers, widths, cells, fractions, scratch } of rule) {
      const [up, down, partnersUp, partnersDown] = scratch;
      for (let a = 0; a < widths.length; a++) {
        const from = occupancy(cells[2 * a], fractions[2 * a]);
        const to = occupancy(cells[2 * a + 1], fractions[2 * a + 1]);
        up[a] = widths[a] * from * (1 + to);
        down[a] = widths[a] * to * (1 + from);
      }
      contract(coefficients, powers, down, partnersDown);
      contract(coefficients, powers, up, partnersUp);
      for (let end = 0; end < cells.length; end++) {
        const a = end >> 1;
        const flux = (end & 1 ? 1 : -1) * (up[a] * partnersDown[a] - down[a] * partnersUp[a]);
        gained[cells[end]] += flux * (1 - fractions[end]);
        gained[cells[end] + 1] += flux * fractions[end];
      }
    }
    return gained.map((n, i) => (lambda ** 2 * n) / (2 ** 8 * Math.PI ** 5 * grid.radialVolume[i]));
  };
}
