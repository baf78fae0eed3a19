// A network with a context: a second network sees what a group of rows has in common, and tunes the
// first for that group. So most of the weights cost nothing for each row.
import { contextSpec, weightCount, type Network } from './network.js';

/** The two as plain networks, on views of the weights. `contextSpec` has the order of the context's outputs. */
export function splitContext({ spec, weights }: Network): Record<'context' | 'main', Network> {
  const context = contextSpec(spec);
  if (!context) throw new Error('This network has no context.');
  const end = weights.length - weightCount(context);
  return {
    main: { spec: { ...spec, context: undefined }, weights: weights.subarray(0, end) },
    context: { spec: context, weights: weights.subarray(end) },
  };
}
