import { InputError } from '@ektlab/base';
import { sizeOf, squeeze, type Hdf5File } from '@ektlab/io';
import { Points, type PointsOptions } from './points.js';
import { PHYSICS_NAMES } from './recorded-physics.js';
import {
  chooseTime,
  COORDINATES,
  findDatasets,
  readAtTime,
  readWhole,
  STATE_FORMAT,
  type Datasets,
} from './hdf5-datasets.js';
import { addLattice } from './hdf5-lattice.js';

/** Whether each coordinate has a value for each element of `shape`, as columns or a meshgrid do. */
function isMesh(datasets: Datasets, shape: readonly number[]): boolean {
  const fits = (own: readonly number[] = []): boolean =>
    sizeOf(own) === 1 || squeeze(own).join() === squeeze(shape).join();
  return COORDINATES.every((column) => fits(datasets[column]?.shape));
}

/** Whether f holds a mesh with angles for each time, along its first or its last axis. */
function hasMeshForEachTime(datasets: Datasets, times: number): boolean {
  const { shape } = datasets.f;
  const isTimeFirst = shape[0] === times;
  if (!isTimeFirst && shape.at(-1) !== times) return false;
  const hasAngles = sizeOf(datasets.cos_theta?.shape ?? []) > 1;
  return hasAngles && isMesh(datasets, isTimeFirst ? shape.slice(1) : shape.slice(0, -1));
}

function addMesh(
  points: Points,
  file: Hdf5File,
  datasets: Datasets,
  f: Float64Array,
  times?: Float64Array,
): void {
  const [p, cosTheta, phi] = COORDINATES.map((column) => readWhole(file, datasets[column]));
  const at = (values: Float64Array, i: number): number => values[i % values.length];
  f.forEach((value, i) => {
    points.add(i, at(p, i), at(cosTheta, i), at(phi, i), value, times && at(times, i));
  });
}

/** The points of an HDF5 file. */
export function readHdf5Points(file: Hdf5File, options: PointsOptions): Points {
  const { path } = file;
  const isOwn = file.attribute('format') === STATE_FORMAT.format;
  const version = isOwn ? file.attribute('version') : 0;
  if (Number(version) > STATE_FORMAT.version) {
    throw new InputError(`${path} has format version ${version}, from a newer ektlab. Upgrade.`);
  }
  const datasets = findDatasets(file, options.choice);
  const { f, t } = datasets;
  const points = new Points(path, 'element', options.time);
  if (isOwn)
    points.recorded = Object.fromEntries(PHYSICS_NAMES.map((name) => [name, file.attribute(name)]));
  const times = t && readWhole(file, t);
  const count = times?.length ?? 1;

  if (isMesh(datasets, f.shape) && (count === 1 || count === sizeOf(f.shape))) {
    addMesh(points, file, datasets, readWhole(file, f), times);
  } else if (times && hasMeshForEachTime(datasets, count)) {
    const index = chooseTime(path, times, options.time);
    const values = readAtTime(file, f, index, f.shape[0] !== count);
    addMesh(points, file, datasets, values, times.subarray(index, index + 1));
  } else addLattice(points, file, datasets, options);
  return points.finish();
}
