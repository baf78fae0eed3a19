// The values of λ at which an ensemble is held against the solver.
import { deriveSeed, withDigits } from '@ektlab/base';
import type { DataDomain } from '@ektlab/datasets';
import { pairs, range } from 'd3-array';
import { domainOf } from '../schema/domain.js';
import type { Experiment } from '../schema/experiment.js';

/** The ends of the range and the round values inside it, with one value between each two. */
function judgedCouplings({ couplings, physics }: DataDomain): number[] {
  if (!couplings) return [physics.lambda];
  const [least, most] = couplings;
  const round = range(Math.floor(Math.log10(least)), Math.log10(most))
    .flatMap((power) => [1, 2, 5].map((digit) => Number(`${digit}e${power}`)))
    .filter((lambda) => lambda > least && lambda < most);
  const marks = [least, ...round, most];
  const between = pairs(marks, (a, b) => Number(withDigits(Math.sqrt(a * b), 2)));
  const inside = between.filter((lambda) => lambda > least && lambda < most);
  return [...new Set([...marks, ...inside])].sort((a, b) => a - b);
}

/** The domain of one held-out state or event. Each `purpose` has a seed of its own, and they take λ in turn. */
export function heldOutDomain(experiment: Experiment, purpose: string, index: number): DataDomain {
  const domain = domainOf(experiment);
  const couplings = judgedCouplings(domain);
  // The kinds of starts repeat in threes, and each λ is to meet all of them.
  const turn = couplings.length % 3 ? couplings : [...couplings, domain.physics.lambda];
  return {
    ...domain,
    physics: { ...domain.physics, lambda: turn[index % turn.length] },
    seed: deriveSeed(experiment.seed, purpose),
  };
}
