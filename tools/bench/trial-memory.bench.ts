// The resident memory of one process over 500 trials, each with its own architecture, pruning and
// three epochs, validated through a new predictor in each epoch. No collection of garbage is
// forced. The median over trials 401 to 500 is compared with that over trials 101 to 200.
import { createRandom } from '@ektlab/base';
import {
  createPredictor,
  hyperparametersSchema,
  trainNetwork,
  type Network,
} from '@ektlab/networks';
import { report } from './report.js';
import { medianOf } from './statistics.js';

const TRIALS = 500;
const ROWS = 512;
const NODES = 64;
const WIDTHS = [16, 32, 64, 128, 192, 256, 384, 512];

const random = createRandom(0);
const inputs = new Float32Array(ROWS * NODES).map(() => random.normal());
const targets = inputs.map(Math.tanh);

async function validate(network: Network): Promise<number> {
  const predictor = await createPredictor(network);
  const outputs = await predictor.predict(inputs.subarray(0, 64 * NODES));
  await predictor.close();
  return outputs.reduce((sum, output, at) => sum + (output - targets[at]) ** 2, 0);
}

const megabytes: number[] = [];
for (let seed = 0; seed < TRIALS; seed++) {
  const hidden = Array.from(
    { length: random.integer(1, 5) },
    () => WIDTHS[random.integer(0, WIDTHS.length - 1)],
  );
  await trainNetwork({
    spec: {
      inputs: NODES,
      outputs: NODES,
      hidden,
      activation: 'relu',
      linearSkip: false,
      anchored: true,
    },
    rows: { count: ROWS, chunks: 1, read: () => ({ inputs, targets }) },
    hyperparameters: hyperparametersSchema.parse({ pruning: 'cubic' }),
    epochs: 3,
    seed,
    validate,
  });
  megabytes.push(process.memoryUsage.rss() / 1e6);
}

const [early, late] = [100, 400].map((start) => medianOf(megabytes.slice(start, start + 100)));
report('Memory over trials 101 to 200', early, 'MB');
report('Memory over trials 401 to 500', late, 'MB');
report('  late against early', late / early, 'times', { atMost: 1.1 });
