// The spectrum that stands for three moments of a ray: f = A x^γ/(eˣ ∓ 1), with x = p/Λ.
// Equilibrium has γ = 0. Below, Iₙ is ∫ xⁿ f dx at A = 1, and Mₙ is the ray's ∫ pⁿ f dp.
import { locate, occupancyAt, type Species } from '@ektlab/grids';
import { range } from 'd3-array';

/** Below this x the power stays as it is there. A negative γ would make the gluons' T* infinite. */
export const LOG_SOFTEST = Math.log(0.1);

const GAMMAS = { least: -2, most: 20, step: 1 / 16 };
const LOG_X = { least: -9, most: 4.5, step: 1 / 12 };
/** The rows of a table in each unit of sharpness. */
const DENSITY = 32;

/** The columns: γ; I₃/I₂; A over M₂⁴/M₃³, as its logarithm; and what `MomentCell` needs for the medium. */
export const [GAMMA, MEAN, LOG_HEIGHT, SOFT, SQUARE] = [0, 1, 2, 3, 4];
const COLUMNS = 5;

/** 1/(M₂M₄/M₃² − 1), which is about γ + 3. */
export function sharpnessOf(m2: number, m3: number, m4: number): number {
  return 1 / Math.max((m2 / m3) * (m4 / m3) - 1, 0);
}

/** The shapes of one species, by their sharpness. */
export class Shapes {
  readonly least: number;
  readonly most: number;
  private readonly table: Float64Array;

  constructor(species: Species) {
    const nodes = range(LOG_X.least, LOG_X.most, LOG_X.step).map((log) => {
      const [x, power] = [Math.exp(log), Math.max(log, LOG_SOFTEST)];
      const f = Math.exp(GAMMAS.least * power) * occupancyAt(species, x);
      return { x, f, growth: Math.exp(GAMMAS.step * power) };
    });
    const shapes = range(GAMMAS.least, GAMMAS.most, GAMMAS.step).map((gamma) => {
      let [i1, i2, i3, i4, squares] = [0, 0, 0, 0, 0];
      for (const node of nodes) {
        const { x, f } = node;
        const weight = LOG_X.step * x * x * f;
        i1 += weight;
        i2 += weight * x;
        i3 += weight * x * x;
        i4 += weight * x * x * x;
        squares += weight * x * f;
        node.f *= node.growth;
      }
      const mean = i3 / i2;
      const height = mean ** 3 / i2;
      const row = [gamma, mean, Math.log(height), (mean * i1) / i2, (height * squares) / i2];
      return { sharpness: sharpnessOf(i2, i3, i4), row };
    });
    const known = Float64Array.from(shapes, ({ sharpness }) => sharpness);
    this.least = known[0];
    this.most = known[known.length - 1];
    const rows = range(this.least, this.most + 2 / DENSITY, 1 / DENSITY).flatMap((sharpness) => {
      const { below, fraction } = locate(known, sharpness);
      return shapes[below].row.map((x, at) => x + fraction * (shapes[below + 1].row[at] - x));
    });
    this.table = Float64Array.from(rows);
  }

  /** The nearest sharpness that the table has. */
  held(sharpness: number): number {
    return Math.min(Math.max(sharpness, this.least), this.most);
  }

  /** One column, at a sharpness that is `held`. */
  at(sharpness: number, column: number): number {
    const position = (sharpness - this.least) * DENSITY;
    const below = Math.floor(position);
    const lower = this.table[below * COLUMNS + column];
    return lower + (position - below) * (this.table[(below + 1) * COLUMNS + column] - lower);
  }
}

const known: Partial<Record<Species['statistics'], Shapes>> = {};

export function shapesOf(species: Species): Shapes {
  return (known[species.statistics] ??= new Shapes(species));
}
