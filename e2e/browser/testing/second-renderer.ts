import { execFileSync } from 'node:child_process';
import type { Page } from '@playwright/test';

export interface Pixels {
  readonly width: number;
  readonly height: number;
  /** Red, green and blue. */
  at(x: number, y: number): number[];
}

/** An SVG as librsvg draws it. The page only decodes the PNG. */
export async function drawnByLibrsvg(page: Page, svg: string): Promise<Pixels> {
  const png = execFileSync('rsvg-convert', { input: svg }).toString('base64');
  const { width, height, bytes } = await page.evaluate(async (src) => {
    const image = Object.assign(new Image(), { src });
    await image.decode();
    const context = new OffscreenCanvas(image.width, image.height).getContext('2d');
    context.drawImage(image, 0, 0);
    const { data } = context.getImageData(0, 0, image.width, image.height);
    return { width: image.width, height: image.height, bytes: data.join() };
  }, `data:image/png;base64,${png}`);
  const data = bytes.split(',').map(Number);
  return {
    width,
    height,
    at(x, y) {
      const start = 4 * (Math.floor(y) * width + Math.floor(x));
      return data.slice(start, start + 3);
    },
  };
}

/** Where a saved SVG has put the top left corner of the drawing. */
export function drawingOffset(svg: string): number[] {
  return /translate\(([\d.]+),([\d.]+)\)"><svg class="drawing"/.exec(svg).slice(1).map(Number);
}
