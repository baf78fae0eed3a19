import { InputError } from '@ektlab/base';
import { sizeOf, withHdf5, type Hdf5File } from '@ektlab/io';
import type { EventSpectra } from '@ektlab/probes';
import {
  EVEN_COMPONENTS,
  GEOMETRIES,
  hasSlices,
  planeOf,
  TENSOR_COMPONENTS,
  type Lattice,
  type TensorField,
} from '@ektlab/transport';
import { z } from 'zod';
import { assertExpands } from './event-time.js';
import { agree, assertTime, chooseStep, type EventContent, type ReadOptions } from './event.js';
import { isAtZero } from './hand-over.js';
import type { FieldRanges } from './ranges.js';
import { RESULT_FORMAT, type EventSummary } from './result.js';
import { takeSlices } from './slices.js';
import { SPECTRUM_AXES } from './spectra.js';
import { clearNegativeCells } from './tensor-checks.js';

/** One plane of a field on slices: a slice, as [y][x], or the cells at one y, as [η][x]. */
interface Plane {
  readonly axis: 'y' | 'z';
  readonly index: number;
}

export function isEventResult(file: Hdf5File): boolean {
  return file.attribute('format') === RESULT_FORMAT.name;
}

const headerSchema = z.record(z.string(), z.union([z.number(), z.string()])).optional();
const settingsSchema = z.looseObject({ collisions: z.string(), geometry: z.enum(GEOMETRIES) });
const resolutionSchema = z.custom<EventSummary['resolution']>().optional();

function damaged({ path }: Hdf5File, name: string, cause?: unknown): InputError {
  const problem = `${path}: its "${name}" is missing or damaged`;
  return new InputError(`${problem}. Write the file again.`, { cause });
}

function jsonIn<T>(file: Hdf5File, name: string, schema: z.ZodType<T>): T {
  const text = file.attribute(name);
  try {
    return schema.parse(text === undefined ? undefined : JSON.parse(String(text)));
  } catch (cause) {
    throw damaged(file, name, cause);
  }
}

function assertVersion(file: Hdf5File): void {
  const version = Number(file.attribute('version'));
  if (!(version <= RESULT_FORMAT.version)) {
    throw new InputError(`${file.path} has format version ${version}. Upgrade ektlab.`);
  }
}

export function settingsIn(file: Hdf5File): EventSummary['settings'] {
  assertVersion(file);
  return jsonIn(file, 'settings', settingsSchema);
}

function latticeOf(file: Hdf5File): Lattice {
  if (!isEventResult(file)) {
    throw new InputError(`${file.path} is not a result of ektlab transport. Choose another file.`);
  }
  assertVersion(file);
  const [x, y] = [file.read('x'), file.read('y')];
  const [dx, dy] = [Number(file.attribute('dx')), Number(file.attribute('dy'))];
  if (!(dx > 0 && dy > 0 && Number.isFinite(dx + dy + x[0] + y[0]))) throw damaged(file, 'grid');
  const plane = { nx: x.length, ny: y.length, dx, dy, x0: x[0], y0: y[0] };
  if (file.shape('T_tt')?.length !== 4) return plane;
  const [eta, dz] = [file.read('eta'), Number(file.attribute('deta'))];
  if (!(dz > 0 && Number.isFinite(dz + eta[0]))) throw damaged(file, 'eta');
  return { ...plane, nz: eta.length, dz, z0: eta[0] };
}

function fieldAt(
  file: Hdf5File,
  lattice: Lattice,
  name: string,
  frame: number,
  plane?: Plane,
): Float64Array {
  const { nx, ny, nz = 1 } = lattice;
  const whole = { z: nz, y: ny };
  if (
    plane &&
    !(Number.isInteger(plane.index) && plane.index >= 0 && plane.index < whole[plane.axis])
  ) {
    throw new InputError(
      `${file.path} has no plane ${plane.index} along ${plane.axis}. Give an index from 0 to ${whole[plane.axis] - 1}, along y or z.`,
    );
  }
  const ranges = (hasSlices(lattice) ? (['z', 'y'] as const) : (['y'] as const)).map(
    (axis): [number, number] =>
      axis === plane?.axis ? [plane.index, plane.index + 1] : [0, whole[axis]],
  );
  const shape = [...ranges.map(([start, end]) => end - start), nx];
  const values = file.readPart(name, [[frame, frame + 1], ...ranges]);
  const isShaped = file.shape(name)?.slice(1).join() === [lattice.nz ?? [], ny, nx].flat().join();
  if (isShaped && values.length === sizeOf(shape) && values.every(Number.isFinite)) return values;
  throw new InputError(
    `${file.path}: "${name}" does not hold ${shape.reverse().join(' × ')} finite numbers at time ${frame + 1}. ` +
      'Write the file again.',
  );
}

/** The tensor, and any quarks' share, at the time of the start, which the file must hold. */
export function readResultAsStart(
  file: Hdf5File,
  source: string,
  options: ReadOptions,
): EventContent {
  const { time, step } = options;
  const stored = latticeOf(file);
  const { nx, ny, nz = 1, dx, dz = 1, z0 = 0 } = stored;
  const { from } = chooseStep(source, { step: dx, from: 'its attributes' }, step);
  const times = [...file.read('tau')];
  assertTime(source, times, time);
  const frame = times.includes(time) ? times.indexOf(time) : times.findIndex((t) => agree(t, time));
  const settings = settingsIn(file);
  const { geometry, nf } = settings;
  const slices = { count: nz, start: z0, own: { step: dz, from }, isBox: geometry === 'box' };
  const { first, along, words } = takeSlices(source, stored, slices, options);
  const lattice = { ...planeOf(stored), ...along };
  const field = (name: string): Float64Array =>
    fieldAt(file, stored, name, frame, along ? undefined : { axis: 'z', index: first });

  const components = file.shape('T_tz') ? TENSOR_COMPONENTS : EVEN_COMPONENTS;
  const entries = components.map((name) => [name, field(`T_${name}`)]);
  const tensor = Object.fromEntries(entries) as TensorField;
  const placeOf = (cell: number): string => {
    const slice = hasSlices(stored) ? `[${first + Math.floor(cell / (nx * ny))}]` : '';
    return `cell [${frame}]${slice}[${Math.floor(cell / nx) % ny}][${cell % nx}]`;
  };
  const warnings = clearNegativeCells(source, tensor, placeOf);
  const hasQuarks = Boolean(nf);
  const quarks = hasQuarks && { quarkShare: field('quark_share') };
  const isEnergy = isAtZero({ settings }, time);
  if (isEnergy) assertExpands(source, options);
  const units = `${isEnergy ? 'τT^ττ in GeV/fm²' : 'T^μν in GeV/fm³'}${hasQuarks ? " and the quarks' share" : ''}`;
  const reading = { format: 'a result of ektlab', step: from, slices: words, units };
  const header = jsonIn(file, 'header', headerSchema);
  return {
    lattice,
    energy: tensor.tt,
    ...(!isEnergy && { tensor }),
    ...quarks,
    header,
    reading,
    warnings,
  };
}

/** The datasets of a group, or those of them in `names`, as a row of `width` values for each time. */
function rowsIn(
  file: Hdf5File,
  group: string,
  width: number,
  names?: readonly string[],
): Record<string, number[][]> {
  const [times = 0] = file.shape('tau') ?? [];
  const held = file.names(group).filter((name) => names?.includes(name) ?? true);
  const entries = held.map((name) => {
    const values = file.read(`${group}/${name}`);
    if (values.length !== times * width) throw damaged(file, `${group}/${name}`);
    const rowAt = (at: number): number[] => [...values.subarray(at * width, (at + 1) * width)];
    return [name, Array.from({ length: times }, (_, at) => rowAt(at))];
  });
  return Object.fromEntries(entries);
}

function outlineOf(file: Hdf5File): EventSummary {
  const lattice = latticeOf(file);
  const text = (name: string): string => String(file.attribute(name));
  const times = [...file.read('tau')];
  if (times.length === 0 || !times.every(Number.isFinite)) throw damaged(file, 'tau');
  const seriesIn = (group: string): EventSummary['observables'] =>
    Object.fromEntries(
      Object.entries(rowsIn(file, group, 1)).map(([name, rows]) => [name, rows.flat()]),
    );
  const has = (group: string): boolean => file.names(group).length > 0;
  const header = jsonIn(file, 'header', headerSchema);
  const resolution = jsonIn(file, 'resolution', resolutionSchema);
  return {
    name: text('name'),
    origin: text('origin'),
    ...(header && { header }),
    lattice,
    times,
    settings: settingsIn(file),
    ...(resolution && { resolution }),
    observables: seriesIn('observables'),
    ...(has('errors') && { errors: seriesIn('errors') }),
    ...(has('laboratory') && { laboratory: seriesIn('laboratory') }),
    warnings: jsonIn(file, 'warnings', z.array(z.string())),
  };
}

function spectraIn(file: Hdf5File): EventSpectra {
  const held = Object.entries(SPECTRUM_AXES).filter(([probe]) => file.names(probe).length > 0);
  const entries = held.map(([probe, axis]) => {
    const values = [...file.read(`${probe}/${axis}`)];
    const names = file.names(probe).filter((name) => name !== axis);
    return [probe, { [axis]: values, ...rowsIn(file, probe, values.length, names) }];
  });
  return Object.fromEntries(entries);
}

/** A summary without the profiles and the spectra, which are most of it. It is what a list of results keeps. */
export function readEventOutline(path: string): Promise<EventSummary> {
  return withHdf5(path, outlineOf);
}

/** What an HDF5 result holds besides its fields. */
export function readEventSummary(path: string): Promise<EventSummary> {
  return withHdf5(path, (file) => {
    const outline = outlineOf(file);
    const [profiles, profileErrors] = ['profiles', 'profile_errors'].map((group) =>
      file.names(group).length ? rowsIn(file, group, outline.lattice.nz ?? 1) : undefined,
    );
    return {
      ...outline,
      ...(profiles && { profiles }),
      ...(profileErrors && { profileErrors }),
      ...spectraIn(file),
    };
  });
}

/** The photons and dileptons of an HDF5 result, if it has any. */
export function readEventSpectra(path: string): Promise<EventSpectra> {
  return withHdf5(path, spectraIn);
}

/** Those of these profiles that an HDF5 result has, as [time][slice]. */
export function readEventProfiles(
  path: string,
  names: readonly string[],
): Promise<NonNullable<EventSummary['profiles']>> {
  return withHdf5(path, (file) => rowsIn(file, 'profiles', latticeOf(file).nz ?? 1, names));
}

/** The ranges that a result on slices records, at the time with the index `frame`. */
export function readEventRanges(path: string, frame: number): Promise<FieldRanges> {
  return withHdf5(path, (file) => {
    const entries = Object.entries(rowsIn(file, 'ranges', 2));
    return Object.fromEntries(entries.map(([name, rows]) => [name, rows[frame]]));
  });
}

/**
 * Fields of an HDF5 result, such as `e` and `u_x`, at the time with the index `frame`.
 * Those in `optional` are left out if the file lacks them. A field is [y][x] or, on slices, [η][y][x].
 * With `plane`, only that is read: `{ axis: 'z', index }` is one slice, and `{ axis: 'y', index }` is [η][x].
 */
export function readEventFields<Name extends string, Optional extends string = never>(
  path: string,
  frame: number,
  names: readonly Name[],
  optional: readonly Optional[] = [],
  plane?: Plane,
): Promise<Record<Name, Float64Array> & Partial<Record<Optional, Float64Array>>> {
  return withHdf5(path, (file) => {
    const lattice = latticeOf(file);
    const held = [...names, ...optional.filter((name) => file.shape(name))];
    const entries = held.map((name) => [name, fieldAt(file, lattice, name, frame, plane)]);
    return Object.fromEntries(entries);
  });
}
