// What the runs of a validation's events come to.
import { mapValues } from '@ektlab/base';
import { cellErrors, compareEventBars, eventErrors } from '@ektlab/surrogates';
import type { Calibration, DrawnEvent, EventErrors } from '@ektlab/surrogates';
import type { EventCase } from '@ektlab/workspace';
import { mean, sum } from 'd3-array';
import { largest, type Finding } from '../../evolutions/findings.js';
import { boundsOf, type FigureName, type Threshold } from '../../schema/thresholds.js';
import type { Figures } from './checks.js';
import type { ObservedEvent } from './event-job.js';

/** One event, as the solver, `rta` and each member have evolved it. */
export interface EventRuns {
  readonly name: string;
  readonly drawn: Pick<DrawnEvent, 'kind' | 'lambda' | 'options'>;
  /** The solver's, at the event's λ. */
  readonly etaOverS: number;
  readonly solver: ObservedEvent;
  /** If `solver` is the mean of several runs. */
  readonly repeated?: EventCase['repeated'];
  readonly rta: ObservedEvent;
  readonly members: readonly ObservedEvent[];
}

const SHOWN = ['transverseEnergy', 'anisotropyRe', 'anisotropyIm', 'plOverPt', 'quarkShare'];

export const FIGURE_OF = {
  cells: 'cellError',
  transverseEnergy: 'transverseEnergyError',
  anisotropy: 'anisotropyError',
  quarkShare: 'eventQuarkShareError',
} as const satisfies Record<keyof EventErrors, FigureName>;

const ERROR_NAMES = Object.keys(FIGURE_OF) as (keyof EventErrors)[];

function errorsOf({ members, solver, repeated }: EventRuns): EventErrors {
  const errors = eventErrors(members[0].looks, solver.looks);
  if (!repeated || errors.anisotropy === undefined) return errors;
  return { ...errors, anisotropy: Math.max(errors.anisotropy - repeated.noise, 0) };
}

export function compareEvent(runs: EventRuns): EventCase {
  const { name, drawn, solver, repeated, rta } = runs;
  const [model] = runs.members;
  const observables = SHOWN.filter((key) => key in solver.series.observables).map((key) => [
    key,
    mapValues({ solver, model, rta }, ({ series }) => series.observables[key]),
  ]);
  return {
    name,
    kind: drawn.kind,
    lambda: drawn.lambda,
    errors: errorsOf(runs),
    repeated,
    times: drawn.options.times,
    observables: Object.fromEntries(observables),
    cellError: mapValues({ model, rta }, ({ looks }) => cellErrors(looks, solver.looks)),
    seconds: mapValues({ solver, model, rta }, ({ seconds }) => seconds),
  };
}

export function isWithinThresholds(
  runs: EventRuns,
  thresholds: Readonly<Record<string, Threshold | undefined>>,
  names = ERROR_NAMES,
): boolean {
  const errors = errorsOf(runs);
  return names.every((name) => {
    const { atMost = Infinity } = boundsOf(FIGURE_OF[name], thresholds[FIGURE_OF[name]]);
    return (errors[name] ?? 0) <= atMost;
  });
}

/** Each event counts the same, however many slices it has. */
function barCoverage(all: readonly EventRuns[], bars: Calibration['events']): Finding {
  if (!bars) return { value: NaN, absence: 'no calibrated bars' };
  const shares = all.map(({ name, members, solver }) => {
    const event = { name, members: members.map(({ series }) => series), solver: solver.series };
    const barred = compareEventBars(bars, event).filter(({ quantity }) => quantity in bars);
    return mean(barred, ({ distance, bar }) => Number(distance <= bar));
  });
  return { value: mean(shares) ?? NaN };
}

export function eventFigures(all: readonly EventRuns[], bars: Calibration['events']): Figures {
  function worst(name: keyof EventErrors): Finding {
    const findings = all.flatMap((runs) => {
      const value = errorsOf(runs)[name];
      return value === undefined ? [] : [{ value, event: runs.name }];
    });
    return findings.length ? largest(findings) : { value: NaN, absence: 'no event has any' };
  }
  const hasQuarks = errorsOf(all[0]).quarkShare !== undefined;
  const judged = ERROR_NAMES.filter((name) => hasQuarks || name !== 'quarkShare');
  const ofRta = sum(all, ({ rta, solver }) => eventErrors(rta.looks, solver.looks).cells);
  const viscosities = all.map(({ members, etaOverS }) => (members[0].etaOverS ?? NaN) / etaOverS);
  return {
    ...Object.fromEntries(judged.map((name) => [FIGURE_OF[name], worst(name)])),
    errorOverRta: sum(all, (runs) => errorsOf(runs).cells) / ofRta,
    barCoverage: all[0].members.length === 1 ? undefined : barCoverage(all, bars),
    viscosityError: Math.max(...viscosities.map((ratio) => Math.abs(ratio - 1))),
    transportSpeedUp:
      sum(all, ({ solver }) => solver.seconds) / sum(all, ({ members }) => members[0].seconds),
  };
}
