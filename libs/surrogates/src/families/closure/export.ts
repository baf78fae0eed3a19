import { withDigits } from '@ektlab/base';
import type { Plasma } from '@ektlab/grids';
import type { EnsembleExport } from '../../family/definition.js';
import { POWERS, thermalMoments } from './cell/channels.js';
import { closureOf } from './cell/model.js';
import { closureRates } from './cell/graph.js';

function usageOf(plasma: Plasma): string {
  const thermal = thermalMoments(plasma).map((value) => withDigits(value, 7));
  const species = plasma.species.map(({ name }) => `a ${name}`).join(' and then of ');
  return `\
A call takes one cell, with one ray in each row. The rays cover the whole sphere. For a cell that is even in p_z,
half of them are enough: if no ray has z < 0, each stands for its mirror image too. The number of rays is free, so
the grid in \`grid.json\` is only an example.

| Name | Shape | Meaning |
| --- | --- | --- |
| \`moments\` | rays × ${thermal.length} | ∫ pⁿ f dp of ${species} for n = 2, 3 and 4, over T^(n+1) times ${thermal.join(', ')} |
| \`direction\` | rays × 3 | The ray's unit vector. With x = y = 0 it stands for a ring about the z axis. |
| \`share\` | rays × 1 | Its share of the sphere, with that of a mirror image that it stands for. They add up to 1. |
| \`rates\`, the output | rays × ${thermal.length} | The rate of change of \`moments\`, in units of T |

1. Take the cell to its Landau frame, and find its T there. With D = γ(1 − v·n), a moment gains D^(n+1) and a
   ray's share is divided by D². The shares must integrate the harmonics up to l = 8 well.
2. In the laboratory, a ray's rates are D times as fast. They keep energy and momentum.
3. The number relaxes at up to 10 T at λ = 10, so take short steps, or implicit ones, and keep the moments positive.
`;
}

/** The graphs are for the λ that the members have been opened with. */
export function closureExport(plasma: Plasma): EnsembleExport {
  const channels = POWERS.length * plasma.species.length;
  return {
    mapping: 'three moments of each species on each ray of a cell to their rates',
    usage: usageOf(plasma),
    program: (members) => ({
      inputs: { moments: ['batch', channels], direction: ['batch', 3], share: ['batch', 1] },
      compute(tf, inputs) {
        const [moments, direction, share] = ['moments', 'direction', 'share'].map((name) =>
          tf.reshape(inputs[name], [1, ...inputs[name].shape]),
        );
        const rates = members.map(({ elastic }) =>
          closureRates(tf, closureOf(elastic), { moments, direction, share }),
        );
        const sum = rates.reduce((a, b) => tf.add(a, b));
        return { rates: tf.reshape(tf.div(sum, rates.length), [-1, channels]) };
      },
    }),
  };
}
