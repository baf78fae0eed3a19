import { rounded } from '@ektlab/base/format';
import type { TrialRow } from '../../src/protocol/resources.js';
import { domainOf } from '../chart/axis-scale.js';
import { layOutAxis, type AxisLayout } from '../chart/chart-layout.js';
import { fieldAxis, objectiveField, type TrialField } from './trial-fields.js';

/** Heights in pixels. Trials that lack a parameter pass below its axis. */
export const LEVELS = { top: 34, bottom: 224, absent: 248, height: 260 };

const MARGINS = { left: 64, right: 36 };
const LEAST_SPACING = 84;

export interface ParallelAxis extends AxisLayout {
  readonly field: TrialField;
  readonly x: number;
  readonly hasAbsent: boolean;
  toPixel(position: number | undefined): number;
}

export function onAxis(pixel: number): number {
  return Math.max(LEVELS.top, Math.min(LEVELS.bottom, pixel));
}

function axisFor(field: TrialField, trials: readonly TrialRow[], x: number): ParallelAxis {
  const { axis, values } = fieldAxis(field, trials);
  const domain = domainOf(values, axis, 0.03);
  const layout = layOutAxis(axis, domain, [LEVELS.bottom, LEVELS.top]);
  return {
    ...layout,
    field,
    x,
    hasAbsent: values.length < trials.length,
    toPixel: (position) =>
      position === undefined
        ? LEVELS.absent
        : onAxis(layout.toPixel(Math.max(position, domain[0]))),
    fromPixel: (pixel) => rounded(layout.fromPixel(pixel), 7),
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
