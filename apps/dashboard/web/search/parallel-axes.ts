import { rounded } from '@ektlab/base/format';
import type { TrialRow } from '../../src/protocol/resources.js';
import { domainOf, ticksOf, type Tick } from '../chart/axis-scale.js';
import { pixelScale } from '../chart/chart-layout.js';
import { fieldAxis } from './field-axis.js';
import { objectiveField, type TrialField } from './trial-fields.js';

/** Heights in pixels. Trials that lack a parameter pass below its axis. */
export const LEVELS = { top: 34, bottom: 224, absent: 248, height: 260 };

const MARGINS = { left: 64, right: 36 };
const LEAST_SPACING = 84;

export interface ParallelAxis {
  readonly field: TrialField;
  readonly x: number;
  readonly ticks: readonly Tick[];
  readonly hasAbsent: boolean;
  toPixel(position: number | undefined): number;
  fromPixel(pixel: number): number;
}

function axisFor(field: TrialField, trials: readonly TrialRow[], x: number): ParallelAxis {
  const { axis, values } = fieldAxis(field, trials);
  const { scale: type } = axis;
  const log = type === 'log';
  const domain = domainOf(values, axis, 0.03);
  const { apply, invert } = pixelScale({ type, domain, range: [LEVELS.bottom, LEVELS.top] });
  return {
    field,
    x,
    ticks: ticksOf(domain, axis, 5),
    hasAbsent: values.length < trials.length,
    toPixel: (position) =>
      position === undefined
        ? LEVELS.absent
        : Math.max(
            LEVELS.top,
            Math.min(LEVELS.bottom, apply(log ? Math.max(position, domain[0]) : position)),
          ),
    fromPixel: (pixel) => rounded(invert(pixel), 7),
  };
}

/** An axis for each parameter and one for the loss, wider than `width` if they need to be. */
export function layOutAxes(
  fields: readonly TrialField[],
  trials: readonly TrialRow[],
  width: number,
): { axes: ParallelAxis[]; width: number } {
  const shown = [...fields.filter(({ isParameter }) => isParameter), objectiveField(fields)];
  const gaps = Math.max(shown.length - 1, 1);
  const spacing = Math.max(
    LEAST_SPACING,
    Math.floor((width - MARGINS.left - MARGINS.right) / gaps),
  );
  return {
    axes: shown.map((field, place) => axisFor(field, trials, MARGINS.left + place * spacing)),
    width: MARGINS.left + gaps * spacing + MARGINS.right,
  };
}
