// The tables that compare recipes.
import { percent, rounded } from '@ektlab/base';
import type { Table } from '../manual-tables.js';
import { errorToOne, isLate, isWhole, type Outcome } from './compare.js';
import type { Pruned } from './pruning.js';

const grouped = (value: number): string =>
  rounded(value, 2).toLocaleString('en', { maximumFractionDigits: 9 });
const size = (bytes: number): string => `${grouped(bytes / 1e6)} MB`;

function earlyError({ errors }: Outcome): string {
  const worst = Math.max(...errors.map(errorToOne));
  return worst < Infinity ? percent(worst) : '';
}

function wholeError({ errors }: Outcome): string {
  const broken = errors.filter((each) => !isWhole(each));
  if (broken.length === 0) return percent(Math.max(...errors.flat()));
  return `${broken.length} of ${errors.length} break down`;
}

function lateDistance({ drift }: Outcome): string {
  const last = drift.at(-1);
  if (last && isLate(last)) return last.distance.toExponential(0);
  return `Breaks down after t = ${grouped(last?.t ?? 0)}`;
}

export function comparisonTable(outcomes: readonly Outcome[]): Table {
  return [
    [
      'Recipe',
      'Training',
      'Error to t = 1',
      'To t = 10',
      'Distance at t = 100',
      'Size',
      'Speed-up',
    ],
    ...outcomes.map((outcome) => [
      outcome.label,
      `${Math.round(outcome.trainingSeconds)} s`,
      earlyError(outcome),
      wholeError(outcome),
      lateDistance(outcome),
      size(outcome.bytes),
      outcome.speedUp ? grouped(outcome.speedUp) : '',
    ]),
  ];
}

export function pruningTable(rows: readonly Pruned[]): Table {
  return [
    ['Pruning to a tenth', 'Error of a rate', 'Size'],
    ...rows.map(({ label, error, bytes }) => [label, percent(error), size(bytes)]),
  ];
}
