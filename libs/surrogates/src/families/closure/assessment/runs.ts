import { transport, type TransportOptions } from '@ektlab/transport';
import { lookOf, type EventLook } from '../../../family/event-errors.js';
import { atCoupling, type Model } from '../../../family/model.js';
import type { DrawnEvent } from '../../../family/own-data.js';
import { closureCollisions } from '../transport/collisions.js';

/** A closure's run of a drawn event, on one core. */
export async function runClosure(
  model: Model,
  { event, lambda, options }: DrawnEvent,
  more: Partial<TransportOptions>,
): Promise<EventLook[]> {
  const collisions = closureCollisions(atCoupling(model, lambda));
  const { frames } = await transport(event, { ...options, ...more, collisions, workers: 1 });
  return frames.map(lookOf);
}
