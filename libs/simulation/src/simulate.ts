import { InputError } from '@ektlab/base';
import { parseOptions } from '@ektlab/base/parse';
import {
  evolveAssisted,
  isReduced,
  jackknife,
  type EnsembleFrame,
  type EnsembleOptions,
  type Frame,
} from '@ektlab/evolution';
import { moments } from '@ektlab/grids';
import { shearViscosity } from '@ektlab/kernels';
import { reducedMoments, spreadWarnings, type Ensemble } from '@ektlab/surrogates';
import { memberProcesses } from './member-processes.js';
import { createObserver, type Observer } from './observables.js';
import { withPrepared, type PreparedRequest } from './prepare.js';
import { objectTo, watchRange } from './range-guard.js';
import {
  simulationOptions,
  simulationRequest,
  type MomentSeries,
  type Simulation,
  type SimulationFrame,
  type SimulationOptions,
  type SimulationRequest,
} from './request.js';
import { isBreakdown, violationWarning } from './violations.js';
import { collectWarnings } from './warnings.js';

/** Every member's state at every time is kept: 800 MB at this limit. */
const MOST_VALUES = 1e8;

const NO_BANDS =
  'The ensemble has no calibrated bands for this evolution. Its jackknife errors miss what all ' +
  'members get wrong, and may be far too small.';

function assertFitsInMemory({ grid, kernels }: PreparedRequest, times: number): void {
  const most = Math.floor(MOST_VALUES / (grid.size * kernels.length));
  if (times > most) {
    throw new InputError(
      `${times} times are too many for ${grid.size} nodes. Give at most ${most}.`,
    );
  }
}

function summarise(
  mean: EnsembleFrame,
  members: readonly Frame[],
  observe: Observer,
  ensemble: Ensemble | undefined,
  { times, expansion, collisions = true }: SimulationRequest,
): SimulationFrame {
  const { t, grid, f } = mean;
  const observed = members.map(observe);
  // One member has no scatter, and an error of 0 would claim that it is exact.
  if (!ensemble || members.length === 1) return { t, grid, f, moments: observed[0] };
  // Until a network has acted on the state, the ensemble has made no error.
  const hasActed = collisions && t > (expansion ? times[0] : 0);
  const [means, errors, bands]: Record<string, number>[] = [{}, {}, {}];
  for (const quantity of Object.keys(observed[0])) {
    const estimate = jackknife(observed.map((member) => member[quantity]));
    means[quantity] = estimate.mean;
    errors[quantity] = estimate.error;
    const band = ensemble.band({
      quantity,
      mean: estimate.mean,
      jackknife: estimate.error,
      expanding: Boolean(expansion),
    });
    if (band !== undefined) bands[quantity] = hasActed ? band : 0;
  }
  const isCalibrated = Object.keys(bands).length > 0;
  return { t, grid, f, fError: mean.error, moments: means, errors, ...(isCalibrated && { bands }) };
}

/** The frames' numbers, turned into one list over time for each. */
function seriesOf(
  frames: readonly SimulationFrame[],
  part: 'moments' | 'errors' | 'bands',
): MomentSeries {
  // A band that is withheld at one time is given at none.
  const names = Object.keys(frames[0][part] ?? {}).filter((name) =>
    frames.every((frame) => frame[part]?.[name] !== undefined),
  );
  return Object.fromEntries(
    names.map((name) => [name, frames.map((frame) => frame[part]?.[name] ?? NaN)]),
  );
}

/** The work of an expansion goes with ln τ, and that of a relaxation with t. */
function fractionDone({ times, expansion }: SimulationRequest, t: number): number {
  const [first, last] = [times[0], times[times.length - 1]];
  return (expansion ? Math.log(t / first) / Math.log(last / first) : t / last) || 0;
}

async function runSimulation(
  request: SimulationRequest,
  options: SimulationOptions,
): Promise<Simulation> {
  const { times, expansion, collisions, seed, workers, moments: wanted = [] } = request;
  const warnings = collectWarnings(options.onWarning);
  return withPrepared(request, warnings, async (prepared) => {
    const { grid, f, kernels, ensemble } = prepared;
    const [{ physics }] = kernels;
    assertFitsInMemory(prepared, times.length);
    const reducedTo = ensemble && reducedMoments(ensemble.manifest.members[0].family);
    // A moment that the grid cannot give is refused now, not when the first time is reached.
    createObserver(wanted, { reducedTo })({ t: 0, grid, f });
    options.onStart?.({ grid, physics, ...(reducedTo && { reducedTo }) });

    const own = isReduced(kernels[0]) ? kernels[0].etaOverS : undefined;
    const etaOverS =
      expansion && (own ?? (await shearViscosity({ ...physics, seed, workers })).etaOverS);
    const observe = createObserver(wanted, { etaOverS, reducedTo });
    const watch =
      ensemble && collisions !== false && !prepared.isOutside
        ? watchRange(ensemble, grid, (objection) => objectTo(objection, request, warnings))
        : undefined;
    const frames: SimulationFrame[] = [];
    let breakdown: string | undefined;
    const evolution: EnsembleOptions = {
      momentsOnly: true,
      times,
      expansion,
      collisions,
      signal: options.signal,
      onProgress: (t) => options.onProgress?.(fractionDone(request, t), t),
      onViolation(violation) {
        const warning = violationWarning(violation, request);
        if (isBreakdown(violation, request)) breakdown = warning;
        else warnings.add([warning]);
      },
      onFrame(mean, own) {
        const frame = summarise(mean, own, observe, ensemble, request);
        frames.push(frame);
        options.onFrame?.(frame);
      },
    };
    const processes =
      ensemble && memberProcesses(ensemble, grid, { workers, signal: options.signal });
    const { members } = await evolveAssisted(kernels, f, evolution, {
      recruit: processes?.recruit,
      watch,
    }).finally(processes?.close);
    if (breakdown) throw new Error(breakdown);
    const seconds = prepared.seconds();

    const bands = seriesOf(frames, 'bands');
    if (ensemble) {
      const each = members.map((own) => own.map((frame) => moments(frame.grid, frame.f)));
      warnings.add(spreadWarnings(times, each, reducedTo));
      if (collisions !== false && members.length > 1 && Object.keys(bands).length === 0)
        warnings.add([NO_BANDS]);
    }
    return {
      times,
      seconds,
      moments: seriesOf(frames, 'moments'),
      ...(frames[0].errors && { errors: seriesOf(frames, 'errors') }),
      ...(Object.keys(bands).length > 0 && { bands }),
      ...(reducedTo && { reducedTo }),
      frames,
      physics,
      warnings: warnings.list,
    };
  });
}

/** Evolves a formula or a file, with the solver or with an ensemble. */
export async function simulate(
  request: SimulationRequest,
  options: SimulationOptions = {},
): Promise<Simulation> {
  return runSimulation(
    parseOptions('simulate', simulationRequest, request),
    parseOptions('simulate', simulationOptions, options),
  );
}
