// Batches of samples. A graph has a fixed shape, so samples with about as many rays share a batch.
import { createRandom, shuffled, type Random } from '@ektlab/base';
import { loadEngine, type EngineName, type Network } from '@ektlab/networks';
import { groups, range, sum } from 'd3-array';
import { tableShape, type GraphForm } from '../cell/graph.js';
import { lossProgram } from './loss.js';
import type { Sample } from './samples.js';
import { stirringOf } from './stirring.js';

/** Rays are padded to the next of these. */
const PADDED = [48, 160, 208, 280, 400, 540, 800];
/** A batch has `batchSize` cells of this many rays. It has more of smaller ones, and fewer of larger ones. */
const USUAL_RAYS = 192;
/** The noise on a cell's inputs. They move together along an evolution, and their differences must not count for much. */
const JITTER = 0.03;

interface Batch {
  readonly rays: number;
  readonly size: number;
  readonly samples: readonly Sample[];
}

interface CellGradient {
  /** An epoch's batches, in a seeded order. Every epoch has as many. */
  batches(samples: readonly Sample[], ...seeds: number[]): Batch[];
  /** The mean loss of a batch, and its gradient. */
  of(
    network: Network,
    batch: Batch,
    noise?: Random,
  ): Promise<{ loss: number; gradient: Float32Array }>;
  close(): Promise<void>;
}

function packed({ rays, size, samples }: Batch, channels: number): Record<string, Float32Array> {
  const [first] = samples;
  const rows = first.onRays.length / first.rays;
  const onRays = new Float32Array(size * rows * rays);
  const [ofCell, table] = [first.ofCell, first.table].map(
    ({ length }) => new Float32Array(size * length),
  );
  for (let cell = 0; cell < size; cell++) {
    const sample = samples[cell % samples.length];
    // The padding is thermal, and has no share of the sphere.
    onRays.fill(1, cell * rows * rays, (cell * rows + channels) * rays);
    for (let row = 0; row < rows; row++) {
      onRays.set(
        sample.onRays.subarray(row * sample.rays, (row + 1) * sample.rays),
        (cell * rows + row) * rays,
      );
    }
    ofCell.set(sample.ofCell, cell * sample.ofCell.length);
    table.set(sample.table, cell * sample.table.length);
  }
  return { onRays, ofCell, table };
}

export async function createCellGradient(
  form: Omit<GraphForm, 'coverage'>,
  batchSize: number,
  engine?: EngineName,
): Promise<CellGradient> {
  const { compile } = await loadEngine(engine);
  const programs = new Map<string, Awaited<ReturnType<typeof compile>>>();
  const [channels] = tableShape(form.plasma);
  const paddedOf = ({ rays }: Sample): number => PADDED.find((most) => most >= rays) ?? rays;

  return {
    batches(samples, ...seeds) {
      const random = createRandom('batches', ...seeds);
      const kinds = groups(samples, (sample) => `${sample.coverage} ${paddedOf(sample)}`);
      const all = kinds.flatMap(([, alike]) => {
        const rays = paddedOf(alike[0]);
        const size = Math.ceil(batchSize * Math.sqrt(USUAL_RAYS / rays));
        const order = shuffled(
          alike.flatMap((sample) => range(sample.visits).map(() => sample)),
          random,
        );
        const count = Math.ceil(order.length / size);
        // The last batch is filled up from the first.
        return range(count).map((at) => ({
          rays,
          size,
          samples: range(size).map((k) => order[(at * size + k) % order.length]),
        }));
      });
      return shuffled(all, random);
    },
    async of({ weights }, batch, noise) {
      const { rays, size, samples } = batch;
      const [{ coverage }] = samples;
      const key = `${coverage} ${rays}`;
      const program =
        programs.get(key) ??
        (await compile(
          lossProgram({ ...form, coverage }, { cells: size, rays, weights: weights.length }),
        ));
      programs.set(key, program);
      const jitter = new Float32Array(size * form.design.cellInputs.length).map(
        () => JITTER * (noise?.normal() ?? 0),
      );
      const { losses, gradient } = await program.run({
        ...packed(batch, channels),
        stirring: stirringOf(batch, channels, noise),
        jitter,
        weights,
      });
      return { loss: sum(losses) / size, gradient };
    },
    async close() {
      for (const program of programs.values()) await program.close();
    },
  };
}
