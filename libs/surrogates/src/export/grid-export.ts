import { flavoursOf, type Grid } from '@ektlab/grids';
import type { Program } from '@ektlab/networks';
import type { Tensor } from '@tensorflow/tfjs-core';
import type { EnsembleExport, GridFamily } from '../family/definition.js';
import { modelsOf, type Member, type Model } from '../family/model.js';
import { exactInelasticGraph } from '../graph/graph-inelastic.js';
import { graphState } from '../graph/graph-state.js';
import { gridFamilyOf } from '../member/member.js';

/** From f to the members' mean ∂f/∂t and its two parts, with the jackknife error if they are several. */
export function kernelProgram(grid: Grid, members: readonly Member[]): Program {
  return {
    inputs: { f: ['batch', grid.size] },
    compute(tf, { f }) {
      const state = graphState(tf, grid, f);
      const graphs = new Map<GridFamily, ReturnType<GridFamily['graph']>>();
      let exact: Tensor | undefined;
      function learned(model: Model, inelastic?: Tensor): Tensor {
        const family = gridFamilyOf(model);
        const graph = graphs.get(family) ?? family.graph(state);
        graphs.set(family, graph);
        return graph(model, inelastic);
      }
      const inelastic = members.map((member) =>
        member.inelastic
          ? learned(member.inelastic)
          : (exact ??= exactInelasticGraph(state, member.elastic.physics)),
      );
      const elastic = members.map((member, k) => learned(member.elastic, inelastic[k]));

      const count = members.length;
      const sum = (terms: Tensor[]): Tensor => terms.reduce((total, term) => tf.add(total, term));
      const flat = (values: Tensor): Tensor => tf.reshape(values, [-1, grid.size]);
      const meanElastic = tf.div(sum(elastic), count);
      const meanInelastic = tf.div(sum(inelastic), count);
      const outputs = {
        dfdt: flat(tf.add(meanElastic, meanInelastic)),
        dfdt_elastic: flat(meanElastic),
        dfdt_inelastic: flat(meanInelastic),
      };
      if (count === 1) return outputs;
      const squares = members.map((_, k) =>
        tf.square(tf.add(tf.sub(elastic[k], meanElastic), tf.sub(inelastic[k], meanInelastic))),
      );
      return { ...outputs, dfdt_error: flat(tf.sqrt(tf.div(sum(squares), count * (count - 1)))) };
    },
  };
}

const OF_GLUONS = {
  layout: '[p][cos θ][φ]',
  counting:
    'A node holds radialVolume × rayShare × f particles per degree of freedom and unit volume.',
  example: 'f = np.stack([0.5 / np.expm1(p / 1.2), 1 / np.expm1(p)]).astype(np.float32)',
};

const WITH_QUARKS = {
  layout: '[species][p][cos θ][φ]',
  counting: `\
The gluons come first, and then the quarks, whose f is that of one state and lies from 0 to 1. A
node holds degeneracy × radialVolume × rayShare × f particles per unit volume, with the degeneracy
of its entry in \`species\`.`,
  example: `\
without_quarks = np.concatenate([1 / np.expm1(p / 1.3), np.zeros_like(p)])
thermal = np.concatenate([1 / np.expm1(p), 1 / (np.exp(p) + 1)])
f = np.stack([without_quarks, thermal]).astype(np.float32)`,
};

function usage(grid: Grid, steps: string): string {
  const { layout, counting, example } = flavoursOf(grid.plasma) > 0 ? WITH_QUARKS : OF_GLUONS;
  return `\
Every tensor is float32 of shape [cells, ${grid.size}], with a cell laid out as ${layout}.

| Tensor | Meaning |
| --- | --- |
| \`f\` | The input: occupancies at the nodes of \`grid.json\` |
| \`dfdt\` | ∂f/∂t, the sum of the next two |
| \`dfdt_elastic\`, \`dfdt_inelastic\` | Its 2↔2 and 1↔2 parts |
| \`dfdt_error\` | The jackknife error of \`dfdt\`, where a model has several members |

${counting}

## Steps outside the graph

${steps}

The equation is stiff: use an implicit or a stabilised stepper. The graph gives no warning for a
state outside its training data, whose \`range\` is in \`grid.json\`.

## From Python

\`\`\`python
import json, numpy as np, onnxruntime

grid = json.load(open("grid.json"))
p = np.repeat(grid["p"], len(grid["rayShare"]))
${example}
(dfdt,) = onnxruntime.InferenceSession("ensemble.onnx").run(["dfdt"], {"f": f})
\`\`\`
`;
}

/** The export of members whose state is f on a grid. */
export function gridExport(grid: Grid, all: readonly Member[]): EnsembleExport {
  const families = all.flatMap(modelsOf).map(gridFamilyOf);
  // A family that is bound to its grid asks more of a caller, and its steps serve the others too.
  const { exportSteps } = families.find(({ anyGrid }) => !anyGrid) ?? families[0];
  return {
    mapping: 'f to df/dt',
    program: (members) => kernelProgram(grid, members),
    usage: usage(grid, exportSteps),
  };
}
