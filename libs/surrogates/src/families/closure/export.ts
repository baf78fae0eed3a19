import { withDigits } from '@ektlab/base';
import { applyNetwork } from '@ektlab/networks';
import type { EnsembleExport } from '../../family/definition.js';
import { THERMAL_MOMENTS } from './cell/channels.js';
import { closureOf } from './cell/model.js';
import { closureRates, type ClosureGraph } from './cell/graph.js';

const USAGE = `\
A call takes one cell, with one ray in each row. The rays cover the whole sphere. For a cell that is even in p_z,
half of them are enough: if no ray has z < 0, each stands for its mirror image too. The number of rays is free, so
the grid in \`grid.json\` is only an example.

| Name | Shape | Meaning |
| --- | --- | --- |
| \`moments\` | rays × 3 | ∫ pⁿ f dp for n = 2, 3 and 4, over T^(n+1) times ${THERMAL_MOMENTS.map((value) => withDigits(value, 7)).join(', ')} |
| \`direction\` | rays × 3 | The ray's unit vector. With x = y = 0 it stands for a ring about the z axis. |
| \`share\` | rays × 1 | Its share of the sphere, with that of a mirror image that it stands for. They add up to 1. |
| \`rates\`, the output | rays × 3 | The rate of change of \`moments\`, in units of T |

1. Take the cell to its Landau frame, and find its T there. With D = γ(1 − v·n), a moment gains D^(n+1) and a
   ray's share is divided by D². The shares must integrate the harmonics up to l = 8 well.
2. In the laboratory, a ray's rates are D times as fast. They keep energy and momentum.
3. The number relaxes at up to 10 T at λ = 10, so take short steps, or implicit ones, and keep the moments positive.
`;

export const closureExport: EnsembleExport = {
  mapping: 'three moments on each ray of a cell to their rates',
  usage: USAGE,
  program: (members) => ({
    inputs: { moments: ['batch', 3], direction: ['batch', 3], share: ['batch', 1] },
    compute(tf, inputs) {
      const [moments, direction, share] = ['moments', 'direction', 'share'].map((name) =>
        tf.reshape(inputs[name], [1, ...inputs[name].shape]),
      );
      const rates = members.map(({ elastic }) => {
        const { linear, network } = closureOf(elastic);
        const graph: ClosureGraph = { linear, network: (rows) => applyNetwork(tf, network, rows) };
        return closureRates(tf, graph, { moments, direction, share });
      });
      const sum = rates.reduce((a, b) => tf.add(a, b));
      return { rates: tf.reshape(tf.div(sum, rates.length), [-1, 3]) };
    },
  }),
};
