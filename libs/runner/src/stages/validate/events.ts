// Transport in the validation: the solver, the model and `rta` on the same small events.
import { deriveSeed, mapValues } from '@ektlab/base';
import { mapInPool } from '@ektlab/jobs';
import type { EventCase, StoredMember } from '@ektlab/workspace';
import { sum } from 'd3-array';
import { largest, type Finding } from '../../evolutions/findings.js';
import { viscosityOf } from '../../evolutions/observe-starts.js';
import { runCached } from '../../run/cached-job.js';
import type { RunContext } from '../../run/context.js';
import { memberFiles } from '../../run/members.js';
import { physicsOf } from '../../schema/domain.js';
import { DEFAULT_CELLS } from '../../schema/validation.js';
import type { Figures } from './checks.js';
import { observeEventJob, type ObservedEvent } from './event-job.js';

function cellErrors({ energy }: ObservedEvent, solver: ObservedEvent): number[] {
  return solver.energy.map(
    (cells, at) =>
      Math.max(...cells.map((value, cell) => Math.abs(energy[at][cell] - value))) /
      Math.max(...cells),
  );
}

function compareEvent(name: string, [solver, model, rta]: readonly ObservedEvent[]): EventCase {
  return {
    name,
    times: solver.times,
    observables: mapValues(solver.observables, (values, key) => ({
      solver: values,
      model: model.observables[key],
      rta: rta.observables[key],
    })),
    cellError: { model: cellErrors(model, solver), rta: cellErrors(rta, solver) },
    seconds: { solver: solver.seconds, model: model.seconds, rta: rta.seconds },
  };
}

function energyError({ observables: { transverseEnergy } }: EventCase): number {
  return Math.max(
    ...transverseEnergy.model.map((value, at) => Math.abs(value / transverseEnergy.solver[at] - 1)),
  );
}

/** Against the event's largest anisotropy: the first, faint one is lost in the solver's own noise. */
function anisotropyError({ times, observables }: EventCase): number {
  const { anisotropyRe: re, anisotropyIm: im } = observables;
  const errors = times.map((_, at) =>
    Math.hypot(re.model[at] - re.solver[at], im.model[at] - im.solver[at]),
  );
  return (
    Math.max(...errors) /
    Math.max(...times.map((_, at) => Math.hypot(re.solver[at], im.solver[at])))
  );
}

function eventFigures(events: readonly EventCase[]): Figures {
  const worst = (error: (event: EventCase) => number): Finding =>
    largest(events.map((event) => ({ value: error(event), event: event.name })));
  const seconds = (of: 'solver' | 'model'): number => sum(events, (event) => event.seconds[of]);
  return {
    cellError: worst(({ cellError }) => Math.max(...cellError.model)),
    transverseEnergyError: worst(energyError),
    anisotropyError: worst(anisotropyError),
    errorOverRta: worst(
      ({ cellError }) => Math.max(...cellError.model) / Math.max(...cellError.rta),
    ),
    transportSpeedUp: seconds('solver') / seconds('model'),
  };
}

/** `member` is the one that `transport` runs unless it is asked for error bars. */
export async function validateTransport(
  run: RunContext,
  member: StoredMember,
  onProgress: (fraction: number) => void,
): Promise<{ events: EventCase[]; figures: Figures }> {
  const { seed, validation } = run.experiment;
  const physics = physicsOf(run.experiment);
  const { transportEvents: length = 0, transportCells: cells = DEFAULT_CELLS } = validation;
  const etaOverS = await viscosityOf(run);
  const observed = await mapInPool(
    run,
    Array.from({ length }, (_, index) => deriveSeed(seed, 'validation', 'event', index)),
    async (eventSeed) => {
      const input = { physics, seed: eventSeed, cells };
      return [
        (await runCached(run, observeEventJob, input)).value,
        (await runCached(run, observeEventJob, input, memberFiles(run, member))).value,
        (await runCached(run, observeEventJob, { ...input, rta: etaOverS })).value,
      ];
    },
    onProgress,
  );
  const events = observed.map((each, index) => compareEvent(`event-${index + 1}`, each));
  const viscosityError = Math.abs((observed[0][1].etaOverS ?? NaN) / etaOverS - 1);
  return { events, figures: { ...eventFigures(events), viscosityError } };
}
