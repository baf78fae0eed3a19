import { InputError } from '@ektlab/base';
import { readGridAxes, type Sample } from '@ektlab/datasets';
import { assertState, GLUON, xiOf, type Grid } from '@ektlab/grids';
import { sizeOf, squeeze, type Hdf5File } from '@ektlab/io';
import type { Physics } from '@ektlab/kernels';
import { sum } from 'd3-array';
import { openStates, type OpenStates } from '../states/axis-order.js';
import { columnNamed } from '../states/columns.js';

const MOST_PAIRS = 10_000_000;
/** Large enough that a compressed chunk is unpacked only a few times. */
const NODES_PER_READ = 1_000_000;
const NODES_PER_STRIDED_READ = 10_000_000;
/** Few enough to hold whole trajectories, and enough to choose a validation share from. */
const BLOCKS = 25;
const SAMPLE_AXIS = /^(samples?|pairs?|n|t|evolution)$/i;
const COLUMNS = ['f', 'dfdt_elastic', 'dfdt_inelastic'];

/** A user's pairs of f and kernel, in their own units. */
export interface PairsFile {
  readonly grid: Grid;
  /** For each pair its trajectory, numbered from 0 in order of appearance. */
  readonly evolutions: Uint32Array;
  /** What was assumed in reading it. */
  readonly notes: readonly string[];
  /** All pairs in order, read a slice at a time. */
  samples(): Generator<Sample>;
}

/** The shape that f and both rates share. */
function sharedShape(file: Hdf5File): number[] {
  const shapes = COLUMNS.map((name) => {
    const shape = file.shape(name);
    if (shape) return shape;
    throw file.lacks(`dataset "${name}"`, `Give ${COLUMNS.join(', ')}`);
  });
  if (shapes.some((shape) => squeeze(shape).join() !== squeeze(shapes[0]).join())) {
    const listed = shapes.map((shape) => `(${shape.join(', ')})`).join(', ');
    throw new InputError(
      `${file.path}: ${COLUMNS.join(', ')} have the shapes ${listed}. Make them equal.`,
    );
  }
  return shapes[0];
}

function findPairs(file: Hdf5File, grid: Grid): OpenStates & { count: number } {
  const shape = sharedShape(file);
  const count = sizeOf(shape) / grid.size;
  if (count > MOST_PAIRS) {
    throw new InputError(`${file.path} has ${count} samples. Use at most ${MOST_PAIRS}.`);
  }
  const { p, cosTheta, phi } = grid;
  const found = openStates(file, {
    name: 'f',
    states: { name: 'sample', length: count },
    p,
    cosTheta,
    phi,
    axisNamed: (label) => (SAMPLE_AXIS.test(label) ? 'sample' : columnNamed(label)),
    remedy: 'keep a number of samples that is the length of no other axis',
  });
  if (found) return { ...found, count };
  throw new InputError(
    `${file.path}: "f" has the shape (${shape.join(', ')}), but its axes call for ` +
      `(N, ${squeeze(grid.shape).join(', ')}). Put the samples first, then p, cos_theta and phi.`,
  );
}

function optionalColumn(file: Hdf5File, name: string, count: number): Float64Array | undefined {
  const shape = file.shape(name);
  if (!shape) return undefined;
  if (sizeOf(shape) !== count || squeeze(shape).length > 1) {
    throw new InputError(
      `${file.path}: "${name}" has the shape (${shape.join(', ')}). ` +
        `Give one value for each of the ${count} samples.`,
    );
  }
  return file.read(name);
}

/**
 * Stands in for a missing `evolution`, as snapshots of one trajectory on both sides of the split
 * would flatter the validation loss. A trajectory lasts while the time rises. Where the times do
 * not tell, neighbouring rows stay together.
 */
function likelyEvolutions(count: number, times?: Float64Array): Float64Array {
  let last = 0;
  const runs = times?.map((t, row) => (row > 0 && t <= times[row - 1] ? ++last : last));
  if (runs && last > 0 && last < count / 2) return runs;
  return new Float64Array(count).map((_, row) => Math.floor((row * BLOCKS) / count));
}

function assertPhysics(file: Hdf5File, physics: Physics): void {
  for (const name of ['lambda', 'screening'] as const) {
    const [stated, used] = [file.attribute(name), physics[name]];
    const agrees =
      typeof used === 'number'
        ? Math.abs(Number(stated) / used - 1) < 1e-6
        : String(stated).trim().toLowerCase() === used.toLowerCase();
    if (stated !== undefined && !agrees) {
      throw new InputError(
        `${file.path} has ${name} = ${stated}, but the experiment has ${used}. ` +
          `Set the experiment's ${name} to that of the data.`,
      );
    }
  }
}

/** Checks the layout. The values are checked by `assertPairs`. */
export function readPairsFile(file: Hdf5File, physics: Physics): PairsFile {
  assertPhysics(file, physics);
  const grid = readGridAxes(file);
  const { count, read, notes, isStrided } = findPairs(file, grid);
  const times = optionalColumn(file, 't', count);
  const ids = optionalColumn(file, 'evolution', count) ?? likelyEvolutions(count, times);
  const numbers = new Map([...new Set(ids)].map((id, number) => [id, number]));
  const evolutions = Uint32Array.from(ids, (id) => numbers.get(id) ?? 0);

  function* samples(): Generator<Sample> {
    const step = Math.ceil((isStrided ? NODES_PER_STRIDED_READ : NODES_PER_READ) / grid.size);
    for (let start = 0; start < count; start += step) {
      const end = Math.min(start + step, count);
      const columns = COLUMNS.map((name) => read(start, end, name));
      for (let row = start, at = 0; row < end; row++, at += grid.size) {
        const [f, elastic, inelastic] = columns.map((all) => all.subarray(at, at + grid.size));
        yield { f, elastic, inelastic, evolution: evolutions[row], t: times?.[row] ?? 0 };
      }
    }
  }

  return { grid, evolutions, notes, samples };
}

/** Refuses a bad f, a rate that is not finite, and a kernel with the sign of C = −∂f/∂t. */
export function assertPairs(pairs: PairsFile, path: string): void {
  const { grid } = pairs;
  const lowersEntropy = { elastic: 0, inelastic: 0 };
  const kernels = ['elastic', 'inelastic'] as const;
  let row = 0;
  for (const sample of pairs.samples()) {
    assertState(grid, sample.f, `Sample ${row} of ${path}`);
    for (const kernel of kernels) {
      const bad = sample[kernel].find((rate) => !Number.isFinite(rate));
      if (bad !== undefined) {
        throw new InputError(
          `Sample ${row} of ${path} has dfdt_${kernel} = ${bad}. Make it finite, or drop the sample.`,
        );
      }
      const gain = sum(
        sample[kernel],
        (rate, at) => grid.volume[at] * rate * xiOf(GLUON, sample.f[at]),
      );
      if (gain < 0) lowersEntropy[kernel]++;
    }
    row++;
  }
  // Noise can decide the sign near equilibrium, so only a clear majority counts.
  const reversed = kernels.find((kernel) => lowersEntropy[kernel] > 0.8 * row);
  if (reversed) {
    throw new InputError(
      `${path}: dfdt_${reversed} lowers the entropy in ${lowersEntropy[reversed]} of ${row} ` +
        'samples, so it seems to hold C = −∂f/∂t. Change its sign.',
    );
  }
}
