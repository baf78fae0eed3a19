import { InputError } from '@ektlab/base';
import { withHdf5, type Hdf5File } from '@ektlab/io';
import { createTensorField, EVEN_COMPONENTS, GEOMETRIES, type Lattice } from '@ektlab/transport';
import { z } from 'zod';
import { agree, assertTime, chooseStep, type EventContent, type ReadOptions } from './event.js';
import { RESULT_FORMAT, type EventSummary } from './result.js';
import { clearNegativeCells } from './tensor-checks.js';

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
  return { nx: x.length, ny: y.length, dx, dy, x0: x[0], y0: y[0] };
}

function fieldAt(file: Hdf5File, { nx, ny }: Lattice, name: string, frame: number): Float64Array {
  const values = file.read(name, frame, frame + 1);
  if (values.length === nx * ny && values.every(Number.isFinite)) return values;
  throw new InputError(
    `${file.path}: "${name}" does not hold ${nx} × ${ny} finite numbers at time ${frame + 1}. ` +
      'Write the file again.',
  );
}

/** The tensor, and any quarks' share, at the time of the start, which the file must hold. */
export function readResultAsStart(
  file: Hdf5File,
  source: string,
  { time, step }: ReadOptions,
): EventContent {
  const lattice = latticeOf(file);
  const { from } = chooseStep(source, { step: lattice.dx, from: 'its attributes' }, step);
  const times = [...file.read('tau')];
  assertTime(source, times, time);
  const frame = times.includes(time) ? times.indexOf(time) : times.findIndex((t) => agree(t, time));

  const tensor = createTensorField(lattice.nx * lattice.ny);
  for (const name of EVEN_COMPONENTS) tensor[name].set(fieldAt(file, lattice, `T_${name}`, frame));
  const placeOf = (cell: number): string =>
    `cell [${frame}][${Math.floor(cell / lattice.nx)}][${cell % lattice.nx}]`;
  const warnings = clearNegativeCells(source, tensor, placeOf);
  const hasQuarks = Boolean(settingsIn(file).nf);
  const quarks = hasQuarks && { quarkShare: fieldAt(file, lattice, 'quark_share', frame) };
  const units = `T^μν in GeV/fm³${hasQuarks ? " and the quarks' share" : ''}`;
  const reading = { format: 'a result of ektlab', step: from, units };
  const header = jsonIn(file, 'header', headerSchema);
  return { lattice, energy: tensor.tt, tensor, ...quarks, header, reading, warnings };
}

/** What an HDF5 result holds besides its fields. */
export function readEventSummary(path: string): Promise<EventSummary> {
  return withHdf5(path, (file) => {
    const lattice = latticeOf(file);
    const text = (name: string): string => String(file.attribute(name));
    const times = [...file.read('tau')];
    if (times.length === 0 || !times.every(Number.isFinite)) throw damaged(file, 'tau');
    const seriesIn = (group: string): EventSummary['observables'] =>
      Object.fromEntries(
        file.names(group).map((name) => {
          const values = [...file.read(`${group}/${name}`)];
          if (values.length !== times.length) throw damaged(file, `${group}/${name}`);
          return [name, values];
        }),
      );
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
      ...(file.shape('errors/energy') && { errors: seriesIn('errors') }),
      warnings: jsonIn(file, 'warnings', z.array(z.string())),
    };
  });
}

/**
 * Fields of an HDF5 result, such as `e` and `u_x`, as [y][x] at the time with the index `frame`.
 * Those in `optional` are left out if the file lacks them.
 */
export function readEventFields<Name extends string, Optional extends string = never>(
  path: string,
  frame: number,
  names: readonly Name[],
  optional: readonly Optional[] = [],
): Promise<Record<Name, Float64Array> & Partial<Record<Optional, Float64Array>>> {
  return withHdf5(path, (file) => {
    const lattice = latticeOf(file);
    const held = [...names, ...optional.filter((name) => file.shape(name))];
    const entries = held.map((name) => [name, fieldAt(file, lattice, name, frame)]);
    return Object.fromEntries(entries);
  });
}
