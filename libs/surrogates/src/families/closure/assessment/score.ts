// A closure against the evolutions and events that the solver has left in the validation split.
import { processorSeconds } from '@ektlab/base';
import { mean } from 'd3-array';
import type { Score } from '../../../family/assessment.js';
import { eventErrors, inTolerances, lookOf } from '../../../family/event-errors.js';
import type { Model } from '../../../family/model.js';
import { closureOf } from '../cell/model.js';
import type { SolvedEvolution } from '../data/evolutions.js';
import { readCells } from '../data/shard.js';
import { createEvolver } from '../homogeneous/evolution.js';
import { frameError } from '../training/score.js';
import { cellSeconds } from './cell-time.js';
import { runClosure } from './runs.js';

/** In tolerances, for a run that has broken down. No error counts more. */
const BROKEN = 200;

function evolutionError(model: Model, { lambda, start, solver }: SolvedEvolution): number {
  const frames = start.times.map(createEvolver(closureOf(model, lambda))(start));
  return Math.max(...frames.map(({ moments }, at) => frameError(moments, solver[at])));
}

/**
 * Evolutions and events count equally, however many there are of each. Small errors add as squares,
 * and large ones as logarithms, so that one noisy run of the solver does not decide a search.
 */
export async function scoreClosure(
  model: Model,
  validation: readonly string[],
  most?: number,
): Promise<Score> {
  const { evolutions, events } = await readCells(validation, model.physics.lambda);
  const began = processorSeconds();
  const ofEvolutions = evolutions.slice(0, most).map((each) => evolutionError(model, each));
  const evolutionSeconds = (processorSeconds() - began) / ofEvolutions.length;

  // On the solver's own rays and steps, so that only the collisions differ.
  const ofEvents: number[] = [];
  for (const { drawn, resolution, frames } of events) {
    const own = await runClosure(model, drawn, resolution);
    ofEvents.push(inTolerances(eventErrors(own, frames.map(lookOf))));
  }
  const logarithms = [ofEvolutions, ofEvents].map((errors) =>
    mean(errors, (error) => Math.log1p((error < BROKEN ? error : BROKEN) ** 2)),
  );
  return {
    evolutionError: Math.sqrt(Math.expm1(mean(logarithms) ?? NaN)),
    evolutionSeconds,
    cellSeconds: await cellSeconds(model),
  };
}
