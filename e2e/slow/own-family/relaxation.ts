// A family of surrogates that the library does not know. Its whole state is one number, the excess
// x = n/n_eq − 1 of the particles over equilibrium, and its network learns dx/dt from both kernels.
import { planShards } from '@ektlab/datasets';
import { equilibriumOf, gridTemperature, moments, type Grid } from '@ektlab/grids';
import type { LabelledStates } from '@ektlab/kernels';
import { applyNetwork, createPredictor } from '@ektlab/networks';
import {
  fitModel,
  specOf,
  THERMAL_RANGE,
  type ReducedFamily,
  type StateLearning,
} from '@ektlab/surrogates';

const SHAPE = { inputs: 1, outputs: 1, linearSkip: true, anchored: true };
const EULER_STEP = 0.02;

function reduce(grid: Grid, f: Float64Array) {
  const thermal = equilibriumOf(grid, f);
  const { number } = moments(grid, thermal);
  return { thermal, number, excess: moments(grid, f).number / number - 1 };
}

function rowsOf(sets: readonly LabelledStates[]) {
  const pairs = sets.flatMap(({ grid, read, count }) =>
    read(0, count).map(({ f, inelastic }) => {
      const { number, excess } = reduce(grid, f);
      // Elastic collisions keep the number.
      return [excess, moments(grid, inelastic).number / number];
    }),
  );
  const [inputs, targets] = [0, 1].map((column) =>
    Float32Array.from(pairs, (pair) => pair[column]),
  );
  return { inputs, targets };
}

const train: StateLearning['train'] = async (options) => {
  const { physics, engine } = options;
  const [rows, heldOut] = [options.train, options.validation].map(rowsOf);
  return fitModel(options, {
    spec: specOf(options, SHAPE),
    rows: { count: rows.inputs.length, chunks: 1, read: () => rows },
    async validate(candidate) {
      const predictor = await createPredictor(candidate, engine);
      const rates = await predictor.predict(heldOut.inputs).finally(predictor.close);
      return (
        rates.reduce((sum, rate, row) => sum + (rate - heldOut.targets[row]) ** 2, 0) / rates.length
      );
    },
    describe: () => ({ physics, grid: options.train[0].grid.nodes, range: THERMAL_RANGE }),
  });
};

const openMember: ReducedFamily['openMember'] = async ({ elastic: model }, grid, engine) => {
  const predictor = await createPredictor(model.network, engine);
  const rateOf = async (excess: number) => (await predictor.predict(Float32Array.of(excess)))[0];
  return {
    grid,
    physics: model.physics,
    close: predictor.close,
    async evaluate(f) {
      const { thermal, excess } = reduce(grid, f);
      const decay = (gridTemperature(grid, f) * (await rateOf(excess))) / excess;
      return {
        elastic: f.map(() => 0),
        inelastic: f.map((value, node) => decay * (value - thermal[node])),
      };
    },
    beginReduced({ f, t: start }) {
      const { thermal, excess: first } = reduce(grid, f);
      const temperature = gridTemperature(grid, f);
      let [now, excess] = [start, first];
      return async (t) => {
        const steps = Math.ceil(((t - now) * temperature) / EULER_STEP);
        for (let step = 0; step < steps; step++)
          excess += (await rateOf(excess)) * (((t - now) * temperature) / steps);
        now = t;
        return {
          t,
          grid,
          f: f.map((value, node) => thermal[node] + (excess / first) * (value - thermal[node])),
        };
      };
    },
  };
};

export const relaxation: ReducedFamily = {
  name: 'relaxation',
  state: 'reduced',
  moments: ['number', 'energy'],
  inelastic: 'exact',
  anyGrid: true,
  // Only states that have lost their fast transients, which x alone cannot tell of.
  planData: (data, domain) =>
    planShards(
      { ...data, firstTime: 0.3, perturbations: { ...data.perturbations, count: 0 } },
      domain,
    ),
  defaultSpace: () => ({
    hidden: { choice: [4, 8], repeat: 1 },
    learningRate: 0.02,
    batchSize: 16,
    activation: 'tanh',
  }),
  shape: () => SHAPE,
  rowsPerState: () => 1,
  train,
  openMember,
  sketch: () => ({
    before: [{ symbol: 'x', meaning: 'the excess of particles' }],
    after: [{ symbol: 'dx/dt', meaning: 'from both kernels' }],
  }),
  exportOf: () => ({
    mapping: 'x to dx/dt',
    usage: 'The input `x` is the excess of particles, and the output `dxdt` its rate.\n',
    program: (members) => ({
      inputs: { x: ['batch', 1] },
      compute(tf, { x }) {
        const rates = members.map(({ elastic }) => applyNetwork(tf, elastic.network, x));
        return {
          dxdt: tf.div(
            rates.reduce((sum, rate) => tf.add(sum, rate)),
            rates.length,
          ),
        };
      },
    }),
  }),
};
