// A closure in the form that assembly/closure runs, as plain data.
import { splitContext, weightsByBlock, type Network } from '@ektlab/networks';
import { range, sum } from 'd3-array';
import { Activation, BANDS } from '../../../../assembly/closure/layout.js';
import { outputRates, type Closure, type LinearClosure } from './closure.js';
import { inputsOf, type Input } from './design.js';
import { givenTables } from './given.js';

interface Layer {
  readonly inputs: number;
  readonly outputs: number;
  readonly activation: Activation;
  /** Its biases, and then its weights for each input. */
  readonly values: Float32Array;
}

interface Networks extends Record<'cell' | 'ray', { inputs: Input[]; layers: Layer[] }> {
  /** The ray network's last layer, which gives rates. */
  readonly last: Layer;
  /** Those that it sends to, a bit for each. */
  readonly bands: number;
}

export interface CoreProgram {
  readonly species: number;
  /** The tables of `Given`. */
  readonly given: Float32Array;
  readonly networks?: Networks;
}

function layersOf(network: Network): Layer[] {
  const { inputs, hidden, outputs, activation } = network.spec;
  const widths = [inputs, ...hidden, outputs];
  const blocks = weightsByBlock(network);
  return range(widths.length - 1).map((at) => {
    const values = new Float32Array((1 + widths[at]) * widths[at + 1]);
    values.set(blocks[`bias${at}`]);
    values.set(blocks[`matrix${at}`], widths[at + 1]);
    const own = at < hidden.length ? Activation[activation] : Activation.none;
    return { inputs: widths[at], outputs: widths[at + 1], activation: own, values };
  });
}

/** Gives rates in place of outputs: on each group of channels that lie `stride` apart from `first` on. */
function toRates(rates: number[][], values: Float32Array, first: number, stride = 1): number[] {
  const result: number[] = [];
  for (const row of rates) {
    let rate = 0;
    for (let at = 0; at < row.length; at++) rate += row[at] * values[first + stride * at];
    result.push(rate);
  }
  return result;
}

/** The core needs a hidden layer. So the outputs become one, which the cell network gives no factors. */
function addLinearLayer(ray: Layer[], cell: Layer[]): void {
  const [{ outputs: width }] = ray;
  const identity = range((1 + width) * width).map((at) => Number((at - width) % (width + 1) === 0));
  ray.push({ ...ray[0], inputs: width, values: Float32Array.from(identity) });
  const [last] = cell.splice(-1);
  const rows = range(1 + last.inputs).flatMap((row) => {
    const values = Array.from(last.values.subarray(row * last.outputs, (row + 1) * last.outputs));
    return values.toSpliced(width, 0, ...Array(width).fill(0));
  });
  cell.push({ ...last, outputs: last.outputs + width, values: Float32Array.from(rows) });
}

function networksOf(closure: Closure): Networks {
  const { plasma, design, network } = closure;
  const rates = outputRates(closure).to2DArray();
  const channels = rates.length;
  const { main, context } = splitContext(network);
  const [ray, cell] = [main, context].map(layersOf);

  if (ray.length === 1) addLinearLayer(ray, cell);
  const [last] = ray.splice(-1);
  for (let at = 0; at < last.values.length; at += channels) {
    last.values.set(toRates(rates, last.values, at), at);
  }
  // The cell network gives the first layer's whole biases, and each change of a matrix as [from][to].
  const { values, outputs } = cell[cell.length - 1];
  ray[0].values.subarray(0, ray[0].outputs).forEach((bias, at) => (values[at] += bias));
  for (let end = outputs; end <= values.length; end += outputs) {
    for (let first = end - (BANDS + 1) * channels ** 2; first < end; first += channels ** 2) {
      const columns = rates.map((_, from) => toRates(rates, values, first + from, channels));
      columns.forEach((column, from) => values.set(column, first + channels * from));
    }
  }

  const known = inputsOf(plasma);
  const [cellInputs, rayInputs] = (['cellInputs', 'rayInputs'] as const).map((list) =>
    design[list].map((name) => known[list].get(name) as Input),
  );
  return {
    cell: { inputs: cellInputs, layers: cell },
    ray: { inputs: rayInputs, layers: ray },
    last,
    bands: sum(design.bands, (degree) => 2 ** degree),
  };
}

/** `units` take a cell's values to the moments of `Cell`. */
export function programOf(
  closure: Closure | LinearClosure,
  units?: readonly number[],
): CoreProgram {
  return {
    species: closure.plasma.species.length,
    given: givenTables(closure, units),
    networks: 'network' in closure ? networksOf(closure) : undefined,
  };
}
