// A whole-grid network has matrices and gradients of tens of megabytes, and a plain step carries each
// to memory and back many times. Here a tile is multiplied and updated while it is in the cache.
import type { Arrays, CompiledProgram, Engine, Program } from '../engines/engine.js';
import { blocksOf, type NetworkSpec } from '../network/network.js';
import type { Adam } from './adam.js';
import type { Stepper } from './stepper.js';
import { innerLayers, inputTile, inputTileGradient, outputTile } from './tile-programs.js';
import type { TrainingOptions } from './training.js';

const TILE = 2048;
const FEWEST_TILES = 4;

export function suitsTiles({ spec, grouping, furtherGradient }: TrainingOptions): boolean {
  const isPlain = spec.hidden.length > 0 && !spec.linearSkip && !grouping && !furtherGradient;
  return isPlain && Math.min(spec.inputs, spec.outputs) >= FEWEST_TILES * TILE;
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
  const { spec, weights: all } = adam.network;
  const compiled: CompiledProgram[] = [];
  async function compile(program: Program): Promise<CompiledProgram> {
    compiled.push(await engine.compile(program));
    return compiled[compiled.length - 1];
  }

  async function cut(
    length: number,
    programOf: (spec: NetworkSpec, width: number) => Program,
  ): Promise<Tile[]> {
    const tiles: Tile[] = [];
    for (let start = 0; start < length; start += TILE) {
      const width = Math.min(TILE, length - start);
      const program =
        tiles[0]?.width === width ? tiles[0].program : await compile(programOf(spec, width));
      tiles.push({ start, width, program });
    }
    return tiles;
  }

  const [first, ...rest] = blocksOf(spec);
  const inner = rest.slice(0, spec.anchored ? -1 : -2);
  const [last, lastBias] = rest.slice(inner.length);
  const parameters: Arrays = Object.fromEntries(
    inner.map(({ name, start, end }) => [name, all.subarray(start, end)]),
  );
  const [firstMatrix, lastMatrix] = [first, last].map(({ start, end }) => all.subarray(start, end));
  const biases = lastBias
    ? all.subarray(lastBias.start, lastBias.end)
    : new Float32Array(spec.outputs);
  const [firstUnits, lastUnits] = [first.shape[1], last.shape[0]];
  const [inputsOf, targetsOf, matrixOf] = [spec.inputs, spec.outputs, spec.outputs].map(
    columnReader,
  );

  const inputTiles = await cut(spec.inputs, inputTile);
  const gradientTiles = await cut(spec.inputs, inputTileGradient);
  const outputTiles = await cut(spec.outputs, outputTile);
  const through = await compile(innerLayers(spec, inner, false));
  const back = await compile(innerLayers(spec, inner, true));

  return {
    async step({ inputs, targets, weights }, step, learningRate) {
      const move = adam.beginStep(step, learningRate);
      let sum: Float32Array = new Float32Array(weights.length * firstUnits);
      for (const tile of inputTiles) {
        const { start, width, program } = tile;
        const matrix = firstMatrix.subarray(start * firstUnits, (start + width) * firstUnits);
        ({ total: sum } = await program.run({ x: inputsOf(inputs, tile), matrix, sum }));
      }
      const { values } = await through.run({ sum, ...parameters });

      let squaredError = 0;
      let delta: Float32Array = new Float32Array(weights.length * lastUnits);
      for (const tile of outputTiles) {
        const { start, width, program } = tile;
        const results = await program.run({
          ...{ values, weights, delta },
          matrix: matrixOf(lastMatrix, tile),
          bias: biases.subarray(start, start + width),
          targets: targetsOf(targets, tile),
        });
        const { d_matrix } = results;
        for (let unit = 0; unit < lastUnits; unit++) {
          move(
            last,
            d_matrix.subarray(unit * width, (unit + 1) * width),
            unit * spec.outputs + start,
          );
        }
        if (lastBias) move(lastBias, results.d_bias, start);
        squaredError += results.squaredError[0];
        delta = results.total;
        program.discard?.({ d_matrix });
      }

      const gradients = await back.run({ sum, delta, ...parameters });
      for (const block of inner) move(block, gradients[`d_${block.name}`]);
      for (const tile of gradientTiles) {
        const results = await tile.program.run({ x: inputsOf(inputs, tile), delta: gradients.d_x });
        move(first, results.d_matrix, tile.start * firstUnits);
        tile.program.discard?.(results);
      }
      return squaredError;
    },
    async close() {
      for (const program of compiled) await program.close();
    },
  };
}
