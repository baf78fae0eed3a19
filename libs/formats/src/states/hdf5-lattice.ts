import { InputError } from '@ektlab/base';
import { isMonotonic, ordersThatFit, readInOrder, squeeze, type Hdf5File } from '@ektlab/io';
import type { ColumnChoice } from './column-choice.js';
import { columnNamed } from './columns.js';
import type { Points, PointsOptions } from './points.js';
import { axesOf, findAxisOrder, type FoundOrder, type StoredStates } from './axis-order.js';
import {
  assertSize,
  chooseTime,
  misfit,
  readAtTime,
  readWhole,
  STATE_FORMAT,
  type Datasets,
  type Stored,
} from './hdf5-datasets.js';

/** The order in which the user lists the axes, if they do. */
function chosenOrder(
  file: Hdf5File,
  stored: StoredStates,
  choice?: ColumnChoice,
): FoundOrder | undefined {
  const listed = [...(choice ?? [])].filter(([name, at]) => name !== 'f' && typeof at === 'number');
  if (listed.length === 0) return undefined;
  const names = listed.sort(([, a], [, b]) => Number(a) - Number(b)).map(([name]) => String(name));

  const axes = axesOf(stored);
  const shape = file.shape(stored.name) ?? [];
  const order = ordersThatFit(shape, axes).find((dimensions) => {
    const inFile = names.map((name) => dimensions[axes.findIndex((axis) => axis.name === name)]);
    const isComplete = axes.every(({ name, length }) => length === 1 || names.includes(name));
    return isComplete && isMonotonic(inFile, 1);
  });
  if (order) return { order, notes: [] };
  const lengths = axes.flatMap(({ name, length }) => (length > 1 ? [`${name} has ${length}`] : []));
  throw new InputError(
    `${file.path}: "${stored.name}" is [${shape.join(', ')}], which cannot be [${names.join(', ')}]: ` +
      `${lengths.join(', ')}. Give --columns all its axes, in the order that h5dump shows.`,
  );
}

/** The momenta at one time. They rise along their own axis, and shrink along that of time. */
function momentaAt(file: Hdf5File, p: Stored, times: number, index: number): Float64Array {
  if (p.shape[0] !== p.shape[1]) return readAtTime(file, p, index, p.shape[0] !== times);
  const row = readAtTime(file, p, index, false);
  return row[1] > row[0] ? row : readAtTime(file, p, index, true);
}

/** What ektlab wrote is in the order of the axes. */
function ownOrder(file: Hdf5File, stored: StoredStates): FoundOrder | undefined {
  if (file.attribute('format') !== STATE_FORMAT.format) return undefined;
  const [order] = ordersThatFit(file.shape(stored.name) ?? [], axesOf(stored));
  return order && isMonotonic(order, 1) ? { order, notes: [] } : undefined;
}

/** Adds the points of an f whose coordinates are its axes. p may change with time. */
export function addLattice(
  points: Points,
  file: Hdf5File,
  datasets: Datasets,
  options: PointsOptions,
): void {
  const { p, f, t } = datasets;
  const times = readWhole(file, t);
  const pChanges = squeeze(p.shape).length === 2 && p.shape.includes(times.length);
  const [cosTheta, phi] = [datasets.cos_theta, datasets.phi].map((own) => readWhole(file, own));
  const vectors = [pChanges ? undefined : p, datasets.cos_theta, datasets.phi];
  if (vectors.some((own) => own && squeeze(own.shape).length > 1))
    throw misfit(file.path, datasets);
  assertSize(file, f, times.length);

  const index = t ? chooseTime(file.path, times, options.time) : 0;
  const stored: StoredStates = {
    name: f.name,
    states: { name: 't', length: times.length },
    p: pChanges ? momentaAt(file, p, times.length, index) : readWhole(file, p),
    cosTheta,
    phi,
    axisNamed: (label) =>
      Object.entries(datasets).find(([, { name }]) => name === label)?.[0] ?? columnNamed(label),
    remedy: 'list them with --columns',
  };
  const found =
    chosenOrder(file, stored, options.choice) ??
    ownOrder(file, stored) ??
    findAxisOrder(file, stored);
  if (!found) throw misfit(file.path, datasets);
  points.notes.push(...found.notes);

  const rays = cosTheta.length * phi.length;
  readInOrder(file, f.name, found.order, index, index + 1).forEach((value, i) => {
    const polar = cosTheta[Math.floor((i % rays) / phi.length)];
    points.add(
      i,
      stored.p[Math.floor(i / rays)],
      polar,
      phi[i % phi.length],
      value,
      t && times[index],
    );
  });
}
