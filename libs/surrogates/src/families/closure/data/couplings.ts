// The values of λ that the data has, if an experiment gives a range.
import { createRandom, rounded } from '@ektlab/base';
import type { DataDomain } from '@ektlab/datasets';
import { DEFAULT_PHYSICS } from '@ektlab/kernels';
import { range } from 'd3-array';

type Couplings = NonNullable<DataDomain['couplings']>;

/** The most that ln λ differs by between two nodes of the linear rates. */
const NODE_SPACING = 0.8;
/** The share of the draws that each end of the range gets, since a network is least sure there. */
const AT_AN_END = 0.09;
const GOLDEN = (Math.sqrt(5) - 1) / 2;

/** The λ of a model for this range, where none is asked for. */
export function usualCoupling([least, most]: Couplings): number {
  return Math.min(Math.max(DEFAULT_PHYSICS.lambda, least), most);
}

/** Rounded, since it enters fingerprints. */
function couplingAt([least, most]: Couplings, place: number): number {
  if (place <= 0 || place >= 1) return place <= 0 ? least : most;
  const lambda = rounded(least * (most / least) ** place, 3);
  return Math.min(Math.max(lambda, least), most);
}

/** Where the linear rates are measured. */
export function couplingNodes({ couplings, physics }: DataDomain): number[] {
  if (!couplings) return [physics.lambda];
  const intervals = Math.ceil(Math.log(couplings[1] / couplings[0]) / NODE_SPACING);
  return range(intervals + 1).map((node) => couplingAt(couplings, node / intervals));
}

/** The domain at the λ of one item of a series. Any run of items covers ln λ evenly. */
export function atDrawnCoupling(domain: DataDomain, series: string, index: number): DataDomain {
  if (!domain.couplings) return domain;
  const turn = (createRandom(domain.seed, 'coupling', series).uniform() + index * GOLDEN) % 1;
  const lambda = couplingAt(domain.couplings, (turn - AT_AN_END) / (1 - 2 * AT_AN_END));
  return { ...domain, physics: { ...domain.physics, lambda } };
}
