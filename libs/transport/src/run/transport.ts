import { landauMatchField } from '../fields/landau.js';
import { fieldObservables, ratio } from '../fields/observables.js';
import { lengthAt, raysAt } from '../rays/rays.js';
import { createBooks } from './books.js';
import { estimateSeconds } from './estimate.js';
import { partsOf, type Layout, type SharedState } from './job.js';
import type {
  InitialEvent,
  RayState,
  TransportFrame,
  TransportOptions,
  TransportResult,
} from './options.js';
import { cutOffWarnings, mismatchOf, warningsAfter } from './reports.js';
import { setUp, type Setup } from './setup.js';
import { withState, type RunState } from './state.js';
import { copyOutOfWindow, placeOf } from './window.js';

function rayStateOf({ run, window, lattice }: Layout, state: SharedState, time: number): RayState {
  return {
    time,
    run,
    rays: raysAt(run.fan, time),
    valuesOf(cell) {
      const place = placeOf(window, lattice, cell);
      return Float32Array.from(state.pictures, (picture) =>
        place === undefined ? 0 : picture[place],
      );
    },
  };
}

function outsideShare(layout: Layout, { sums }: SharedState): number {
  let [total, outside] = [0, 0];
  for (let part = 0; part < partsOf(layout, 'collide'); part++) {
    total += sums[2 * part];
    outside += sums[2 * part + 1];
  }
  return ratio(outside, total);
}

/** Strang splitting: collisions act in the middle of each step, and one flight joins two middles. */
async function evolveFrames(
  { layout, schedule }: Setup,
  { state, crew, measure: measureTensor }: RunState,
  { times, onProgress, onState }: TransportOptions,
): Promise<TransportFrame[]> {
  const { lattice, run } = layout;
  const books = createBooks(layout);
  const frames: TransportFrame[] = [];
  let [now, index, done] = [run.from, 0, 0];
  const report = (part: number): void =>
    onProgress?.((done + part) / (1 + schedule.steps + times.length));

  async function flyTo(to: number): Promise<void> {
    await crew.run({ kind: 'stream', from: now, to });
    books.enterFlight(now, to, state.sums);
    now = to;
  }

  async function measure(outsideValidity: number): Promise<TransportFrame> {
    const tensor = await measureTensor(now);
    const fluid = landauMatchField(tensor);
    const length = lengthAt(run.fan.geometry, now);
    const field = fieldObservables(lattice, tensor, fluid, length, books.beyond());
    const observables = { ...field, ...books.read(field.energy), outsideValidity };
    // A flight drops what is not a number, so a failed cell shows as energy that has vanished.
    if (!(Math.abs(observables.imbalance) < 0.01)) {
      throw new Error(`The collisions failed to keep the energy before τ = ${now} fm.`);
    }
    const outside = new Float64Array(lattice.nx * lattice.ny);
    copyOutOfWindow(layout.window, lattice, state.outside, outside);
    return { time: now, tensor, fluid, outside, observables };
  }

  await crew.run({ kind: 'fill' }, report);
  done++;
  for (const [at, bounds] of [[], ...schedule.intervals].entries()) {
    let outside = 0;
    for (let step = 1; step < bounds.length; step++, index++, done++) {
      const duration = bounds[step] - bounds[step - 1];
      await flyTo(bounds[step] - duration / 2);
      await crew.run({ kind: 'collide', step: { index, time: now, duration } }, report);
      outside = Math.max(outside, outsideShare(layout, state));
      report(1);
    }
    await flyTo(times[at]);
    frames.push(await measure(outside));
    onState?.(rayStateOf(layout, state, now));
    report(1);
    done++;
  }
  return frames;
}

/** Evolves a boost-invariant event in the transverse plane: see docs/transport-method.md. */
export async function transport(
  given: InitialEvent,
  options: TransportOptions,
): Promise<TransportResult> {
  const { collisions, signal, onEstimate, onWarning } = options;
  const setup = await setUp(given, options);
  const { event, layout, plan } = setup;
  const warnings = [...cutOffWarnings(given, layout), ...plan.warnings];
  warnings.forEach((warning) => onWarning?.(warning));
  signal?.throwIfAborted();
  if (collisions.slow && onEstimate) onEstimate(await estimateSeconds(setup, collisions));

  const threads = { workers: plan.workers, signal };
  const frames = await withState(event, layout, collisions, threads, (state) =>
    evolveFrames(setup, state, options),
  );

  const later = warningsAfter(frames.map(({ observables }) => observables));
  later.forEach((warning) => onWarning?.(warning));
  return {
    lattice: event.lattice,
    frames,
    plan,
    warnings: [...warnings, ...later],
    ...('tensor' in event && { mismatch: mismatchOf(event.tensor, frames[0].tensor) }),
  };
}
