import { scale } from '@observablehq/plot';
import { domainOf, ticksOf, type Tick } from './axis-scale.js';
import type { ChartSpec } from './chart-spec.js';
import type { ColorScale } from './color-scale.js';
import { verticalDomain } from './vertical-domain.js';

export interface AxisLayout {
  readonly type: 'linear' | 'log';
  readonly domain: readonly [number, number];
  /** The pixels at the two ends of the domain. */
  readonly range: readonly [number, number];
  readonly ticks: readonly Tick[];
}

export interface ChartLayout {
  readonly width: number;
  readonly height: number;
  readonly x: AxisLayout;
  readonly y: AxisLayout;
  readonly colors?: ColorScale;
}

export const FONT_SIZE = 11;
export const COLOR_BAR_ROOM = 84;
/** A generous mean width of a character, in pixels. */
export const CHARACTER_WIDTH = 6.4;

/** The map from values to pixels, and back. */
export function pixelScale(axis: Omit<AxisLayout, 'ticks'>): {
  apply(value: number): number;
  invert(pixel: number): number;
} {
  const { apply, invert } = scale({
    x: { type: axis.type, domain: axis.domain, range: axis.range },
  });
  return { apply, invert: (pixel) => invert?.(pixel) };
}

export function layOutChart(spec: ChartSpec, width: number, height: number): ChartLayout {
  const { x, y, z, series } = spec;
  const [top, bottom, right] = [6, height - 40, width - (z ? COLOR_BAR_ROOM : 14)];
  const yDomain = verticalDomain(spec);
  const yTicks = ticksOf(yDomain, y, Math.max(3, (bottom - top) / 40));
  // A floor on the margin lines up the frames of charts that stand above each other.
  const characters = Math.max(5, ...yTicks.map(({ text }) => text.replace(/[\^{}]/g, '').length));
  const left = Math.min(Math.round(28 + characters * CHARACTER_WIDTH), width / 2);

  const hasMarkers = series.some(({ style }) => /joined|dots|rings|crosses/.test(style));
  const xDomain = domainOf(
    series.flatMap((one) => one.x),
    x,
    hasMarkers || x.integer ? 0.025 : 0,
  );
  const xTicks = ticksOf(xDomain, x, Math.max(3, (right - left) / 75));
  return {
    width,
    height,
    x: { type: x.scale ?? 'linear', domain: xDomain, range: [left, right], ticks: xTicks },
    y: { type: y.scale ?? 'linear', domain: yDomain, range: [bottom, top], ticks: yTicks },
    colors: z?.colors,
  };
}
