// The time of a cell's collisions, on the cells of one lumpy event at the resolution of a real run.
import { processorSeconds } from '@ektlab/base';
import type { CollisionStep, Observer, RunOutline } from '@ektlab/transport';
import { min, sum } from 'd3-array';
import { theoryOf, type Model } from '../../../family/model.js';
import { drawEvent } from '../data/draw-event.js';
import { closureCollisions } from '../transport/collisions.js';
import { runClosure } from './runs.js';

const RESOLUTION = { azimuths: 12, polarStep: 0.75, timeStep: 0.2, shifts: 1 };
/** The quickest round counts, since other work can only slow one down. */
const ROUNDS = { count: 5, leastSeconds: 0.04 };

export async function cellSeconds(model: Model): Promise<number> {
  const { physics } = model;
  const domain = { physics, grid: { shape: [], nf: theoryOf(model).nf }, seed: 0 };
  const steps: { run: RunOutline; step: CollisionStep; cells: Float32Array[] }[] = [];
  let flown: Float32Array[] = [];
  const noting: Observer = {
    afterFlight(_, state) {
      flown = Array.from(state.cells(), ({ values }) => values);
    },
    afterCollisions: (step, { run }) => steps.push({ run, step, cells: flown }),
  };
  const drawn = drawEvent(domain, 0, { kind: 'lumpy' });
  await runClosure(model, drawn, { ...RESOLUTION, observers: [noting] });

  const { create, settings } = closureCollisions(model);
  const collisions = create(settings, steps[0].run);
  async function secondsOfRun(): Promise<number> {
    const copies = steps.map(({ cells }) => cells.map((values) => values.slice()));
    const began = processorSeconds();
    for (const [at, { step }] of steps.entries())
      await (
        await collisions.prepare(step)
      )(copies[at]);
    return processorSeconds() - began;
  }
  const rounds: number[] = [];
  while (rounds.length < ROUNDS.count) {
    let [seconds, runs] = [0, 0];
    for (; seconds < ROUNDS.leastSeconds; runs++) seconds += await secondsOfRun();
    rounds.push(seconds / runs);
  }
  return (min(rounds) ?? NaN) / sum(steps, ({ cells }) => cells.length);
}
