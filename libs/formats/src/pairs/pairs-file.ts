import { dot, InputError } from '@ektlab/base';
import { COLUMNS, datasetsOf, joinSpecies, readGridAxes, type Sample } from '@ektlab/datasets';
import {
  assertState,
  equilibriumOf,
  flavoursOf,
  mapState,
  plasmaOf,
  quarkShare,
  xiOf,
  type Grid,
  type Plasma,
} from '@ektlab/grids';
import { sizeOf, squeeze, type Hdf5File } from '@ektlab/io';
import type { Physics } from '@ektlab/kernels';
import { openStates, type OpenStates } from '../states/axis-order.js';
import { columnNamed } from '../states/columns.js';

const MOST_PAIRS = 10_000_000;
/** Large enough that a compressed chunk is unpacked only a few times. */
const NODES_PER_READ = 1_000_000;
const NODES_PER_STRIDED_READ = 10_000_000;
/** Few enough to hold whole trajectories, and enough to choose a validation share from. */
const BLOCKS = 25;
const SAMPLE_AXIS = /^(samples?|pairs?|n|t|evolution)$/i;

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

/** The shape that f and both rates share, for every species. */
function sharedShape(file: Hdf5File, plasma: Plasma): number[] {
  const names = COLUMNS.flatMap((column) => datasetsOf(column, plasma));
  const shapes = names.map((name) => {
    const shape = file.shape(name);
    if (shape) return shape;
    throw file.lacks(`dataset "${name}"`, `Give ${names.join(', ')}`);
  });
  if (shapes.some((shape) => squeeze(shape).join() !== squeeze(shapes[0]).join())) {
    const listed = shapes.map((shape) => `(${shape.join(', ')})`).join(', ');
    throw new InputError(
      `${file.path}: ${names.join(', ')} have the shapes ${listed}. Make them equal.`,
    );
  }
  return shapes[0];
}

function findPairs(file: Hdf5File, grid: Grid): OpenStates & { count: number } {
  const shape = sharedShape(file, grid.plasma);
  const count = sizeOf(shape) / sizeOf(grid.shape);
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

function assertPhysics(file: Hdf5File, { lambda, screening }: Physics, nf: number): void {
  for (const [name, used] of Object.entries({ lambda, screening, nf })) {
    const stated = file.attribute(name);
    const agrees =
      typeof used === 'number'
        ? Math.abs(Number(stated) - used) <= 1e-6 * used
        : String(stated).trim().toLowerCase() === used.toLowerCase();
    if (stated !== undefined && !agrees) {
      throw new InputError(
        `${file.path} has ${name} = ${stated}, but the experiment has ${used}. ` +
          `Set the experiment's ${name} to that of the data.`,
      );
    }
  }
  const [, quarks] = datasetsOf('f', plasmaOf(1));
  if (nf === 0 && file.attribute('nf') === undefined && file.shape(quarks)) {
    throw new InputError(
      `${file.path} holds quarks, in "${quarks}", but the experiment has none. Set physics.nf to ` +
        'the flavours of the data or, if its rates are of gluons alone, give the file the attribute nf = 0.',
    );
  }
}

/** Checks the layout. The values are checked by `assertPairs`. */
export function readPairsFile(file: Hdf5File, physics: Physics, plasma: Plasma): PairsFile {
  assertPhysics(file, physics, flavoursOf(plasma));
  const grid = readGridAxes(file, plasma);
  const { count, read, notes, isStrided } = findPairs(file, grid);
  const times = optionalColumn(file, 't', count);
  const ids = optionalColumn(file, 'evolution', count) ?? likelyEvolutions(count, times);
  const numbers = new Map([...new Set(ids)].map((id, number) => [id, number]));
  const evolutions = Uint32Array.from(ids, (id) => numbers.get(id) ?? 0);

  function* samples(): Generator<Sample> {
    const step = Math.ceil((isStrided ? NODES_PER_STRIDED_READ : NODES_PER_READ) / grid.size);
    for (let start = 0; start < count; start += step) {
      const end = Math.min(start + step, count);
      const columns = COLUMNS.map((column) => {
        const parts = datasetsOf(column, plasma).map((name) => read(start, end, name));
        return joinSpecies(parts, end - start);
      });
      for (let row = start, at = 0; row < end; row++, at += grid.size) {
        const [f, elastic, inelastic] = columns.map((all) => all.subarray(at, at + grid.size));
        yield { f, elastic, inelastic, evolution: evolutions[row], t: times?.[row] ?? 0 };
      }
    }
  }

  return { grid, evolutions, notes, samples };
}

/** A true elastic rate may then lower the entropy, since q q̄ ↔ g g has a negative element at soft momenta. */
function hasFewQuarks(grid: Grid, f: Float64Array): boolean {
  if (flavoursOf(grid.plasma) === 0) return false;
  return quarkShare(grid, f) < quarkShare(grid, equilibriumOf(grid, f)) / 2;
}

/** Refuses a bad f, a rate that is not finite, and a kernel with the sign of C = −∂f/∂t. */
export function assertPairs(pairs: PairsFile, path: string): void {
  const { grid } = pairs;
  const lowersEntropy = { elastic: 0, inelastic: 0 };
  const judged = { elastic: 0, inelastic: 0 };
  const kernels = ['elastic', 'inelastic'] as const;
  let row = 0;
  for (const sample of pairs.samples()) {
    assertState(grid, sample.f, `Sample ${row} of ${path}`);
    const weights = mapState(
      grid,
      sample.f,
      (species, f, at) => grid.volume[at] * xiOf(species, f),
    );
    for (const kernel of kernels) {
      const bad = sample[kernel].findIndex((rate) => !Number.isFinite(rate));
      if (bad >= 0) {
        const name = datasetsOf(`dfdt_${kernel}`, grid.plasma)[
          Math.floor(bad / sizeOf(grid.shape))
        ];
        throw new InputError(
          `Sample ${row} of ${path} has ${name} = ${sample[kernel][bad]}. Make it finite, or drop the sample.`,
        );
      }
      if (kernel === 'elastic' && hasFewQuarks(grid, sample.f)) continue;
      judged[kernel]++;
      if (dot(weights, sample[kernel]) < 0) lowersEntropy[kernel]++;
    }
    row++;
  }
  // Noise can decide the sign near equilibrium, so only a clear majority counts.
  const reversed = kernels.find((kernel) => lowersEntropy[kernel] > 0.8 * judged[kernel]);
  if (reversed) {
    throw new InputError(
      `${path}: dfdt_${reversed} lowers the entropy in ${lowersEntropy[reversed]} of ${judged[reversed]} ` +
        'samples, so it seems to hold C = −∂f/∂t. Change its sign.',
    );
  }
}
