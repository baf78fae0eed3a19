import { curveOf } from './curve.js';
import { hasResult, lossOf, type Direction, type FrozenTrial } from './frozen-trial.js';
import { byIsolation, paretoFront } from './pareto.js';

function bestComplete(
  trials: readonly FrozenTrial[],
  directions: readonly Direction[],
  count: number,
): FrozenTrial[] {
  if (directions.length === 1) {
    const sign = lossOf(1, directions[0]);
    return trials.filter(hasResult).sort((a, b) => sign * (a.values[0] - b.values[0]));
  }
  const best: FrozenTrial[] = [];
  const rest = new Set<FrozenTrial>(trials.filter(hasResult));
  while (best.length < count && rest.size > 0) {
    for (const trial of byIsolation(paretoFront([...rest], directions), directions.length)) {
      best.push(trial);
      rest.delete(trial);
    }
  }
  return best;
}

/** Trials that were stopped early, by how far they got and then by their last report. */
export function rankStopped(trials: readonly FrozenTrial[], direction: Direction): FrozenTrial[] {
  return trials
    .filter(({ state }) => state === 'pruned')
    .map((trial) => {
      const step = curveOf(trial).lastStep();
      return { trial, step, loss: lossOf(trial.intermediate[step], direction) };
    })
    .sort((a, b) => b.step - a.step || a.loss - b.loss || 0)
    .map(({ trial }) => trial);
}

/** The best `count` trials in order: complete ones, front by front, then those stopped early. */
export function bestTrials(
  trials: readonly FrozenTrial[],
  directions: readonly Direction[],
  count: number,
): FrozenTrial[] {
  const best = bestComplete(trials, directions, count);
  if (best.length < count) best.push(...rankStopped(trials, directions[0]));
  return best.slice(0, count);
}
