import { expect, type Locator } from '@playwright/test';

/** A map's picture and its colour bar, as pixels from the top left. */
function pixelsOf(map: Locator, mark: string) {
  return map.locator(`[data-mark=${mark}] image`).evaluate(async (element) => {
    const image = Object.assign(new Image(), { src: element.getAttribute('href') });
    await image.decode();
    const context = new OffscreenCanvas(image.width, image.height).getContext('2d');
    context?.drawImage(image, 0, 0);
    const bytes = context?.getImageData(0, 0, image.width, image.height).data ?? new Uint8Array();
    return { width: image.width, colors: [...new Uint32Array(bytes.buffer)] };
  });
}

/** For each cell as [y][x], how far up the colour bar its colour is found, from 0 to 1. */
export async function paintedShares(map: Locator) {
  const { width, colors } = await pixelsOf(map, 'map');
  const bar = (await pixelsOf(map, 'color-bar')).colors.reverse();
  return colors.map((_, cell) => {
    const row = colors.length / width - 1 - Math.floor(cell / width);
    return bar.indexOf(colors[row * width + (cell % width)]) / (bar.length - 1);
  });
}

/** A colour is good to two of the bar's 256 steps, since neighbours can be alike. */
export async function expectPainted(map: Locator, shares: readonly number[]) {
  await expect(async () => {
    const painted = await paintedShares(map);
    expect(painted).toHaveLength(shares.length);
    const errors = shares.map((share, cell) =>
      Math.abs(painted[cell] - Math.min(Math.max(share, 0), 1)),
    );
    expect(Math.max(...errors)).toBeLessThan(2 / 255);
  }).toPass({ timeout: 15_000 });
}

/** The values of a chart's dots, as a reader finds them by the labels of its linear axes. */
export async function paintedDots(chart: Locator) {
  const [x, y] = await Promise.all(
    ['x', 'y'].map(async (axis) => {
      const ticks = await chart
        .locator(`[data-ticks=${axis}] text`)
        .evaluateAll(
          (all, name) =>
            all.map((text) => [
              Number(String(text.textContent).replaceAll('−', '-').replace('×10', 'e')),
              Number(text.getAttribute(name)),
            ]),
          axis,
        );
      const [[low, from], [high, to]] = [ticks[0], ticks[ticks.length - 1]];
      const pixels = await chart
        .locator('[data-mark=dot] circle')
        .evaluateAll((all, name) => all.map((dot) => Number(dot.getAttribute(`c${name}`))), axis);
      return pixels.map((pixel) => low + ((pixel - from) / (to - from)) * (high - low));
    }),
  );
  return { x, y };
}
