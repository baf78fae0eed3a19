import { dot } from '@ektlab/base';
import { inverseReynolds, longitudinalPressure, type FluidField } from './landau.js';
import { axesOf, cellVolume, indexAlong, type Axis, type Lattice } from './lattice.js';
import { ratio, total } from './statistics.js';
import type { Tensor, TensorField } from './tensor.js';

/** What follows from the fields of one slice. Energies are per unit rapidity, or per fm along z in a box. */
export interface FieldObservables {
  /** τ ∫ T^ττ d²x in GeV; without the τ in a box. */
  readonly energy: number;
  /** The same of T^xx + T^yy. */
  readonly transverseEnergy: number;
  /** ∫ (T^xx − T^yy) over ∫ (T^xx + T^yy). */
  readonly anisotropyRe: number;
  /** ∫ 2T^xy over ∫ (T^xx + T^yy). */
  readonly anisotropyIm: number;
  /** T^ττ in the cell ⌊N/2⌋ on each axis, in GeV/fm³. */
  readonly centralTtt: number;
  /** |∫ e rⁿ e^{inφ}| over ∫ e rⁿ, about the centre of e, for n = 2. */
  readonly eccentricity2: number;
  /** The same for n = 3. */
  readonly eccentricity3: number;
  /** The mean of the transverse velocity |u_⊥|/u^τ, weighted with e. */
  readonly meanFlow: number;
  /** ∫ P_L over ∫ P_T in the cells' rest frames, with P_L = τ²T^ηη and P_T = (e − P_L)/2. */
  readonly plOverPt: number;
  /** The mean of √(6 π^μν π_μν)/e, weighted with e. */
  readonly inverseReynolds: number;
  /** The share of `energy` in cells that have no rest frame. */
  readonly withoutRestFrame: number;
  /** The quarks' share of `energy`. Left out for gluons alone. */
  readonly quarkShare?: number;
}

/** What tells slices apart, and so is given only for an event that has them. */
type FieldDetails = Record<
  // As `energy`, of T^τz, T^zz, T^τx and T^τy.
  | 'longitudinalMomentum'
  | 'longitudinalPressure'
  | `momentum${'X' | 'Y'}`
  // −∫ e rⁿ e^{inφ} over ∫ e rⁿ. With this sign it points along the flow that it drives.
  | `eccentricity${2 | 3}${'Re' | 'Im'}`,
  number
>;

interface SliceFields {
  readonly tensor: TensorField;
  readonly fluid: FluidField;
  readonly quarkShare?: Float64Array;
}

function sumOverFluid(e: Float64Array, valueAt: (cell: number) => number): number {
  let sum = 0;
  for (let cell = 0; cell < e.length; cell++) if (e[cell] !== 0) sum += valueAt(cell);
  return sum;
}

/** The real and imaginary part for n = 2, and then for n = 3. */
function eccentricities([alongX, alongY]: readonly Axis[], e: Float64Array): number[] {
  const weight = total(e);
  const [centreX, centreY] = [alongX, alongY].map((axis) => {
    const moment = sumOverFluid(e, (cell) => e[cell] * indexAlong(axis, cell));
    return ratio(moment, weight);
  });
  let [re2, im2, size2, re3, im3, size3] = [0, 0, 0, 0, 0, 0];
  for (let cell = 0; cell < e.length; cell++) {
    if (e[cell] === 0) continue;
    const x = (indexAlong(alongX, cell) - centreX) * alongX.step;
    const y = (indexAlong(alongY, cell) - centreY) * alongY.step;
    const r2 = x * x + y * y;
    re2 += e[cell] * (x * x - y * y);
    im2 += e[cell] * 2 * x * y;
    size2 += e[cell] * r2;
    re3 += e[cell] * x * (x * x - 3 * y * y);
    im3 += e[cell] * y * (3 * x * x - y * y);
    size3 += e[cell] * r2 * Math.sqrt(r2);
  }
  // An event in a single cell has no shape, only the rounding of its centre.
  if (size2 < 1e-20 * weight * alongX.step * alongY.step) return [0, 0, 0, 0];
  return [ratio(-re2, size2), ratio(-im2, size2), ratio(-re3, size3), ratio(-im3, size3)];
}

/** `length` is τ, or 1 in a box. The anisotropy also counts the stress `beyond` the lattice. */
export function fieldObservables(
  plane: Lattice,
  { tensor, fluid, quarkShare }: SliceFields,
  length: number,
  beyond: Pick<Tensor, 'xx' | 'xy' | 'yy'> = { xx: 0, xy: 0, yy: 0 },
): { observables: FieldObservables; details: FieldDetails } {
  const axes = axesOf(plane);
  const volume = length * cellVolume(axes);
  const [tt, xx, yy, xy] = [tensor.tt, tensor.xx, tensor.yy, tensor.xy].map(total);
  const { e, ut, ux, uy, hasRestFrame } = fluid;
  const weight = total(e);
  const flow = sumOverFluid(e, (at) => (e[at] * Math.sqrt(ux[at] ** 2 + uy[at] ** 2)) / ut[at]);
  const longitudinal = sumOverFluid(e, (at) => longitudinalPressure(fluid, at));
  const reynolds = sumOverFluid(e, (at) => e[at] * inverseReynolds(fluid, at));
  const frameless = sumOverFluid(e, (at) => (hasRestFrame[at] ? 0 : tensor.tt[at]));
  const transverse = xx + yy + beyond.xx + beyond.yy;
  const [re2, im2, re3, im3] = eccentricities(axes, e);
  const centre = total(axes.map(({ cells, stride }) => Math.floor(cells / 2) * stride));
  const observables = {
    energy: volume * tt,
    transverseEnergy: volume * (xx + yy),
    anisotropyRe: ratio(xx - yy + beyond.xx - beyond.yy, transverse),
    anisotropyIm: ratio(2 * (xy + beyond.xy), transverse),
    centralTtt: tensor.tt[centre],
    eccentricity2: Math.hypot(re2, im2),
    eccentricity3: Math.hypot(re3, im3),
    meanFlow: ratio(flow, weight),
    plOverPt: ratio(2 * longitudinal, weight - longitudinal),
    inverseReynolds: ratio(reynolds, weight),
    withoutRestFrame: ratio(frameless, tt),
    ...(quarkShare && { quarkShare: ratio(dot(quarkShare, tensor.tt), tt) }),
  };
  const details = {
    longitudinalMomentum: volume * total(tensor.tz ?? []),
    longitudinalPressure: volume * total(tensor.zz),
    momentumX: volume * total(tensor.tx),
    momentumY: volume * total(tensor.ty),
    eccentricity2Re: re2,
    eccentricity2Im: im2,
    eccentricity3Re: re3,
    eccentricity3Im: im3,
  };
  return { observables, details };
}
