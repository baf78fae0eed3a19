// The loops over all nodes that come before and after a structured surrogate's network.
export { correctRate, entropicDeviation, limitRate, sumAlongRays } from './constraints';
export { moveBand, multiply } from './matrix';
export { gatherRays, scatterRays } from './rays';
