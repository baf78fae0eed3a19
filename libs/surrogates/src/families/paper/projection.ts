// Labelled states in principal components. Projecting them costs far more than an epoch on the
// result, so a process keeps its last projection for the next trial, of either kernel.
import { dot } from '@ektlab/base';
import type { Grid } from '@ektlab/grids';
import type { LabelledStates } from '@ektlab/kernels';
import { TARGETS, type Target } from '../../family/model.js';
import { identityOf, STORED_PRECISION } from '../../grid-network/training-rows.js';
import { createEquilibriumFinder, finalEquilibrium } from '../../state/final-equilibrium.js';
import {
  describeState,
  rangeWith,
  THERMAL_RANGE,
  type TrainingRange,
} from '../../state/training-range.js';
import { coordinatesIn, findBasis, type Basis, type Coordinates } from './basis.js';
import { createDenseEncoder } from './encoding.js';

/** Some states and their rates, each as rows of coordinates. */
export interface ProjectedChunk extends Record<Target | 'inputs', Float32Array> {
  readonly range: TrainingRange;
}

/** What the error on the whole grid needs of a state's x, or of one of its rates y. */
interface Sums {
  readonly coordinates: Float32Array;
  /** With each of the basis's rows. */
  readonly overlaps: Float32Array;
  readonly square: number;
  /** With x. */
  readonly product: number;
}

export type MeasuredState = Record<Target | 'inputs', Sums>;

/** Adjacent states, which are read when they are first asked for. */
export interface Chunk {
  project(): ProjectedChunk;
  measure(): MeasuredState[];
}

export interface Projection {
  readonly basis: Basis;
  /** The coordinates in a row. */
  readonly width: number;
  /** The dot products among the basis's rows. */
  readonly gram: readonly Float32Array[];
  readonly train: readonly Chunk[];
  readonly validation: readonly Chunk[];
}

export interface ProjectionRequest {
  readonly modelGrid: Grid;
  readonly train: readonly LabelledStates[];
  readonly validation: readonly LabelledStates[];
  /** That of a model that is trained further. */
  readonly basis?: Basis;
}

const CHUNK_STATES = 256;
/** About as many nodes are read at once. */
const READ_NODES = 65_536;
const CACHE_BYTES = 256 * 2 ** 20;

interface Kept extends Pick<Projection, 'basis' | 'width' | 'gram'> {
  readonly key?: string;
  readonly coordinates: Coordinates;
  readonly projected: Map<string, ProjectedChunk>;
  readonly measured: Map<string, MeasuredState[]>;
  bytes: number;
}

let kept: Kept | undefined;

interface StateRows extends Record<Target | 'inputs', Float32Array> {
  readonly f: Float64Array;
}

function* rowsOfChunk(modelGrid: Grid, set: LabelledStates, start: number): Generator<StateRows> {
  const encode = createDenseEncoder(modelGrid, set.grid);
  const end = Math.min(start + CHUNK_STATES, set.count);
  const atOnce = Math.ceil(READ_NODES / set.grid.size);
  for (let at = start; at < end; at += atOnce) {
    for (const { f, elastic, inelastic } of set.read(at, Math.min(at + atOnce, end))) {
      const { inputs, targets } = encode(f);
      yield { f, inputs, elastic: targets(elastic), inelastic: targets(inelastic) };
    }
  }
}

function project(
  { coordinates, width }: Kept,
  { grid }: LabelledStates,
  states: Iterable<StateRows>,
): ProjectedChunk {
  const find = createEquilibriumFinder(grid, STORED_PRECISION);
  const table = new Float32Array(CHUNK_STATES * width);
  const tables = { inputs: table, elastic: table.slice(), inelastic: table.slice() };
  let [range, filled] = [THERMAL_RANGE, 0];
  for (const state of states) {
    for (const part of ['inputs', ...TARGETS] as const) {
      tables[part].set(coordinates.of(state[part]), filled);
    }
    range = rangeWith(range, describeState(grid, state.f, finalEquilibrium(grid, state.f, find)));
    filled += width;
  }
  const [inputs, elastic, inelastic] = Object.values(tables).map((each) => each.slice(0, filled));
  return { inputs, elastic, inelastic, range };
}

function measure({ coordinates }: Kept, state: StateRows): MeasuredState {
  const [inputs, elastic, inelastic] = [state.inputs, state.elastic, state.inelastic].map(
    (row) => ({
      coordinates: coordinates.of(row),
      overlaps: coordinates.overlaps(row),
      square: dot(row, row),
      product: dot(row, state.inputs),
    }),
  );
  return { inputs, elastic, inelastic };
}

/** Names the data, if all of it has a name and the components are to come from it. */
function keyOf({ train, validation, basis }: ProjectionRequest): string | undefined {
  const names = [train, validation].map(identityOf);
  return basis || names.includes(undefined) ? undefined : names.join();
}

function begin({ modelGrid, train, basis: given }: ProjectionRequest, key?: string): Kept {
  const basis = given ?? findBasis(modelGrid, train);
  const coordinates = coordinatesIn(basis, modelGrid.size);
  const width = basis.components.length / modelGrid.size;
  const gram = Array.from({ length: width }, (_, k) =>
    coordinates.overlaps(coordinates.rowAt(new Float32Array(k + 1).fill(1, k))),
  );
  const empty = { projected: new Map(), measured: new Map(), bytes: 0 };
  return { key, basis, coordinates, width, gram, ...empty };
}

/** The states in all the components that a model may have; a model takes the leading ones. */
export function projectStates(request: ProjectionRequest): Projection {
  const key = keyOf(request);
  if (kept?.key !== key) kept = undefined;
  const cache = kept ?? begin(request, key);
  if (key) kept = cache;
  const { basis, width, gram, projected, measured } = cache;

  function chunkAt(name: string, set: LabelledStates, start: number): Chunk {
    const states = (): Iterable<StateRows> => rowsOfChunk(request.modelGrid, set, start);
    return {
      project() {
        const chunk = projected.get(name) ?? project(cache, set, states());
        if (!projected.has(name) && cache.bytes < CACHE_BYTES) {
          projected.set(name, chunk);
          cache.bytes += 3 * chunk.inputs.byteLength;
        }
        return chunk;
      },
      // Only a few chunks are ever measured, so all of those are kept.
      measure() {
        const chunk = measured.get(name) ?? Array.from(states(), (each) => measure(cache, each));
        measured.set(name, chunk);
        return chunk;
      },
    };
  }

  const [train, validation] = (['train', 'validation'] as const).map((split) =>
    request[split].flatMap((set, index) =>
      Array.from({ length: Math.ceil(set.count / CHUNK_STATES) }, (_, k) =>
        chunkAt(`${split}/${index}/${k}`, set, k * CHUNK_STATES),
      ),
    ),
  );
  return { basis, width, gram, train, validation };
}
