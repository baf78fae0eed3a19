import { callback, parseOptions } from '@ektlab/base/parse';
import { jackknife, jackknifeAtNodes } from '@ektlab/evolution';
import { gridTemperature, MOMENT_NAMES, speciesMoments, type Moments } from '@ektlab/grids';
import { mediumOf, type Rates } from '@ektlab/kernels';
import type { z } from 'zod';
import { withPrepared } from './prepare.js';
import { probeRates, probeSettings } from './probes.js';
import {
  simulationOptions,
  stateRequest,
  type KernelEvaluation,
  type MomentRates,
  type StateRequest,
} from './request.js';

const kernelListeners = simulationOptions.pick({ onWarning: true }).extend({
  /** Hears the fraction done, from 0 to 1. */
  onProgress: callback<(fraction: number) => void>().optional(),
});

const RATE_WARNING =
  "A model's single rate is far less accurate than its evolution, in which errors average out, and " +
  'the jackknife understates its error. Leave out --model for rates that you rely on.';

/** One member has no scatter, and an error of 0 would claim that it is exact. */
const UNKNOWN_ERRORS = Object.fromEntries(MOMENT_NAMES.map((name) => [name, NaN])) as Moments;

/** The error is the kernel's own where it has one, and else the scatter of the members. */
function momentRates(members: readonly Moments[], errors?: Moments): MomentRates {
  const entries = MOMENT_NAMES.map((name) => {
    const { mean, error } = jackknife(members.map((member) => member[name]));
    return [name, { value: mean, error: errors?.[name] ?? error }];
  });
  return Object.fromEntries(entries);
}

/** ∂f/∂t of one state, from the solver or as the mean of an ensemble. */
export async function evaluateKernel(
  request: StateRequest,
  listeners: z.input<typeof kernelListeners> = {},
): Promise<KernelEvaluation> {
  const parsed = parseOptions('evaluateKernel', stateRequest, request, kernelListeners);
  const options = parseOptions('evaluateKernel', kernelListeners, listeners);
  return withPrepared(parsed, options.onWarning, async (prepared) => {
    const { grid, f, kernels, ensemble, warnings } = prepared;
    if (ensemble) prepared.warn(RATE_WARNING);
    const probes = probeSettings(parsed, prepared);
    const emitted = probes && probeRates(prepared, probes);
    const members: Rates[] = [];
    const evaluation = ensemble ? {} : { errors: true, onProgress: options.onProgress };
    for (const kernel of kernels) members.push(await kernel.evaluate(f, evaluation));
    const seconds = prepared.seconds();

    const [{ physics }] = kernels;
    const [{ elasticError }] = members;
    const elastic = members.map((rates) => rates.elastic);
    const inelastic = members.map((rates) => rates.inelastic);
    const unknown = ensemble && members.length === 1 ? UNKNOWN_ERRORS : undefined;
    const [gluons, quarks] = grid.plasma.species.map((_, at) => {
      const own = (rate: Float64Array): Moments => speciesMoments(grid, rate)[at];
      return {
        elastic: momentRates(elastic.map(own), unknown ?? elasticError?.speciesMoments[at]),
        inelastic: momentRates(inelastic.map(own), unknown),
      };
    });
    const { debyeMass2, quarkMass2, tStar } = mediumOf(grid, f, physics.lambda);
    return {
      temperature: gridTemperature(grid, f),
      debyeMass2,
      tStar,
      seconds,
      ...gluons,
      ...(quarks && { quarkMass2, quarks }),
      ...emitted,
      grid,
      f,
      rates: {
        elastic: jackknifeAtNodes(elastic).mean,
        inelastic: jackknifeAtNodes(inelastic).mean,
        elasticError,
      },
      physics,
      warnings,
    };
  });
}
