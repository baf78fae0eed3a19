import { assertWhole, InputError } from '@ektlab/base';

/**
 * Cells in the transverse plane, in fm, and perhaps slices along the beam. Cell
 * `(iz * ny + iy) * nx + ix` is centred on (x0 + ix dx, y0 + iy dy, z0 + iz dz).
 * With one cell along an axis, the event is uniform along it, and that cell's size is its length.
 */
export interface Lattice {
  readonly nx: number;
  readonly ny: number;
  readonly dx: number;
  readonly dy: number;
  readonly x0: number;
  readonly y0: number;
  /** The slices. z is η under expansion, and in fm in a box. A 2+1D lattice has none of these three. */
  readonly nz?: number;
  readonly dz?: number;
  readonly z0?: number;
}

const AXIS_NAMES = ['x', 'y', 'z'] as const;
export type AxisName = (typeof AXIS_NAMES)[number];

/** All that works on cells takes a lattice as a list of these, with the innermost first. */
export interface Axis {
  readonly name: AxisName;
  readonly cells: number;
  readonly step: number;
  /** The centre of the first cell. */
  readonly origin: number;
  /** How far apart two neighbours along this axis lie in a field. */
  readonly stride: number;
  /** Whether its ends are joined. If not, there is vacuum beyond them. */
  readonly periodic: boolean;
}

/** `joined` names the axes that are periodic. */
export function axesOf(lattice: Lattice, joined: readonly AxisName[] = []): Axis[] {
  const sizes = lattice as Required<Lattice>;
  let stride = 1;
  return AXIS_NAMES.filter((name) => name !== 'z' || lattice.nz !== undefined).map((name) => {
    const [cells, step, origin] = [sizes[`n${name}`], sizes[`d${name}`], sizes[`${name}0`]];
    const axis = { name, cells, step, origin, stride, periodic: joined.includes(name) };
    stride *= cells;
    return axis;
  });
}

/** The lattice with this axis in place of its own of that name. */
export function withAxis(lattice: Lattice, { name, cells, step, origin }: Axis): Lattice {
  return { ...lattice, [`n${name}`]: cells, [`d${name}`]: step, [`${name}0`]: origin };
}

/** The axes along which an event can vary. Only these have edges, and are streamed along. */
export function varying(axes: readonly Axis[]): Axis[] {
  return axes.filter(({ cells }) => cells > 1);
}

/** Those of them that end in vacuum. */
export function openAxes(axes: readonly Axis[]): Axis[] {
  return varying(axes).filter(({ periodic }) => !periodic);
}

export function isAlongBeam({ name }: Axis): boolean {
  return name === 'z';
}

export function cellCount(axes: readonly Axis[]): number {
  return axes.reduce((count, { cells }) => count * cells, 1);
}

export function cellVolume(axes: readonly Axis[]): number {
  return axes.reduce((volume, { step }) => volume * step, 1);
}

export function assertAxes(axes: readonly Axis[]): void {
  for (const { name, cells } of axes) assertWhole(`The number of cells in ${name}`, cells, 1);
  const [alongX, alongY, alongZ] = axes;
  if (!(alongX.step > 0 && alongY.step > 0 && alongX.step * alongY.step < Infinity)) {
    throw new InputError(
      `The cells measure ${alongX.step} by ${alongY.step} fm. Give positive, finite sizes.`,
    );
  }
  if (alongZ && !(alongZ.step > 0 && Number.isFinite(alongZ.step + alongZ.origin))) {
    throw new InputError(
      `The slices are ${alongZ.step} apart, and the first is at ${alongZ.origin}. Give a positive, finite step and a finite place.`,
    );
  }
}

/** As in `120 × 120`. */
export function shapeOf(axes: readonly Axis[]): string {
  return axes.map(({ cells }) => cells).join(' × ');
}

export function indexAlong({ stride, cells }: Axis, cell: number): number {
  return ((cell / stride) | 0) % cells;
}

/** For each index along an axis, the sum or the largest of the positive values that a field has there. */
export function profileAlong(
  { cells, stride }: Axis,
  field: Float64Array,
  kind: 'sum' | 'largest',
): Float64Array {
  const profile = new Float64Array(cells);
  const isSum = kind === 'sum';
  for (let cell = 0, index = 0; cell < field.length; index = index + 1 < cells ? index + 1 : 0) {
    let sofar = profile[index];
    for (const end = cell + stride; cell < end; cell++) {
      const value = field[cell];
      if (value > (isSum ? 0 : sofar)) sofar = isSum ? sofar + value : value;
    }
    profile[index] = sofar;
  }
  return profile;
}

/** A square of side `size`, with cells at (i − ⌊N/2⌋) size/N. */
export function squareLattice(size: number, nx: number, ny = nx): Lattice {
  const [dx, dy] = [size / nx, size / ny];
  const lattice = { nx, ny, dx, dy, x0: -Math.floor(nx / 2) * dx, y0: -Math.floor(ny / 2) * dy };
  assertAxes(axesOf(lattice));
  return lattice;
}

/** A plane on `count` slices at (k − ⌊N/2⌋) size/N. */
export function slicedLattice(plane: Lattice, size: number, count: number): Required<Lattice> {
  const dz = size / count;
  const lattice = { ...plane, nz: count, dz, z0: 0 - Math.floor(count / 2) * dz };
  assertAxes(axesOf(lattice));
  return lattice;
}

/** `valueAt` at the centre of each cell. */
export function sampleOnLattice(
  lattice: Lattice,
  valueAt: (...position: number[]) => number,
): Float64Array {
  const axes = axesOf(lattice);
  const position = axes.map(({ origin }) => origin);
  return new Float64Array(cellCount(axes)).map((_, cell) => {
    axes.forEach((axis, at) => (position[at] = axis.origin + indexAlong(axis, cell) * axis.step));
    return valueAt(...position);
  });
}
