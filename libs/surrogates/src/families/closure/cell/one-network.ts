// A closure from before release 0.6.0 has one network, which takes the cell's inputs and then the ray's.
import { initialNetwork, weightsByBlock, type Network } from '@ektlab/networks';
import { shapeOf } from './closure.js';
import { FIRST_DESIGN } from './design.js';
import { GLUON_PLASMA } from '@ektlab/grids';

/** The same function, with a cell network that has no hidden layer and gives only the first biases. */
export function withCellNetwork(network: Network): Network {
  const { hidden, activation } = network.spec;
  const { context, ...shape } = shapeOf(FIRST_DESIGN, GLUON_PLASMA);
  const spec = { ...shape, hidden, activation, context: { ...context, hidden: [] } };
  const result = { spec, weights: initialNetwork(spec, 0).weights.fill(0) };
  const [from, to] = [network, result].map(weightsByBlock);
  for (const [name, values] of Object.entries(from))
    to[name].set(values.subarray(-to[name].length));
  const width = from.bias0.length;
  for (let input = 0; input < context.inputs; input++) {
    const row = from.matrix0.subarray(input * width, (input + 1) * width);
    to.context_matrix0.set(row, input * to.context_bias0.length);
  }
  return result;
}
