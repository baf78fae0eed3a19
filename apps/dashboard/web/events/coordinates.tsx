/** The time, the slice and the y on show, each of which a slider picks. */
import type { EventSummary } from '@ektlab/formats';
import type { Geometry } from '@ektlab/transport';
import type { ReactNode } from 'react';
import { isSame, nearestFrame } from '../../src/protocol/events.js';
import { placeOfPlane, placesAlong, type Cut } from '../../src/protocol/planes.js';
import type { Facts } from '../chart/caption.js';
import { Slider } from '../design/fields.js';
import { formatNumber } from '../design/format.js';
import { Notice } from '../design/layout.js';
import { useUrlState } from '../url-state/url-state.js';

export interface Quantity {
  readonly symbol: string;
  readonly unit?: string;
}

export interface Coordinate extends Quantity {
  /** Its name in the URL. */
  readonly key: 'tau' | 'eta' | 'cut';
  /** That of its slider. */
  readonly label: string;
  readonly values: readonly number[];
  /** The one of its values that is shown for this wish, or for none. */
  nearest(wanted?: number): number;
}

export function timeQuantity(geometries: readonly (Geometry | undefined)[]): Quantity {
  const symbols = new Set(geometries.filter(Boolean).map((each) => (each === 'box' ? 't' : 'τ')));
  return { symbol: [...symbols].join(' or ') || 'τ', unit: 'fm' };
}

/** The place along an axis. */
export function placeQuantity(axis: 'x' | Cut['axis'], geometry?: Geometry): Quantity {
  return axis === 'z' && geometry !== 'box' ? { symbol: 'η' } : { symbol: axis, unit: 'fm' };
}

export function timeCoordinate(
  times: readonly number[],
  geometries: readonly (Geometry | undefined)[],
): Coordinate {
  const nearest = (wanted?: number): number => times[nearestFrame(times, wanted)];
  return { ...timeQuantity(geometries), key: 'tau', label: 'Time', values: times, nearest };
}

export function placeCoordinate(
  { lattice, settings }: EventSummary,
  axis: Cut['axis'],
): Coordinate {
  return {
    ...placeQuantity(axis, settings.geometry),
    ...(axis === 'z' ? { key: 'eta', label: 'Slice' } : { key: 'cut', label: 'Plane' }),
    values: placesAlong(lattice, axis),
    nearest: (at = 0) => placeOfPlane(lattice, { axis, at }),
  };
}

/** Such as "τ (fm)". */
export function axisLabel({ symbol, unit }: Quantity): string {
  return unit ? `${symbol} (${unit})` : symbol;
}

/** Such as "τ = 0.6 fm". */
export function valueText({ symbol, unit }: Quantity, value: number): string {
  return `${symbol} = ${formatNumber(value, 6)}${unit ? ` ${unit}` : ''}`;
}

export function factOf(quantity: Quantity, value: number | undefined): Facts {
  return { [axisLabel(quantity)]: value };
}

/** The URL holds the value itself, which so outlasts a change to a run with other values. */
export function useWanted(key: Coordinate['key']): [number | undefined, (value: number) => void] {
  const [text, setText] = useUrlState(key);
  const value = Number(text.trim().replace('−', '-') || NaN);
  return [Number.isFinite(value) ? value : undefined, (next) => setText(String(next))];
}

export function CoordinateSlider({ of }: { of: Coordinate }): ReactNode {
  const [wanted, choose] = useWanted(of.key);
  const value = of.nearest(wanted);
  return (
    <Slider
      label={of.label}
      value={of.values.indexOf(value)}
      count={of.values.length}
      text={valueText(of, value)}
      onChange={(index) => choose(of.values[index])}
    />
  );
}

export function NearestNotice({ run, of }: { run: string; of: Coordinate }): ReactNode {
  const [wanted] = useWanted(of.key);
  const value = of.nearest(wanted);
  if (wanted === undefined || isSame(value, wanted)) return null;
  return (
    <Notice>
      The run {run} has nothing at {valueText(of, wanted)}. This is its nearest{' '}
      {of.label.toLowerCase()}, {valueText(of, value)}.
    </Notice>
  );
}
