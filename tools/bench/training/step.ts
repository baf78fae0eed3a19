// As a script, this prints `ourSeconds` for the arguments in its JSON list.
import { fileURLToPath } from 'node:url';
import { createRandom } from '@ektlab/base';
import {
  initialNetwork,
  loadEngine,
  type EngineName,
  type NetworkSpec,
  type Rows,
} from '@ektlab/networks';
import { createAdam, createStepper } from '@ektlab/networks/testing';
import { startProcessorClock } from '../../clock.js';

export const BATCH = 256;
export const LEARNING_RATE = 1e-3;

export function randomBatch({ inputs, outputs }: NetworkSpec): Required<Rows> {
  const random = createRandom(0);
  const rows = (width: number): Float32Array =>
    new Float32Array(BATCH * width).map(() => random.uniform(-0.5, 0.5));
  return { inputs: rows(inputs), targets: rows(outputs), weights: new Float32Array(BATCH).fill(1) };
}

export async function processorSeconds(
  work: () => Promise<unknown>,
  steps: number,
): Promise<number> {
  for (let step = 0; step < steps / 5; step++) await work();
  const clock = startProcessorClock();
  for (let step = 0; step < steps; step++) await work();
  return clock() / steps;
}

export async function ourSeconds(
  spec: NetworkSpec,
  engine: EngineName,
  steps: number,
): Promise<number> {
  const adam = createAdam(initialNetwork(spec, 0), { weightDecay: 0, masked: [] });
  const stepper = await createStepper(await loadEngine(engine), adam);
  const batch = randomBatch(spec);
  let step = 0;
  const seconds = await processorSeconds(() => stepper.step(batch, ++step, LEARNING_RATE), steps);
  await stepper.close();
  return seconds;
}

if (process.argv[1] === fileURLToPath(import.meta.url)) {
  const request: Parameters<typeof ourSeconds> = JSON.parse(process.argv[2]);
  console.log(await ourSeconds(...request));
}
