import {
  mapTensor,
  tensorAt,
  type Tensor,
  type TensorComponent,
  type TensorField,
} from './tensor.js';

/** A cell that would flow faster than this u^τ counts as having no rest frame. */
const MOST_GAMMA = 30;
const MOST_SPEED = Math.sqrt(1 - MOST_GAMMA ** -2);

/** The energy density in the rest frame, in GeV/fm³, and the flow u^μ. */
export interface Flow {
  readonly e: number;
  readonly ut: number;
  readonly ux: number;
  readonly uy: number;
  readonly uz: number;
  /**
   * False if the tensor has no timelike eigenvector. Then e and u are those of an ideal fluid with
   * the same T^ττ and T^τi, at no more than `MOST_GAMMA`, and π is zero. An empty cell is at rest.
   */
  readonly hasRestFrame: boolean;
}

/** T^μν = (4e/3) u^μ u^ν − (e/3) g^μν + π^μν in each cell. */
export interface Fluid {
  readonly e: Float64Array;
  readonly ut: Float64Array;
  readonly ux: Float64Array;
  readonly uy: Float64Array;
  /** Left out with the odd components of π. */
  readonly uz?: Float64Array;
  readonly pi: TensorField;
}

/** What Landau matching gives. It is always finite, with e ≥ 0 and a timelike u. */
export interface FluidField extends Fluid {
  readonly hasRestFrame: Uint8Array;
}

const VACUUM: Flow = { e: 0, ut: 1, ux: 0, uy: 0, uz: 0, hasRestFrame: true };

function flowAt(e: number, vx: number, vy: number, vz: number, hasRestFrame: boolean): Flow {
  const ut = 1 / Math.sqrt(1 - vx * vx - vy * vy - vz * vz);
  return { e, ut, ux: ut * vx, uy: ut * vy, uz: ut * vz, hasRestFrame };
}

function idealFlow({ tt, tx, ty, tz }: Tensor): Flow {
  const momentum = Math.hypot(tx, ty, tz);
  const flux = Math.min(momentum / tt, 1);
  const speed = Math.min((3 * flux) / (2 + Math.sqrt(4 - 3 * flux * flux)), MOST_SPEED);
  const e = (3 * tt * (1 - speed * speed)) / (3 + speed * speed);
  const along = momentum > 0 ? speed / momentum : 0;
  return flowAt(e, along * tx, along * ty, along * tz, false);
}

/**
 * Solves T^μν u_ν = e u^μ. With v = (T^ij + e)⁻¹ T^τj, the residual T^ττ − e − T^τi v_i is concave
 * in e, so Newton's method falls from e = T^ττ straight to the largest root, if there is one.
 */
export function landauFlow(tensor: Tensor): Flow {
  const { tt } = tensor;
  if (!(tt > 0 && tt < Infinity)) return VACUUM;
  const mx = tensor.tx / tt;
  const my = tensor.ty / tt;
  const mz = tensor.tz / tt;
  const xz = tensor.xz / tt;
  const yz = tensor.yz / tt;
  // An even tensor does not flow along z, however negative its T^zz is.
  const isEven = mz === 0 && xz === 0 && yz === 0;
  let e = 1;
  for (let iteration = 0; iteration < 60; iteration++) {
    // v_z is eliminated first, which leaves two equations in the plane.
    const overZz = isEven ? 0 : 1 / (tensor.zz / tt + e);
    const xx = tensor.xx / tt + e - xz * xz * overZz;
    const xy = tensor.xy / tt - xz * yz * overZz;
    const yy = tensor.yy / tt + e - yz * yz * overZz;
    const x = mx - xz * mz * overZz;
    const y = my - yz * mz * overZz;
    const determinant = xx * yy - xy * xy;
    const vx = (yy * x - xy * y) / determinant;
    const vy = (xx * y - xy * x) / determinant;
    const vz = (mz - xz * vx - yz * vy) * overZz;
    const speed2 = vx * vx + vy * vy + vz * vz;
    if (!(e > 0 && overZz >= 0 && xx > 0 && determinant > 0 && speed2 < MOST_SPEED ** 2)) break;
    const change = (1 - e - mx * vx - my * vy - mz * vz) / (1 - speed2);
    if (change > -1e-13) return flowAt(e * tt, vx, vy, vz, true);
    e += change;
  }
  return idealFlow(tensor);
}

/** One component's values, plus `sign` times (4e/3) u^μ u^ν − (e/3) g^μν. A cell that is not `isSet` gets 0. */
function withIdealPart(
  values: Float64Array,
  sign: 1 | -1,
  flow: Omit<Fluid, 'pi'>,
  name: TensorComponent,
  isSet?: Uint8Array,
): Float64Array {
  const { e } = flow;
  const [first, second] = [...name].map((index) => flow[`u${index}` as 'uz']);
  const metric = name === 'tt' ? 1 : name[0] === name[1] ? -1 : 0;
  const sums = new Float64Array(values.length);
  for (let cell = 0; cell < values.length; cell++) {
    if (isSet && !isSet[cell]) continue;
    const pressure = e[cell] / 3;
    const moving = first && second ? (e[cell] + pressure) * first[cell] * second[cell] : 0;
    sums[cell] = values[cell] + sign * (moving - metric * pressure);
  }
  return sums;
}

/** Landau matching of every cell. */
export function landauMatchField(tensor: TensorField): FluidField {
  const cells = tensor.tt.length;
  const [e, ut, ux, uy] = [0, 1, 2, 3].map(() => new Float64Array(cells));
  ut.fill(1);
  const uz = tensor.tz && new Float64Array(cells);
  const hasRestFrame = new Uint8Array(cells).fill(1);
  const isMatched = new Uint8Array(cells);
  for (let cell = 0; cell < cells; cell++) {
    if (tensor.tt[cell] === 0) continue;
    const own = landauFlow(tensorAt(tensor, cell));
    e[cell] = own.e;
    ut[cell] = own.ut;
    ux[cell] = own.ux;
    uy[cell] = own.uy;
    if (uz) uz[cell] = own.uz;
    hasRestFrame[cell] = Number(own.hasRestFrame);
    isMatched[cell] = Number(own.hasRestFrame && own.e > 0);
  }
  const flow = { e, ut, ux, uy, ...(uz && { uz }) };
  const pi = mapTensor(tensor, (values, name) => withIdealPart(values, -1, flow, name, isMatched));
  return { ...flow, pi, hasRestFrame };
}

export function tensorOfFluid(fluid: Fluid): TensorField {
  return mapTensor(fluid.pi, (values, name) => withIdealPart(values, 1, fluid, name));
}

/** √(6 π^μν π_μν)/e, which is 1 for P_L = 0 at rest, or 0 in an empty cell. */
export function inverseReynolds({ e, pi }: Fluid, cell: number): number {
  const { tt, tx, ty, tz, xx, xy, xz, yy, yz, zz } = tensorAt(pi, cell);
  const mixed = xy * xy + xz * xz + yz * yz - tx * tx - ty * ty - tz * tz;
  const square = tt * tt + xx * xx + yy * yy + zz * zz + 2 * mixed;
  return e[cell] > 0 ? Math.sqrt(6 * Math.max(square, 0)) / e[cell] : 0;
}

/** P_L in a cell's rest frame: the stress along the unit vector in the τ-z plane that is normal to u. */
export function longitudinalPressure({ e, ut, uz, pi }: Fluid, cell: number): number {
  const vz = uz ? uz[cell] / ut[cell] : 0;
  const stress = pi.zz[cell] - 2 * vz * (pi.tz?.[cell] ?? 0) + vz * vz * pi.tt[cell];
  return e[cell] / 3 + stress / (1 - vz * vz);
}
