import type { Breakdown, ValidationCase } from '@ektlab/workspace';
import { range } from 'd3-array';
import type { ReactNode } from 'react';
import type { Points, Series } from '../chart/chart-spec.js';
import { Notice } from '../design/layout.js';
import { timeLabel } from '../physics/quantities.js';

/** A case as it is drawn. If every member broke down, it ends where the last of them did. */
export function drawnCase(whole: ValidationCase): ValidationCase {
  return { ...whole, ...whole.beforeBreakdown };
}

/** The numbers of the members that a case's `rows` curves belong to. */
function memberNumbers(chosen: ValidationCase, rows: number): number[] {
  const { failures, givenUp = [], beforeBreakdown } = chosen;
  if (beforeBreakdown) {
    return failures
      .filter(({ moments = {} }) => Object.keys(moments).length > 0)
      .map(({ member }) => member);
  }
  const absent = [...failures.map(({ member }) => member), ...givenUp];
  return range(rows + absent.length).filter((member) => !absent.includes(member));
}

/** The curve of each member that has one in `rows`. */
export function memberSeries(
  chosen: ValidationCase,
  x: readonly number[],
  rows: readonly (readonly number[])[],
  look: Omit<Series, 'x' | 'y'>,
): Series[] {
  return memberNumbers(chosen, rows.length).flatMap((member, row) => {
    const [name, y] = [`member ${member}`, rows[row]];
    return y ? { ...look, name, x: x.slice(0, y.length), y, unlisted: true } : [];
  });
}

/** The curve of each member that broke down, with a cross on the last point that it has. */
export function brokenSeries(
  failures: readonly Breakdown[],
  curveOf: (failure: Breakdown) => Partial<Points>,
): Series[] {
  const color = 'var(--bad)';
  const curves = failures.flatMap((failure): Series[] => {
    const { x = [], y = [] } = curveOf(failure);
    const name = `member ${failure.member}, which broke down`;
    return y.length
      ? [{ name, color, style: 'thin', unlisted: true, x: x.slice(0, y.length), y }]
      : [];
  });
  const ends = {
    x: curves.flatMap(({ x }) => x.slice(-1)),
    y: curves.flatMap(({ y }) => y.slice(-1)),
  };
  return [...curves, { name: 'last before a breakdown', color, style: 'crosses', ...ends }];
}

function summaryOf({ moments, beforeBreakdown }: ValidationCase): string {
  if (beforeBreakdown) return 'No member got through this state. The curves go as far as any did.';
  return Object.keys(moments).length
    ? 'Some members did not get through this state. The mean is over the others.'
    : 'No member got through this state.';
}

export function BreakdownNotice({ chosen }: { chosen: ValidationCase }): ReactNode {
  const { failures, givenUp = [] } = chosen;
  if (failures.length + givenUp.length === 0) return null;
  return (
    <Notice fault>
      <strong>{summaryOf(chosen)}</strong>
      {failures.map(({ member, message, t }) => (
        <p key={member}>
          Member {member} broke down{t === undefined ? '' : ` at ${timeLabel(chosen, t)}`}:{' '}
          {message}
        </p>
      ))}
      {givenUp.length > 0 && (
        <p>
          Not tried, after breaking down on earlier states:{' '}
          {givenUp.map((member) => `member ${member}`).join(', ')}.
        </p>
      )}
    </Notice>
  );
}
