import { scale } from '@observablehq/plot';
import { domainOf, ticksOf, type Tick } from './axis-scale.js';
import type { Axis, ChartSpec, ColorKey, Domain } from './chart-spec.js';
import { verticalDomain } from './vertical-domain.js';

export interface AxisLayout extends Required<Pick<Axis, 'label' | 'scale' | 'domain'>> {
  /** The pixels at the two ends of the domain. */
  readonly range: Domain;
  readonly ticks: readonly Tick[];
  toPixel(value: number): number;
  fromPixel(pixel: number): number;
}

export interface ChartLayout {
  readonly width: number;
  readonly height: number;
  readonly x: AxisLayout;
  readonly y: AxisLayout;
  readonly z?: ColorKey;
}

export const FONT_SIZE = 11;
export const COLOR_BAR_ROOM = 84;
/** A generous mean width of a character, in pixels. */
export const CHARACTER_WIDTH = 6.4;

/** With about `count` ticks. */
export function layOutAxis(axis: Axis, domain: Domain, range: Domain, count = 5): AxisLayout {
  const { label, scale: type = 'linear' } = axis;
  const { apply: toPixel, invert } = scale({ x: { type, domain, range } });
  const ticks = ticksOf(domain, axis, Math.max(3, count));
  return { label, scale: type, domain, range, ticks, toPixel, fromPixel: (at) => invert?.(at) };
}

export function layOutChart(spec: ChartSpec, width: number, height: number): ChartLayout {
  const { x, y, z, series } = spec;
  const [top, bottom, right] = [6, height - 40, width - (z ? COLOR_BAR_ROOM : 14)];
  const up = layOutAxis(y, verticalDomain(spec), [bottom, top], (bottom - top) / 40);
  const lengths = up.ticks.map(({ text }) => text.replace(/[\^{}]/g, '').length);
  // A floor on the margin lines up the frames of charts that stand above each other.
  const left = Math.min(Math.round(28 + Math.max(5, ...lengths) * CHARACTER_WIDTH), width / 2);

  const hasMarkers = series.some(({ style }) => /joined|dots|rings|crosses/.test(style));
  const values = series.flatMap((one) => one.x);
  const domain = domainOf(values, x, hasMarkers || x.integer ? 0.025 : 0);
  return { width, height, x: layOutAxis(x, domain, [left, right], (right - left) / 75), y: up, z };
}
