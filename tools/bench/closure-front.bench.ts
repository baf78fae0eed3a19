// The smallest network and the fewest rays that keep the closure's accuracy. Each network is trained
// briefly on the data of the experiment `closure`, and runs the small event against the solver.
// EKTLAB_WORKSPACE may name a workspace that has that data already.
import { join } from 'node:path';
import { loadExperiment, runExperiment } from '@ektlab/runner';
import { familyNamed } from '@ektlab/surrogates';
import { solverCollisions } from '@ektlab/transport';
import { openWorkspace } from '@ektlab/workspace';
import { scratchFolder } from '../scratch.js';
import {
  collisionsOf,
  describeRun,
  eventErrors,
  isAccurate,
  RAYS,
  runSmall,
} from './closure-cases.js';

const SIZES = [[8], [8, 8], [12, 12], [20, 20]];
const EPOCHS = 2;

const scratch = scratchFolder();
const folder = process.env.EKTLAB_WORKSPACE ?? scratch;
const experiment = loadExperiment('closure', ['name=closure-front']);
await runExperiment(experiment, { workspace: folder, until: 'generate' });
const workspace = openWorkspace(folder);
const shards = workspace.shards('closure-front');
workspace.close();
const [train, validation] = ['train', 'validation'].map((wanted) =>
  shards.filter(({ split }) => split === wanted).map(({ path }) => join(folder, path)),
);

const truth = await runSmall({ collisions: await solverCollisions() });
for (const hidden of SIZES) {
  const trained = await familyNamed('closure').ownData?.train({
    family: 'closure',
    target: 'elastic',
    hyperparameters: { hidden, activation: 'silu', learningRate: 1.2e-3, batchSize: 64 },
    epochs: EPOCHS,
    seed: 0,
    train,
    validation,
  });
  if (!trained) throw new Error('The closure family has no training of its own.');
  const error = (100 * Math.sqrt(trained.validationLoss)).toFixed(2);
  console.log(
    `${hidden.join('×')}: ${trained.weightCount} weights, ${error}% in held-out evolutions`,
  );
  for (const rays of RAYS) {
    const run = await runSmall({ collisions: collisionsOf(trained.model), ...rays });
    const errors = eventErrors(run, truth);
    const mark = isAccurate(errors) ? '' : '; too far off';
    console.log(`  ${JSON.stringify(rays)}: ${describeRun(errors, run)}${mark}`);
  }
}
