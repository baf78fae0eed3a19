// Labelled states in principal components. Projecting them costs far more than an epoch on the
// result, so a process keeps its last projection for the next trial, of either kernel.
import { dot } from '@ektlab/base';
import type { Grid } from '@ektlab/grids';
import type { LabelledStates } from '@ektlab/kernels';
import { joined } from '@ektlab/networks';
import { range } from 'd3-array';
import type { Target } from '../../family/model.js';
import { keepingLast, keyOf } from '../../grid-network/survey.js';
import { describeState } from '../../state/descriptors.js';
import { equilibriumOfStored } from '../../state/final-equilibrium.js';
import { rangeWith, THERMAL_RANGE } from '../../state/training-range.js';
import type { TrainingRange } from '../../state/training-range.js';
import { coordinatesIn, findBasis, type Basis } from './basis.js';
import { createDenseEncoder } from './encoding.js';

/** Something for a state's x, and for each of its rates y. */
type Parts<T> = Record<Target | 'inputs', T>;

/** Some states and their rates, each as rows of coordinates. */
type ProjectedChunk = Parts<Float32Array> & { readonly range: TrainingRange };

/** What the error on the whole grid needs. `overlaps` are with the basis's rows, and `product` with x. */
export type MeasuredState = Parts<
  Record<'coordinates' | 'overlaps', Float32Array> & Record<'square' | 'product', number>
>;

/** Adjacent states, which are read when they are first asked for. */
export interface Chunk {
  project(): ProjectedChunk;
  measure(): MeasuredState[];
}

interface Splits<T> {
  readonly train: readonly T[];
  readonly validation: readonly T[];
}

export interface Projection extends Splits<Chunk> {
  readonly basis: Basis;
  /** The coordinates in a row. */
  readonly width: number;
  /** The dot products among the basis's rows. */
  readonly gram: readonly Float32Array[];
}

const CHUNK_STATES = 256;
/** About as many nodes are read at once. */
const READ_NODES = 65_536;
const CACHE_BYTES = 256 * 2 ** 20;

function byPart<T>(value: (part: keyof Parts<T>) => T): Parts<T> {
  return { inputs: value('inputs'), elastic: value('elastic'), inelastic: value('inelastic') };
}

/** Gives the projection of the same states each time that they are opened, and keeps its chunks. */
function createProjector(
  modelGrid: Grid,
  basis: Basis,
): (sets: Splits<LabelledStates>) => Projection {
  const coordinates = coordinatesIn(basis, modelGrid.size);
  const width = basis.components.length / modelGrid.size;
  const gram = range(width).map((k) =>
    coordinates.overlaps(coordinates.rowAt(new Float32Array(k + 1).fill(1, k))),
  );
  const projected = new Map<string, ProjectedChunk>();
  const measured = new Map<string, MeasuredState[]>();
  let bytes = 0;

  function chunkAt(name: string, set: LabelledStates, start: number): Chunk {
    const { grid } = set;

    function mapStates<T>(make: (rows: Parts<Float32Array>, f: Float64Array) => T): T[] {
      const encode = createDenseEncoder(modelGrid, grid);
      const end = Math.min(start + CHUNK_STATES, set.count);
      const atOnce = Math.ceil(READ_NODES / grid.size);
      return range(start, end, atOnce).flatMap((at) =>
        set.read(at, Math.min(at + atOnce, end)).map(({ f, elastic, inelastic }) => {
          const { inputs, targets } = encode(f);
          return make({ inputs, elastic: targets(elastic), inelastic: targets(inelastic) }, f);
        }),
      );
    }

    function project(): ProjectedChunk {
      const equilibriumOf = equilibriumOfStored(grid);
      let span = THERMAL_RANGE;
      const states = mapStates((rows, f) => {
        span = rangeWith(span, describeState(grid, f, equilibriumOf(f)));
        return byPart((part) => coordinates.of(rows[part]));
      });
      const chunk = { ...byPart((part) => joined(states.map((each) => each[part]))), range: span };
      if (bytes < CACHE_BYTES) projected.set(name, chunk);
      bytes += 3 * chunk.inputs.byteLength;
      return chunk;
    }

    function measure(): MeasuredState[] {
      const states = mapStates((rows) =>
        byPart((part) => ({
          coordinates: coordinates.of(rows[part]),
          overlaps: coordinates.overlaps(rows[part]),
          square: dot(rows[part], rows[part]),
          product: dot(rows[part], rows.inputs),
        })),
      );
      // Only a few chunks are ever measured, so all of those are kept.
      measured.set(name, states);
      return states;
    }

    return {
      project: () => projected.get(name) ?? project(),
      measure: () => measured.get(name) ?? measure(),
    };
  }

  return (sets) => {
    const [train, validation] = (['train', 'validation'] as const).map((split) =>
      sets[split].flatMap((set, index) =>
        range(0, set.count, CHUNK_STATES).map((at) => chunkAt(`${split}/${index}/${at}`, set, at)),
      ),
    );
    return { basis, width, gram, train, validation };
  };
}

const keptProjector = keepingLast<ReturnType<typeof createProjector>>();

/**
 * The states in all the components that a model may have; a model takes the leading ones. `basis` is
 * that of a model that is trained further.
 */
export function projectStates(grid: Grid, sets: Splits<LabelledStates>, basis?: Basis): Projection {
  const { train, validation } = sets;
  const key = basis ? undefined : keyOf([...train, ...validation], train.length);
  return keptProjector(key, () => createProjector(grid, basis ?? findBasis(grid, train)))(sets);
}
