// The memory of an event's job, told before the job has chosen its rays.
import type { NamedEvent } from '@ektlab/formats';
import { planEvent, type Chosen } from '@ektlab/simulation';
import type { Resolution } from '@ektlab/transport';
import { noticesOf } from './notices.js';
import type { TransportRun } from './request/run.js';

/** What a worker process takes before it has an event. */
const PROCESS_BYTES = 150 * 2 ** 20;
/** An event may choose more rays than it was counted with, and error bars keep a second set of frames. */
const HEADROOM = 2;
/** For a queue, whose coordinator may be too small for the trials that choose the rays. */
const USUAL_RAYS = { azimuths: 16, polarStep: 0.5, shifts: 1 };

interface JobSize {
  readonly bytes: number;
  /** What the trials found, if they were run for this event. */
  readonly chosen?: Chosen;
}

/** Counts each event's own cells, with the rays that the first one chose. */
export function createSizer(run: TransportRun): (event: NamedEvent) => Promise<JobSize> {
  const { dynamics, request, signal, onNotice } = run;
  const { azimuths = USUAL_RAYS.azimuths, polarStep = USUAL_RAYS.polarStep } = request;
  const isHere = request.queue === undefined;
  let rays: Partial<Resolution> | undefined = isHere
    ? undefined
    : { ...USUAL_RAYS, azimuths, polarStep };
  return async (event) => {
    const { onTrial } = noticesOf(event.name, request.times, onNotice);
    // Only its own job may refuse an event that is counted with the rays of another.
    const counting = rays && { ...rays, memoryLimit: Infinity };
    const plan = await planEvent(dynamics, event, { workers: 1, signal, onTrial, ...counting });
    const { resolution, warnings } = plan;
    rays ??= resolution;
    const bytes = HEADROOM * plan.bytes + PROCESS_BYTES;
    return counting ? { bytes } : { bytes, chosen: { resolution, warnings } };
  };
}
