// What a closure's shards teach, whatever its networks are. A search's trials share it.
import { stat } from 'node:fs/promises';
import { createRandom, InputError } from '@ektlab/base';
import type { LabelledCell } from '../cell/cell.js';
import { ClosureCore } from '../cell/core.js';
import { linearRatesAt } from '../cell/coupling.js';
import type { CellRange } from '../../../family/model.js';
import { rangeOfCells } from '../cell/range.js';
import type { SolvedEvolution } from '../data/evolutions.js';
import { allCells, readCells, type ClosureData } from '../data/shard.js';
import { coarsened, reweighed, thinned } from './coarsening.js';
import { couplingOf, sampleOf, type Coupling, type Sample } from './samples.js';

/** The solver's grids have more rings than the closure needs. */
const MOST_RAYS = { rings: 32, others: 192 };

interface Split {
  readonly evolutions: readonly SolvedEvolution[];
  readonly samples: readonly Sample[];
}

export interface Lessons extends Record<'train' | 'validation', Split> {
  readonly theory: NonNullable<ClosureData['theory']>;
  /** What the cells of the training span. */
  readonly cells: CellRange;
  couplingAt(lambda: number): Coupling;
}

function cellsOf({ evolutions, cells }: ClosureData): LabelledCell[] {
  const snapshots = evolutions.flatMap(({ start: { fan }, cells: own }) =>
    own.map((cell) =>
      coarsened(
        reweighed(cell, fan.azimuths),
        fan.azimuths,
        MOST_RAYS[fan.azimuths > 1 ? 'others' : 'rings'],
      ),
    ),
  );
  return [...snapshots, ...cells.map(thinned)];
}

async function prepare(paths: Record<'train' | 'validation', readonly string[]>): Promise<Lessons> {
  const train = await readCells(paths.train);
  const { theory } = train;
  const validation = await readCells(paths.validation, theory?.physics.lambda);
  if (!theory || validation.evolutions.length === 0 || train.evolutions.length === 0) {
    throw new InputError('The shards of this closure are incomplete. Run its experiment again.');
  }
  const { plasma, nodes } = theory;
  const couplings = new Map<number, Coupling>();
  function couplingAt(lambda: number): Coupling {
    const coupling =
      couplings.get(lambda) ??
      couplingOf({ plasma, lambda, linear: linearRatesAt(plasma, nodes, lambda) });
    couplings.set(lambda, coupling);
    return coupling;
  }

  // A cell's frame does not depend on λ.
  const core = new ClosureCore({ plasma, ...nodes[0] });
  const random = createRandom('probes');
  const splitOf = (data: ClosureData): Split => ({
    evolutions: data.evolutions,
    samples: cellsOf(data).flatMap(
      (cell) => sampleOf(core, couplingAt(cell.lambda), cell, random) ?? [],
    ),
  });
  const described = allCells(train).flatMap((cell) => {
    core.setRays(cell.rays);
    return core.load(cell.moments) ? [core.describe()] : [];
  });
  return {
    theory,
    cells: rangeOfCells(described),
    couplingAt,
    train: splitOf(train),
    validation: splitOf(validation),
  };
}

let last: { key: string; lessons: Lessons } | undefined;

/** A process keeps the last that it has prepared, for as long as those files stay the same. */
export async function lessonsOf(
  paths: Record<'train' | 'validation', readonly string[]>,
): Promise<Lessons> {
  const files = await Promise.all([...paths.train, ...paths.validation].map((path) => stat(path)));
  const key = JSON.stringify([
    paths.train,
    paths.validation,
    files.map(({ size, mtimeMs }) => [size, mtimeMs]),
  ]);
  if (last?.key !== key) {
    last = undefined;
    last = { key, lessons: await prepare(paths) };
  }
  return last.lessons;
}
