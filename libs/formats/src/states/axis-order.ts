// Julia, Fortran, MATLAB and R store an array with its axes reversed, and NumPy's meshgrid swaps the
// first two. Where two axes have one length, the shape does not show it.
import { InputError } from '@ektlab/base';
import {
  isMonotonic,
  ordersThatFit,
  readInOrder,
  type Hdf5File,
  type ArrayAxis,
  type AxisOrder,
} from '@ektlab/io';

/** A dataset of states: one for each time or sample, on the same nodes. An absent angle is [0]. */
interface StoredStates {
  readonly name: string;
  readonly states: ArrayAxis;
  readonly p: ArrayLike<number>;
  readonly cosTheta: ArrayLike<number>;
  readonly phi: ArrayLike<number>;
  /** The names of the axes as they are stored, if the user lists them. */
  readonly listed?: readonly string[];
  /** Whether ektlab wrote it, and so kept the order of the axes. */
  readonly isInOrder?: boolean;
  /** The axis that a dimension's scale or label stands for. */
  axisNamed(label: string): string | undefined;
  /** How else the user can give the order, to follow "or" in a message. */
  readonly remedy: string;
}

interface FoundOrder {
  readonly order: AxisOrder;
  readonly notes: string[];
}

/** The first state as one order reads it, laid out as [p, cos θ, φ]. */
interface Reading {
  readonly order: AxisOrder;
  readonly f: Float64Array;
}

/** A state whose energy per ln p peaks above this share of its last momentum does not fall off. */
const OUTER_MOMENTA = 0.7;
/** Allows for values that were printed with four digits. */
const ROUNDING = 1e-3;

function axesOf({ states, p, cosTheta, phi }: StoredStates): ArrayAxis[] {
  return [
    states,
    { name: 'p', length: p.length },
    { name: 'cos_theta', length: cosTheta.length },
    { name: 'phi', length: phi.length },
  ];
}

function areClose(a: number, b: number): boolean {
  return !(Math.abs(a - b) > ROUNDING * Math.max(a, b));
}

function fallsOff({ p }: StoredStates, f: Float64Array): boolean {
  const rays = f.length / p.length;
  const momenta = Float64Array.from(p);
  const energies = momenta.map((momentum, i) => {
    const shell = f.subarray(i * rays, (i + 1) * rays);
    return shell.reduce((sum, value) => sum + (momentum ** 4 * value || 0), 0);
  });
  const peak = energies.reduce((best, energy, i) => (energy > energies[best] ? i : best), 0);
  return momenta[peak] < OUTER_MOMENTA * momenta.reduce((a, b) => Math.max(a, b));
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
  const last = cosTheta.length - 1;
  const mirrored = (node: number): number => node + last - 2 * (node % cosTheta.length);
  return phi.length === 1 && f.every((value, node) => areClose(value, f[mirrored(node)]));
}

/** Each test drops the readings that fail it, unless all do. */
function plausible(stored: StoredStates, readings: readonly Reading[]): readonly Reading[] {
  return [fallsOff, hasOneValueAtEachPole, isEvenInCosTheta].reduce((left, test) => {
    const passed = left.filter(({ f }) => test(stored, f));
    return passed.length > 0 ? passed : left;
  }, readings);
}

/** The names of the axes as they are stored, for a message. */
function describe(axes: readonly ArrayAxis[], order: AxisOrder): string {
  const stored = order.filter((dimension) => dimension >= 0).sort();
  return `[${stored.map((dimension) => axes[order.indexOf(dimension)].name).join(', ')}]`;
}

/** Leaves the orders that agree with the dataset's dimension scales and labels. */
function labelled(file: Hdf5File, stored: StoredStates, orders: AxisOrder[]): AxisOrder[] {
  const axes = axesOf(stored);
  const labels = file
    .dimensionNames(stored.name)
    .filter((_, dimension) => file.shape(stored.name)?.[dimension] !== 1)
    .map((names) => names.map((name) => stored.axisNamed(name)).find(Boolean));
  const agreeing = orders.filter((order) =>
    order.every((dimension, axis) => (labels[dimension] ?? axes[axis].name) === axes[axis].name),
  );
  if (agreeing.length > 0) return agreeing;
  throw new InputError(
    `${file.path}: the dimensions of "${stored.name}" are labelled [${labels.join(', ')}], but ` +
      `their lengths are those of ${describe(axes, orders[0])}. Correct the labels or scales.`,
  );
}

function chooseByValues(file: Hdf5File, stored: StoredStates, orders: AxisOrder[]): FoundOrder {
  const { name } = stored;
  const axes = axesOf(stored);
  const readings = orders.map((order) => ({ order, f: readInOrder(file, name, order, 0, 1) }));
  const left = plausible(stored, readings);
  const listed = left.find(({ order }) => isMonotonic(order, 1));
  const reversed = left.find(({ order }) => isMonotonic(order, -1));
  const chosen = listed ?? reversed ?? left[0];

  const rivals = left.filter(
    ({ order, f }) =>
      order[0] !== chosen.order[0] || f.some((value, node) => !areClose(value, chosen.f[node])),
  );
  // Doubt about the other axes is settled by the two usual orders; doubt about p never is.
  const isOpen = rivals.some(({ order }) => order[1] !== chosen.order[1] || !(listed ?? reversed));
  const remedy = `attach dimension scales to it, or ${stored.remedy}`;
  if (isOpen) {
    const choices = [chosen, ...rivals].map(({ order }) => describe(axes, order)).join(' or ');
    throw new InputError(
      `${file.path}: "${name}" has axes of equal length, and its values do not tell whether they ` +
        `are ${choices}. To say which, ${remedy}.`,
    );
  }

  const isPlain = chosen === listed && !(reversed && rivals.includes(reversed));
  const note =
    `${file.path}: "${name}" has axes of equal length. By its values they are read as ` +
    `${describe(axes, chosen.order)}. If that is wrong, ${remedy}.`;
  return { order: chosen.order, notes: isPlain ? [] : [note] };
}

function listedOrder(file: Hdf5File, stored: StoredStates, orders: AxisOrder[]): AxisOrder {
  const { name, listed = [] } = stored;
  const axes = axesOf(stored).filter(({ length }) => length > 1);
  const wanted = `[${listed.filter((own) => axes.some((axis) => axis.name === own)).join(', ')}]`;
  const order = orders.find((own) => describe(axesOf(stored), own) === wanted);
  if (order) return order;
  const lengths = axes.map((axis) => `${axis.name} has ${axis.length}`).join(', ');
  throw new InputError(
    `${file.path}: "${name}" is [${file.shape(name)?.join(', ')}], which cannot be [${listed.join(', ')}]: ` +
      `${lengths}. Give --columns all its axes, in the order that h5dump shows.`,
  );
}

function findOrder(file: Hdf5File, stored: StoredStates): FoundOrder | undefined {
  const fitting = ordersThatFit(file.shape(stored.name) ?? [], axesOf(stored));
  if (stored.listed?.length) return { order: listedOrder(file, stored, fitting), notes: [] };
  if (fitting.length === 0) return undefined;
  const isSettled = fitting.length === 1 || (stored.isInOrder && isMonotonic(fitting[0], 1));
  const orders = isSettled ? [fitting[0]] : labelled(file, stored, fitting);
  return orders.length === 1
    ? { order: orders[0], notes: [] }
    : chooseByValues(file, stored, orders);
}

export interface OpenStates {
  /** What was assumed, if the file left it open. */
  readonly notes: readonly string[];
  /** Whether the states lie on a later axis, so that each read goes over the whole dataset. */
  readonly isStrided: boolean;
  /** Those from `start` up to `end`, as [state, p, cos θ, φ]: of f, or of a dataset of its shape. */
  read(start: number, end: number, name?: string): Float64Array;
}

/**
 * Finds the axes of a dataset: by their lengths, then by dimension scales and labels, then by which
 * reading gives a possible state. `undefined` if the shape does not fit.
 */
export function openStates(file: Hdf5File, stored: StoredStates): OpenStates | undefined {
  const found = findOrder(file, stored);
  return (
    found && {
      notes: found.notes,
      isStrided: found.order[0] > 0,
      read: (start, end, name = stored.name) => readInOrder(file, name, found.order, start, end),
    }
  );
}
