import { InputError } from '@ektlab/base';
import { parseOptions } from '@ektlab/base/parse';
import {
  evolveAssisted,
  isReduced,
  jackknife,
  type EnsembleOptions,
  type Frame,
  type Watch,
} from '@ektlab/evolution';
import { namedMoments, splitKey } from '@ektlab/grids';
import { shearViscosity } from '@ektlab/kernels';
import { createRecorder, meanOfSpectra, overTimes, type Spectra } from '@ektlab/probes';
import { spreadWarnings, type Ensemble } from '@ektlab/surrogates';
import { memberProcesses } from './member-processes.js';
import { createObserver, type Observer } from './observables.js';
import { withPrepared, type PreparedRequest } from './prepare.js';
import { labelled, probeSettings } from './probes.js';
import { objectTo, watchRange } from './range-guard.js';
import { overTime, reported, type Estimates } from './reported.js';
import {
  simulationOptions,
  simulationRequest,
  type Simulation,
  type SimulationFrame,
  type SimulationOptions,
  type SimulationRequest,
} from './request.js';
import { isBreakdown, violationWarning } from './violations.js';

/** Every member's state at every time is kept: 800 MB at this limit. */
const MOST_VALUES = 1e8;

const NO_BANDS =
  'The ensemble has no calibrated bands for this evolution. Its jackknife errors miss what all ' +
  'members get wrong, and may be far too small.';

function estimate(
  members: readonly Frame[],
  observe: Observer,
  ensemble: Ensemble | undefined,
  { times, expansion, collisions = true }: SimulationRequest,
): Estimates {
  const observed = members.map(observe);
  // One member has no scatter, and an error of 0 would claim that it is exact.
  if (!ensemble || members.length === 1) return { moments: observed[0], errors: {}, bands: {} };
  // Until a network has acted on the state, the ensemble has made no error.
  const hasActed = collisions && members[0].t > (expansion ? times[0] : 0);
  const [means, errors, bands]: Record<string, number>[] = [{}, {}, {}];
  for (const quantity of Object.keys(observed[0])) {
    const { mean, error } = jackknife(observed.map((member) => member[quantity]));
    means[quantity] = mean;
    errors[quantity] = error;
    // The gluons come first.
    const gluons = means[splitKey(quantity).name];
    const band = ensemble.band({
      quantity,
      mean,
      jackknife: error,
      gluons,
      expanding: Boolean(expansion),
    });
    if (band !== undefined) bands[quantity] = hasActed ? band : 0;
  }
  return { moments: means, errors, bands };
}

/** The work of an expansion goes with ln τ, and that of a relaxation with t. */
function fractionDone({ times, expansion }: SimulationRequest, t: number): number {
  const [first, last] = [times[0], times[times.length - 1]];
  return (expansion ? Math.log(t / first) / Math.log(last / first) : t / last) || 0;
}

function both(first: Watch, second: Watch): Watch {
  return {
    ...first,
    ...second,
    onStep: (frame) => [first, second].forEach((each) => each.onStep(frame)),
  };
}

async function runSimulation(
  prepared: PreparedRequest,
  request: SimulationRequest,
  { onStart, onProgress, onFrame, signal }: SimulationOptions,
): Promise<Simulation> {
  const { times, expansion, collisions = true, seed, workers, moments: wanted = [] } = request;
  const { grid, f, kernels, ensemble, reducedTo, warnings, warn } = prepared;
  const [{ physics }] = kernels;
  const most = Math.floor(MOST_VALUES / (grid.size * kernels.length));
  if (times.length > most) {
    throw new InputError(
      `${times.length} times are too many for ${grid.size} nodes. Give at most ${most}.`,
    );
  }
  // A moment that the grid cannot give is refused now, not when the first time is reached.
  createObserver(wanted, { reducedTo })({ t: 0, grid, f });
  const probes = probeSettings(request, prepared);
  onStart?.({ grid, physics, ...(reducedTo && { reducedTo }) });

  const own = isReduced(kernels[0]) ? kernels[0].etaOverS : undefined;
  const etaOverS =
    expansion && (own ?? (await shearViscosity({ ...physics, seed, workers })).etaOverS);
  const observe = createObserver(wanted, { etaOverS, reducedTo });
  const watch =
    ensemble && collisions && !prepared.isOutside
      ? watchRange(ensemble, grid, (objection) => warn(objectTo(objection, request)))
      : undefined;
  const start = { t: expansion ? times[0] : 0, grid, f };
  const course = { start, times, expands: Boolean(expansion) };
  const recorders = probes && kernels.map(() => createRecorder(probes, course));
  const spectra: Spectra[] = [];
  const frames: SimulationFrame[] = [];
  const estimates: Estimates[] = [];
  let breakdown: string | undefined;
  const evolution: EnsembleOptions = {
    momentsOnly: true,
    times,
    expansion,
    collisions,
    signal,
    onProgress: (t) => onProgress?.(fractionDone(request, t), t),
    onViolation(violation) {
      const warning = violationWarning(violation, request);
      if (isBreakdown(violation, request)) breakdown = warning;
      else warn(warning);
    },
    onFrame({ t, grid, f, error: fError }, own) {
      const found = estimate(own, observe, ensemble, request);
      if (recorders)
        spectra.push(meanOfSpectra(recorders.map((each, at) => each.spectraAt(own[at]))));
      const emitted = probes && labelled(spectra[frames.length], probes);
      const frame = {
        t,
        grid,
        f,
        ...(own.length > 1 && { fError }),
        ...reported(found),
        ...emitted,
      };
      estimates.push(found);
      frames.push(frame);
      onFrame?.(frame);
    },
  };
  // Probes need every step of every member, which another process does not tell of.
  const processes =
    ensemble && !probes ? memberProcesses(ensemble, grid, { workers, signal }) : undefined;
  const watches = recorders?.map((own, member) => (member || !watch ? own : both(watch, own)));
  const company = { recruit: processes?.recruit, watches: watches ?? [watch] };
  const { members } = await evolveAssisted(kernels, f, evolution, company).finally(
    processes?.close,
  );
  if (breakdown) throw new Error(breakdown);
  const seconds = prepared.seconds();

  const series = reported(overTime(estimates));
  if (ensemble) {
    const each = members.map((own) => own.map((frame) => namedMoments(frame.grid, frame.f)));
    spreadWarnings(times, each, reducedTo).forEach(warn);
    if (collisions && members.length > 1 && !series.bands) warn(NO_BANDS);
  }
  return {
    times,
    seconds,
    ...series,
    ...(probes && labelled(overTimes(spectra), probes)),
    ...(reducedTo && { reducedTo }),
    frames,
    physics,
    warnings,
  };
}

/** Evolves a formula or a file, with the solver or with an ensemble. */
export async function simulate(
  request: SimulationRequest,
  options: SimulationOptions = {},
): Promise<Simulation> {
  const parsed = parseOptions('simulate', simulationRequest, request, simulationOptions);
  const heard = parseOptions('simulate', simulationOptions, options);
  return withPrepared(parsed, heard.onWarning, (ready) => runSimulation(ready, parsed, heard));
}
