// A whole-grid network has outputs, errors and gradients of tens of megabytes, and a plain step carries
// each to memory and back. Here the last layer goes tile by tile, each updated while it is in the cache.
import type { CompiledProgram, Engine } from '../engines/engine.js';
import { blocksOf, weightsByBlock, type NetworkSpec } from '../network/network.js';
import type { Adam } from './adam.js';
import { hiddenBackward, hiddenForward, outputTile } from './tile-programs.js';
import type { Stepper } from './training.js';

/** Outputs in a tile. Narrower tiles leave more arrays to the garbage collector than they save. */
const TILE = 4000;
const FEWEST_TILES = 2;

export function suitsTiles({ hidden, linearSkip, outputs }: NetworkSpec): boolean {
  return hidden.length > 0 && !linearSkip && outputs >= FEWEST_TILES * TILE;
}

interface Tile {
  readonly start: number;
  readonly width: number;
  readonly program: CompiledProgram;
}

/** Gives the columns of a tile, from a table with rows of `length`. The next call overwrites them. */
function columnReader(length: number): (table: Float32Array, tile: Tile) => Float32Array {
  let spare = new Float32Array();
  return (table, { start, width }) => {
    const rows = table.length / length;
    if (spare.length < rows * width) spare = new Float32Array(rows * width);
    for (let row = 0, at = start; row < rows; row++, at += length) {
      spare.set(table.subarray(at, at + width), row * width);
    }
    return spare.subarray(0, rows * width);
  };
}

export async function createTiledStepper(engine: Engine, adam: Adam): Promise<Stepper> {
  const { spec } = adam.network;
  const blocks = blocksOf(spec);
  const hidden = blocks.slice(0, 2 * spec.hidden.length);
  const [matrix, bias] = blocks.slice(hidden.length);
  const parameters = weightsByBlock(adam.network);
  const biases = bias ? parameters[bias.name] : new Float32Array(spec.outputs);
  const [units] = matrix.shape;
  const [matrixOf, targetsOf] = [columnReader(spec.outputs), columnReader(spec.outputs)];

  const forward = await engine.compile(hiddenForward(spec, hidden));
  const backward = await engine.compile(hiddenBackward(spec, hidden));
  const tiles: Tile[] = [];
  for (let start = 0; start < spec.outputs; start += TILE) {
    const width = Math.min(TILE, spec.outputs - start);
    const known = tiles.find((tile) => tile.width === width)?.program;
    tiles.push({ start, width, program: known ?? (await engine.compile(outputTile(spec, width))) });
  }

  return {
    async step({ inputs: x, targets, weights }, step, learningRate) {
      const move = adam.beginStep(step, learningRate);
      const { product, values } = await forward.run({ x, ...parameters });
      let squaredError = 0;
      let delta: Float32Array = new Float32Array(values.length);
      for (const tile of tiles) {
        const { start, width, program } = tile;
        const { d_matrix, ...results } = await program.run({
          ...{ values, weights, delta },
          matrix: matrixOf(parameters[matrix.name], tile),
          bias: biases.subarray(start, start + width),
          targets: targetsOf(targets, tile),
        });
        for (let unit = 0, at = 0; unit < units; unit++, at += width) {
          move(matrix, d_matrix.subarray(at, at + width), unit * spec.outputs + start);
        }
        if (bias) move(bias, results.d_bias, start);
        squaredError += results.squaredError[0];
        delta = results.total;
        program.discard?.({ d_matrix });
      }
      const gradients = await backward.run({ x, product, delta, ...parameters });
      for (const block of hidden) move(block, gradients[`d_${block.name}`]);
      backward.discard?.(gradients);
      return squaredError;
    },
    async close() {
      for (const each of new Set([forward, backward, ...tiles.map(({ program }) => program)])) {
        await each.close();
      }
    },
  };
}
