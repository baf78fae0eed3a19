import { scale } from '@observablehq/plot';
import { max, range } from 'd3-array';

export interface ColorScale {
  readonly domain: readonly [number, number];
  /** Blue below zero and orange above, fading into the panel. Otherwise viridis. */
  readonly signed?: boolean;
  readonly log?: boolean;
}

const STEPS = 256;

const viridis = scale({ color: { type: 'linear', scheme: 'viridis', domain: [0, 1] } });

/** How far along the scale a value lies, from 0 to 1. */
function shareOf(value: number, { domain: [low, high], log }: ColorScale): number {
  if (value <= low) return 0;
  const share = log ? Math.log(value / low) / Math.log(high / low) : (value - low) / (high - low);
  return Math.min(share, 1);
}

function colorAtShare(share: number, { signed }: ColorScale): string {
  if (!signed) return viridis.apply(share);
  // A canvas cannot follow the theme, so these hues suit both.
  return `rgba(${share < 0.5 ? '20,130,200' : '225,105,10'},${Math.abs(2 * share - 1).toFixed(3)})`;
}

export function colorOf(value: number, colors: ColorScale): string {
  return colorAtShare(shareOf(value, colors), colors);
}

/** The scale that holds these values of either sign, with zero in its middle. NaN is passed over. */
export function signedScale(values: readonly number[]): ColorScale {
  const size = max(values, Math.abs) || 1;
  return { domain: [-size, size], signed: true };
}

export function canvasOf(width: number, height: number): CanvasRenderingContext2D {
  const canvas = Object.assign(document.createElement('canvas'), { width, height });
  const context = canvas.getContext('2d');
  if (!context) throw new Error('This browser cannot draw on a canvas.');
  return context;
}

/** Each step's four bytes as one number. */
function paletteOf(colors: ColorScale): Uint32Array {
  const context = canvasOf(STEPS, 1);
  for (let step = 0; step < STEPS; step++) {
    context.fillStyle = colorAtShare(step / (STEPS - 1), colors);
    context.fillRect(step, 0, 1, 1);
  }
  return new Uint32Array(context.getImageData(0, 0, STEPS, 1).data.buffer);
}

/** A picture with a pixel for each value of [y][x], and y upward. NaN is left clear. */
export function imageOf(values: readonly number[], width: number, colors: ColorScale): string {
  const height = values.length / width;
  const palette = paletteOf(colors);
  const context = canvasOf(width, height);
  const image = context.createImageData(width, height);
  const pixels = new Uint32Array(image.data.buffer);
  for (const [cell, value] of values.entries()) {
    if (Number.isNaN(value)) continue;
    const share = shareOf(value, colors);
    const row = height - 1 - Math.floor(cell / width);
    pixels[row * width + (cell % width)] = palette[Math.round(share * (STEPS - 1))];
  }
  context.putImageData(image, 0, 0);
  return context.canvas.toDataURL();
}

/** The scale from its lower end upward, as a picture one pixel wide. */
export function colorBarImage(colors: ColorScale): string {
  return imageOf(range(STEPS), 1, { signed: colors.signed, domain: [0, STEPS - 1] });
}
