export const PRUNINGS = ['none', 'one-shot', 'constant', 'cubic'] as const;

interface PruningPlan {
  readonly pruning: (typeof PRUNINGS)[number];
  readonly sparsity: number;
  readonly pruningFrequency: number;
}

/** The share of the epochs within which pruning ends. The rest let the network recover. */
const PRUNING_SPAN = 2 / 3;

export function targetSparsity(plan: PruningPlan): number {
  return plan.pruning === 'none' ? 0 : plan.sparsity;
}

/**
 * The sparsity to prune to once `finished` of the `epochs` are done. A frequency too long for the
 * training is shortened to fit. The cubic ramp is that of Zhu and Gupta, "To prune, or not to prune".
 */
export function scheduledSparsity(plan: PruningPlan, finished: number, epochs: number): number {
  const span = Math.max(1, Math.floor(PRUNING_SPAN * epochs));
  const period = Math.min(plan.pruningFrequency, span);
  const prunings = plan.pruning === 'one-shot' ? 1 : Math.floor(span / period);
  const progress = Math.min(1, Math.floor(finished / period) / prunings);
  return targetSparsity(plan) * (plan.pruning === 'cubic' ? 1 - (1 - progress) ** 3 : progress);
}
