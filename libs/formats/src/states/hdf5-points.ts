import { InputError } from '@ektlab/base';
import { sizeOf, squeeze, type Hdf5File } from '@ektlab/io';
import { openStates, type OpenStates } from './axis-order.js';
import { columnNamed } from './columns.js';
import { findDatasets, LAYOUT, STATE_FORMAT, type Datasets, type Stored } from './hdf5-datasets.js';
import { assertTimeChosen, isSameTime, MOST_POINTS, Points, type PointsOptions } from './points.js';

const COORDINATES = ['p', 'cos_theta', 'phi'] as const;

const isOwn = (file: Hdf5File): boolean => file.attribute('format') === STATE_FORMAT.format;

function assertSize(file: Hdf5File, { name, shape }: Stored, states = 1): void {
  const size = sizeOf(shape) / states;
  if (size <= MOST_POINTS) return;
  throw new InputError(`${file.path}: "${name}" has ${size} values. Keep at most ${MOST_POINTS}.`);
}

/** All of a dataset, or [0] for one that is absent. Its size is checked before it is read. */
function readWhole(file: Hdf5File, dataset?: Stored): Float64Array {
  if (!dataset) return Float64Array.of(0);
  assertSize(file, dataset);
  return file.read(dataset.name);
}

/** A dataset at one time. Its time axis comes first or, from a column-major language, last. */
function readAtTime(file: Hdf5File, dataset: Stored, index: number, along: number): Float64Array {
  assertSize(file, dataset, dataset.shape[along]);
  return file.read(dataset.name, index, index + 1, along);
}

/** The momenta at one time. They rise along their own axis, and shrink along that of time. */
function momentaAt(file: Hdf5File, p: Stored, times: number, index: number): Float64Array {
  const along = p.shape.indexOf(times);
  const row = readAtTime(file, p, index, along);
  return row[1] > row[0] ? row : readAtTime(file, p, index, p.shape.lastIndexOf(times));
}

/** Whether each coordinate has a value for each element of `shape`, as columns or a meshgrid do. */
function isMeshgrid(datasets: Datasets, shape: readonly number[]): boolean {
  const fits = (own: readonly number[] = []): boolean =>
    sizeOf(own) === 1 || squeeze(own).join() === squeeze(shape).join();
  return COORDINATES.every((column) => fits(datasets[column]?.shape));
}

/** The points of an f whose coordinates are its axes, at the time `index`. p may change with time. */
function addAlongAxes(
  points: Points,
  file: Hdf5File,
  datasets: Datasets,
  { times, index, choice }: PointsOptions & { times: Float64Array; index: number },
): void {
  const misfit = (): never => {
    const shapes = (['f', ...COORDINATES, 't'] as const)
      .flatMap((column) => datasets[column] ?? [])
      .map(({ name, shape }) => `${name} is [${shape.join(', ')}]`);
    const remedy = `${LAYOUT}${datasets.t ? ', with any times as a first axis' : ''}`;
    throw new InputError(`${file.path}: the shapes do not fit: ${shapes.join(', ')}. ${remedy}.`);
  };
  const pChanges =
    squeeze(datasets.p.shape).length === 2 && datasets.p.shape.includes(times.length);
  const vectors = [pChanges ? undefined : datasets.p, datasets.cos_theta, datasets.phi];
  if (vectors.some((own) => own && squeeze(own.shape).length > 1)) misfit();
  assertSize(file, datasets.f, times.length);

  const [fixed, cosTheta, phi] = vectors.map((own) => readWhole(file, own));
  const p = pChanges ? momentaAt(file, datasets.p, times.length, index) : fixed;
  const listed = [...(choice ?? [])]
    .filter(([column, place]) => column !== 'f' && column !== 'f_q' && typeof place === 'number')
    .sort(([, a], [, b]) => Number(a) - Number(b));
  const open = ({ name }: Stored): OpenStates =>
    openStates(file, {
      name,
      states: { name: 't', length: times.length },
      p,
      cosTheta,
      phi,
      listed: listed.map(([column]) => column),
      isInOrder: isOwn(file),
      axisNamed: (label) =>
        Object.entries(datasets).find(([, own]) => own.name === label)?.[0] ?? columnNamed(label),
      remedy: 'list them with --columns',
    }) ?? misfit();
  let states = open(datasets.f);
  const gluons = states.read(index, index + 1);
  // Where there are no gluons, only the quarks' values can show the order of the axes.
  if (datasets.f_q && gluons.every((f) => f === 0)) states = open(datasets.f_q);
  const quarks = datasets.f_q && states.read(index, index + 1, datasets.f_q.name);
  points.notes.push(...states.notes);

  const rays = cosTheta.length * phi.length;
  const time = datasets.t && times[index];
  gluons.forEach((f, i) => {
    const polar = cosTheta[Math.floor((i % rays) / phi.length)];
    points.add(i, p[Math.floor(i / rays)], polar, phi[i % phi.length], f, quarks?.[i], time);
  });
}

/** The points of an HDF5 file. */
export function readHdf5Points(file: Hdf5File, { time, choice }: PointsOptions): Points {
  const { path } = file;
  const version = isOwn(file) && file.attribute('version');
  if (Number(version) > STATE_FORMAT.version) {
    throw new InputError(`${path} has format version ${version}, from a newer ektlab. Upgrade.`);
  }
  const datasets = findDatasets(file, choice);
  const { f, f_q: fq, t } = datasets;
  const points = new Points(path, 'element', sizeOf(f.shape), time);
  if (isOwn(file)) points.recorded = file.attributes();
  else if (fq) points.recorded = { nf: file.attribute('nf') };
  const times = readWhole(file, t);
  const hasColumns = isMeshgrid(datasets, f.shape) && [1, sizeOf(f.shape)].includes(times.length);
  if (t && !hasColumns) assertTimeChosen(path, [...times], time);
  const index = t ? times.findIndex((own) => isSameTime(own, time ?? own)) : 0;
  // f may also hold a meshgrid with angles for each time, along its first or its last axis.
  const along = f.shape[0] === times.length ? 0 : f.shape.length - 1;
  const hasAngles = sizeOf(datasets.cos_theta?.shape ?? []) > 1;
  const isStacked = t && hasAngles && f.shape[along] === times.length;

  if (hasColumns || (isStacked && isMeshgrid(datasets, f.shape.toSpliced(along, 1)))) {
    const [p, cosTheta, phi] = COORDINATES.map((column) => readWhole(file, datasets[column]));
    const at = (column: Float64Array, i: number): number => column[i % column.length];
    const read = (dataset: Stored): Float64Array =>
      hasColumns ? readWhole(file, dataset) : readAtTime(file, dataset, index, along);
    const quarks = fq && read(fq);
    read(f).forEach((value, i) => {
      const own = t && at(times, hasColumns ? i : index);
      points.add(i, at(p, i), at(cosTheta, i), at(phi, i), value, quarks?.[i], own);
    });
  } else addAlongAxes(points, file, datasets, { times, index, choice });
  return points.finish();
}
