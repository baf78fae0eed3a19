import { join } from 'node:path';
import { createRandom, InputError, percent, withDigits } from '@ektlab/base';
import {
  normalise,
  MOST_SHARD_NODES,
  SPLITS,
  writeShard,
  type Sample,
  type Split,
} from '@ektlab/datasets';
import { radialMoment, ratesToRestFrame, restFrame, toRestFrame, type Grid } from '@ektlab/grids';
import { withHdf5 } from '@ektlab/io';
import type { Physics } from '@ektlab/kernels';
import { sort } from 'd3-array';
import { assertPairs, readPairsFile, type PairsFile } from './pairs-file.js';

interface ImportOptions {
  /** The grid of the shards, at unit temperature. */
  readonly grid: Grid;
  readonly physics: Physics;
  readonly validationShare: number;
  readonly seed: number;
  readonly onProgress?: (imported: number, total: number) => void;
}

interface ImportedShard {
  readonly path: string;
  readonly family: string;
  readonly split: Split;
  readonly samples: number;
}

const FAMILY = 'imported';
/** The share of a sample's energy that may lie outside the file's momenta. */
const MOST_EXTRAPOLATED = 0.01;

/** Whole evolutions in random order, up to the share of the samples, leaving one to train on. */
function validationEvolutions(pairs: PairsFile, path: string, options: ImportOptions): Set<number> {
  const sizes = new Map<number, number>();
  for (const id of pairs.evolutions) sizes.set(id, (sizes.get(id) ?? 0) + 1);
  if (sizes.size < 2) {
    throw new InputError(
      `${path} has ${pairs.evolutions.length} samples from ${sizes.size} evolution(s). ` +
        'Give at least two evolutions: one to train on and one to validate on.',
    );
  }
  const random = createRandom(options.seed, 'import');
  const shuffled = sort(sizes, () => random.uniform());
  const chosen = new Set<number>();
  let missing = options.validationShare * pairs.evolutions.length;
  for (const [id, size] of shuffled.slice(1)) {
    if (chosen.size > 0 && size > 2 * missing) continue;
    chosen.add(id);
    missing -= size;
  }
  return chosen;
}

/** Refuses a sample with a notable part outside the file's momenta, whose rates would be made up. */
function checkCoverage(pairs: PairsFile, path: string, grid: Grid): string[] {
  const [from, to] = [pairs.grid.p[0], pairs.grid.p[pairs.grid.p.length - 1]];
  const wanted = `p from ${grid.p[0]} T to ${grid.p[grid.p.length - 1]} T`;
  const remedy = "Extend the file, or narrow the experiment's grid.pmin and grid.pmax";
  const short: string[] = [];
  let row = -1;
  for (const { f } of pairs.samples()) {
    row++;
    const frame = restFrame(pairs.grid, f);
    const { temperature: T } = frame;
    const isOutside = grid.shells.map(({ p }) => 1.05 * T * p < from || 0.95 * T * p > to);
    if (!isOutside.includes(true)) continue;
    short.push(withDigits(T, 3));
    const atRest = toRestFrame(pairs.grid, f, frame, grid);
    const outside = atRest.map((value, at) => (isOutside[Math.floor(at / grid.rays)] ? value : 0));
    const share = radialMoment(grid, outside, 1) / radialMoment(grid, atRest, 1);
    if (share > MOST_EXTRAPOLATED) {
      throw new InputError(
        `Sample ${row} of ${path} has T = ${short.at(-1)} and p from ${from} to ${to}, but the ` +
          `experiment needs ${wanted}. So ${percent(share)} of its energy ` +
          `would have no rates. ${remedy}.`,
      );
    }
  }
  if (short.length === 0) return [];
  return [
    `${short.length} of ${row + 1} samples in ${path} do not cover ${wanted}, and their tails ` +
      `were extrapolated: the file has p from ${from} to ${to}, and the first of them ` +
      `T = ${short[0]}. ${remedy}, to avoid that.`,
  ];
}

async function writeShards(
  pairs: PairsFile,
  validation: ReadonlySet<number>,
  folder: string,
  { grid, physics, seed, onProgress }: ImportOptions,
): Promise<ImportedShard[]> {
  const perShard = Math.min(Math.ceil(MOST_SHARD_NODES / 4 / grid.size), 10_000);
  const pending: Record<Split, Sample[]> = { train: [], validation: [] };
  const shards: ImportedShard[] = [];
  let imported = 0;

  async function flush(split: Split): Promise<void> {
    const samples = pending[split].splice(0);
    if (samples.length === 0) return;
    const path = join(folder, `${FAMILY}-${shards.length}-${split}.h5`);
    const header = { grid, physics, seed, family: FAMILY, split };
    await writeShard(path, header, samples, { importedFrom: pairs.grid.nodes });
    shards.push({ path, family: FAMILY, split, samples: samples.length });
  }

  for (const sample of pairs.samples()) {
    const frame = restFrame(pairs.grid, sample.f);
    const split = validation.has(sample.evolution) ? 'validation' : 'train';
    pending[split].push({
      ...sample,
      f: normalise(grid, toRestFrame(pairs.grid, sample.f, frame, grid)),
      elastic: ratesToRestFrame(pairs.grid, sample.elastic, frame, grid),
      inelastic: ratesToRestFrame(pairs.grid, sample.inelastic, frame, grid),
    });
    imported++;
    if (pending[split].length === perShard) await flush(split);
    onProgress?.(imported, pairs.evolutions.length);
  }
  for (const split of SPLITS) await flush(split);
  return shards;
}

/**
 * Turns a user's HDF5 file of f and ∂f/∂t into train and validation shards in `folder`. Each pair
 * goes to its rest frame and to unit temperature. Nothing is written until all values are checked.
 * The warnings say what was assumed of the file, and where it does not cover the grid.
 */
export async function importPairs(
  path: string,
  folder: string,
  options: ImportOptions,
): Promise<{ shards: ImportedShard[]; warnings: string[] }> {
  const { grid } = options;
  return withHdf5(path, async (file) => {
    const pairs = readPairsFile(file, options.physics, grid.plasma);
    if (pairs.grid.shape.some((nodes, axis) => nodes > 1 && grid.shape[axis] === 1)) {
      throw new InputError(
        `${path} has the grid ${pairs.grid.shape.join('x')}, with angles that the experiment's ` +
          `${grid.shape.join('x')} lacks. Give the experiment a grid with the same axes.`,
      );
    }
    const validation = validationEvolutions(pairs, path, options);
    assertPairs(pairs, path);
    const coverage = checkCoverage(pairs, path, grid);
    const shards = await writeShards(pairs, validation, folder, options);
    return { shards, warnings: [...pairs.notes, ...coverage] };
  });
}
