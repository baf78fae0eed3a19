// Julia, Fortran, MATLAB and R store an array with its axes reversed, and NumPy's meshgrid swaps the
// first two. Where two axes have one length, the shape does not show it.
import { InputError } from '@ektlab/base';
import { sizeOf, squeeze, type Hdf5File } from '@ektlab/io';
import { maxIndex, sum } from 'd3-array';

/** A dataset of states: one for each time or sample, on the same nodes. An absent angle is [0]. */
interface StoredStates {
  readonly name: string;
  readonly states: { readonly name: string; readonly length: number };
  readonly p: Float64Array;
  readonly cosTheta: Float64Array;
  readonly phi: Float64Array;
  /** The names of the axes as they are stored, if the user lists them. */
  readonly listed?: readonly string[];
  /** Whether ektlab wrote it, and so kept the order of the axes. */
  readonly isInOrder?: boolean;
  /** The axis that a dimension's scale or label stands for. */
  axisNamed(label: string): string | undefined;
  /** How else the user can give the order, to follow "or" in a message. */
  readonly remedy: string;
}

export interface OpenStates {
  /** What was assumed, if the file left it open. */
  readonly notes: readonly string[];
  /** Whether the states lie on a later axis, so that each read goes over the whole dataset. */
  readonly isStrided: boolean;
  /** Those from `start` up to `end`, as [state, p, cos θ, φ]: of f, or of a dataset of its shape. */
  read(start: number, end: number, name?: string): Float64Array;
}

/** The names of a dataset's axes as they are stored, without those of length 1. */
type Order = readonly string[];

/** A state whose energy per ln p peaks above this share of its last momentum does not fall off. */
const OUTER_MOMENTA = 0.7;

const describe = (order: readonly unknown[]): string => `[${order.join(', ')}]`;
/** Allows for values that were printed with four digits. */
const areClose = (a: number, b: number): boolean => !(Math.abs(a - b) > 1e-3 * Math.max(a, b));

function fallsOff({ p }: StoredStates, f: Float64Array): boolean {
  const rays = f.length / p.length;
  const peak = maxIndex(
    p,
    (momentum, i) => momentum ** 4 * sum(f.subarray(i * rays, (i + 1) * rays)),
  );
  return p[peak] < OUTER_MOMENTA * p[maxIndex(p)];
}

/** At a pole all azimuths are one direction. */
function hasOneValueAtEachPole({ cosTheta, phi }: StoredStates, f: Float64Array): boolean {
  return f.every((value, node) => {
    const isPole = Math.abs(cosTheta[Math.floor(node / phi.length) % cosTheta.length]) > 1 - 1e-6;
    return !isPole || areClose(value, f[node - (node % phi.length)]);
  });
}

/** Most axial states are even in cos θ, and no other axis is its own mirror image by chance. */
function isEvenInCosTheta({ cosTheta, phi }: StoredStates, f: Float64Array): boolean {
  const mirrored = (node: number): number =>
    node + cosTheta.length - 1 - 2 * (node % cosTheta.length);
  return phi.length === 1 && f.every((value, node) => areClose(value, f[mirrored(node)]));
}

/** Every way to find the axes in a shape. */
function ordersThatFit(shape: readonly number[], axes: readonly [string, number][]): Order[] {
  if (shape.length === 0) return axes.length === 0 ? [[]] : [];
  return axes.flatMap(([name, length], at) =>
    length === shape[0]
      ? ordersThatFit(shape.slice(1), axes.toSpliced(at, 1)).map((rest) => [name, ...rest])
      : [],
  );
}

/** The values of a row-major array, with its dimensions put in the order given. */
function transposed(values: Float64Array, shape: number[], dimensions: number[]): Float64Array {
  if (dimensions.every((dimension, axis) => dimension === axis)) return values;
  const strides = dimensions.map((dimension) => sizeOf(shape.slice(dimension + 1)));
  const result = new Float64Array(values.length);
  let next = 0;
  const copy = (axis: number, offset: number): void => {
    for (let i = 0; i < shape[dimensions[axis]]; i++) {
      const at = offset + i * strides[axis];
      if (axis === dimensions.length - 1) result[next++] = values[at];
      else copy(axis + 1, at);
    }
  };
  copy(0, 0);
  return result;
}

/**
 * Finds the axes of a dataset: by their lengths, then by dimension scales and labels, then by which
 * reading gives a possible state. `undefined` if the shape does not fit.
 */
export function openStates(file: Hdf5File, stored: StoredStates): OpenStates | undefined {
  const { name, states, p, cosTheta, phi, listed = [] } = stored;
  const lengths = {
    [states.name]: states.length,
    p: p.length,
    cos_theta: cosTheta.length,
    phi: phi.length,
  };
  const axes = Object.entries(lengths).filter(([, length]) => length !== 1);
  const usual = axes.map(([axis]) => axis);
  const shape = file.shape(name) ?? [];
  const subject = `${file.path}: "${name}"`;

  function open(order: Order, ...notes: string[]): OpenStates {
    const along = order.indexOf(states.name);
    const dimensions = usual.map((axis) => order.indexOf(axis));
    const read: OpenStates['read'] = (start, end, dataset = name) => {
      if (along < 0) return transposed(file.read(dataset), squeeze(shape), dimensions);
      const long = (file.shape(dataset) ?? []).flatMap((length, at) => (length === 1 ? [] : at));
      const values = file.read(dataset, start, end, long[along]);
      return transposed(values, squeeze(shape).with(along, end - start), dimensions);
    };
    return { notes, isStrided: along > 0, read };
  }

  function openByValues(orders: readonly Order[]): OpenStates {
    let left = orders.map((order) => ({ order, f: open(order).read(0, 1) }));
    for (const test of [fallsOff, hasOneValueAtEachPole, isEvenInCosTheta]) {
      const passed = left.filter(({ f }) => test(stored, f));
      if (passed.length > 0) left = passed;
    }
    const [plain, reversed] = [usual, usual.toReversed()].map((wanted) =>
      left.find(({ order }) => describe(order) === describe(wanted)),
    );
    const chosen = plain ?? reversed ?? left[0];
    const moves = (order: Order, axis: string): boolean =>
      order.indexOf(axis) !== chosen.order.indexOf(axis);
    const rivals = left.filter(
      ({ order, f }) =>
        moves(order, states.name) || f.some((x, node) => !areClose(x, chosen.f[node])),
    );
    const doubt = `${subject} has axes of equal length`;
    const remedy = `attach dimension scales to it, or ${stored.remedy}`;
    // Doubt about the other axes is settled by the two usual orders; doubt about p never is.
    if (rivals.some(({ order }) => moves(order, 'p') || !(plain ?? reversed))) {
      const choices = [chosen, ...rivals].map(({ order }) => describe(order)).join(' or ');
      throw new InputError(
        `${doubt}, and its values do not tell whether they are ${choices}. To say which, ${remedy}.`,
      );
    }
    if (plain && !(reversed && rivals.includes(reversed))) return open(plain.order);
    const reading = `By its values they are read as ${describe(chosen.order)}`;
    return open(chosen.order, `${doubt}. ${reading}. If that is wrong, ${remedy}.`);
  }

  const fitting = ordersThatFit(squeeze(shape), axes);
  const fits = (order: Order): boolean => fitting.map(describe).includes(describe(order));
  if (listed.length > 0) {
    const order = listed.filter((axis) => usual.includes(axis));
    if (fits(order)) return open(order);
    const sizes = axes.map(([axis, length]) => `${axis} has ${length}`).join(', ');
    throw new InputError(
      `${subject} is ${describe(shape)}, which cannot be ${describe(listed)}: ${sizes}. ` +
        'Give --columns all its axes, in the order that h5dump shows.',
    );
  }
  if (stored.isInOrder && fits(usual)) return open(usual);
  if (fitting.length < 2) return fitting[0] && open(fitting[0]);

  const labels = file
    .dimensionNames(name)
    .filter((_, dimension) => shape[dimension] !== 1)
    .map((names) => names.map(stored.axisNamed).find(Boolean));
  const orders = fitting.filter((order) =>
    order.every((axis, at) => axis === (labels[at] ?? axis)),
  );
  if (orders.length > 0) return orders.length === 1 ? open(orders[0]) : openByValues(orders);
  throw new InputError(
    `${subject} has dimensions that are labelled ${describe(labels)}, but their lengths are those ` +
      `of ${describe(fitting[0])}. Correct the labels or scales.`,
  );
}
