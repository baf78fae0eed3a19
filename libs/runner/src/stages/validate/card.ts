import { rounded } from '@ektlab/base';
import { inCellsOf, type Card, type Model } from '@ektlab/surrogates';
import type { EventCase, StoredShard, ValidationReport } from '@ektlab/workspace';
import { rollups, sort, sum } from 'd3-array';
import type { Experiment } from '../../schema/experiment.js';
import { boundsOf, type FigureName } from '../../schema/thresholds.js';
import { describeThreshold } from './checks.js';
import { FIGURE_OF } from './event-figures.js';

function quoted(argument: string): string {
  return /^[\w.=:/+-]+$/.test(argument) ? argument : `'${argument.replaceAll("'", "'\\''")}'`;
}

function samplesByFamily(shards: readonly StoredShard[]): string {
  return rollups(
    shards,
    (own) => sum(own, ({ samples }) => samples),
    ({ family }) => family,
  )
    .filter(([, samples]) => samples > 0)
    .map(([family, samples]) => `${samples} ${family}`)
    .join(', ');
}

function eventsByKind(events: readonly EventCase[]): string {
  return rollups(
    events,
    ({ length }) => length,
    ({ kind }) => kind,
  )
    .map(([kind, count]) => `${count} ${kind}`)
    .join(', ');
}

/** An event that leaves the range draws a warning of its own, and so does not count. */
function meetsDefault(
  { name, value }: ValidationReport['checks'][number],
  events: readonly EventCase[] = [],
): boolean {
  const { atMost = NaN } = boundsOf(name as FigureName);
  const [error] = Object.entries(FIGURE_OF).find(([, figure]) => figure === name) ?? [];
  if (value === null || !error) return value !== null && value <= atMost;
  return events.every(
    ({ errors, isOutside }) =>
      isOutside || (errors?.[error as keyof typeof FIGURE_OF] ?? 0) <= atMost,
  );
}

function repeatsOf({ name, errors, repeated }: EventCase): string[] {
  if (!repeated) return [];
  const [noise, beyond] = [repeated.noise, errors?.anisotropy ?? 0].map((x) => rounded(100 * x, 2));
  return [
    `The solver ran event ${name}, ${repeated.runs} times. Its anisotropy scatters by ${noise}%, ` +
      `and the error beyond that is ${beyond}%.`,
  ];
}

/** What an ensemble's card says of its making and its validation. */
export function cardOf(
  experiment: Experiment,
  shards: readonly StoredShard[],
  report: ValidationReport,
  first: Model,
): Card {
  const cases = report.cases.filter(({ expansion }) => !expansion);
  const inCells = inCellsOf(first.family);
  const last = rounded(Math.max(0, ...cases.flatMap(({ times }) => times)), 3);
  const late = cases.flatMap((each) => each.late?.times ?? []);
  const lateTime = rounded(Math.max(experiment.validation.lateTime, ...late), 3);
  const unseen = cases.filter(({ unseenForm }) => unseenForm).length;
  const empty = cases.filter(({ moments }) => moments.quarkShare?.solver[0] === 0).length;
  const expanding = report.cases.length - cases.length;
  const couplings = new Set(
    [...report.cases, ...(report.events ?? [])].flatMap(({ lambda }) => lambda ?? []),
  );
  return {
    command: ['ektlab', 'run', ...experiment.arguments].map(quoted).join(' '),
    data: [
      `Samples, by family: ${samplesByFamily(shards)}.`,
      `Validated against the solver up to t = ${last}/T on ${cases.length} held-out states, ` +
        `${unseen} of them of forms that are not in the data. The late time is ${lateTime}/T.`,
      ...(report.nf ? [`Held-out states that start with no quarks: ${empty}.`] : []),
      ...(expanding ? [`Held-out Bjorken evolutions in the validation: ${expanding}.`] : []),
      ...(report.events ? [`Held-out events, by kind: ${eventsByKind(report.events)}.`] : []),
      ...(report.events ?? []).flatMap(repeatsOf),
      ...(report.events ?? [])
        .filter(({ isOutside }) => isOutside)
        .map(({ name }) => `Event ${name}, missed a threshold, and lies outside the range.`),
      ...(couplings.size > 1
        ? [`These states and events are at λ = ${sort(couplings).join(', ')}.`]
        : []),
      ...(inCells ? [inCells.describeRange(first)] : []),
    ],
    validation: report.checks.map((check) => ({
      key: check.name,
      name: check.label,
      value: check.value,
      limit: describeThreshold(check),
      passed: check.passed ?? undefined,
      ...(check.passed === false && { meetsDefault: meetsDefault(check, report.events) }),
      note: check.note,
    })),
    outcome: report.outcome,
  };
}
