import { isInputError } from '@ektlab/base';
import { describe, expect, it } from 'vitest';
import { readOne, saved } from './testing/scratch-events.js';

const SIZE = 6;
const INDICES = [...Array(SIZE).keys()];
const OPTIONS = { time: 1, step: 0.5 };

/** C's %g and %e, and %.8f. */
const STYLES = {
  general: (x: number) =>
    x !== 0 && Math.abs(x) < 1e-4 ? STYLES.exponent(x) : String(Number(x.toPrecision(6))),
  exponent: (x: number) => x.toExponential(5).replace(/(?<=e[-+])(?=\d$)/, '0'),
  fixed: (x: number) => x.toFixed(8),
};

/** The corner holds 3e-9 of the peak if narrow, and a tenth of it if wide. */
const gaussian = (width: number) => (i: number, j: number) =>
  7.1234567 * Math.exp(-((i - 2.4) ** 2 + (j - 2.3) ** 2) / width);

function filesOf(energyAt, write) {
  const line = (values: number[]) => `${values.map(write).join(' ')}\n`;
  const cells = (row) => INDICES.flatMap((j) => INDICES.map((i) => row(i, j, energyAt(i, j))));
  const tensor = (e: number) => [e, e / 2, e / 2, 0, 0, 0, 0, 0, 0, e / 7];
  const fluid = (e: number) => [e, 1, 0, 0, 0, 0, 0, 0, 0, e / 3, 0, 0, e / 3, 0, (-2 * e) / 3];
  const place = (i: number, j: number) => `${(i - 3) / 2} ${(j - 3) / 2}`;
  const grid = INDICES.map((j) => line(INDICES.map((i) => energyAt(i, j)))).join('');
  const mult = cells((_i, _j, e) => e / 4).reduce((sum, e) => sum + e);
  const input = cells((i, j, e) => `${i} ${j} ${line(tensor(e))}`).join('');
  const slice = (eta: number) => cells((i, j, e) => `${eta} ${place(j, i)} ${line(fluid(e))}`);
  const header = (slices: number) => `# dummy 1 etamax= ${slices} xmax= 6 ymax= 6 dx= 0.5\n`;
  return {
    trento: `# event 0\n# mult  = ${mult}\n${grid}`,
    bareTrento: grid,
    input: header(1) + input,
    bareInput: input,
    result: cells((i, j, e) => `${place(i, j)} ${line([...tensor(e), ...Array(16).fill(0)])}`).join(
      '',
    ),
    bareMusic: slice(0).join(''),
    slices: header(2) + [0, 1].flatMap(slice).join(''),
  };
}

const cases = Object.entries(STYLES).flatMap(([style, write]) =>
  [0.7, 6].flatMap((width) =>
    Object.entries(filesOf(gaussian(width), write)).map(
      ([format, text]) => [format, style, width, text] as const,
    ),
  ),
);

describe.each(cases)('%s in the %s style, of width %f,', (_format, _style, _width, text) => {
  it('is read without its last line end, and is refused or as good as whole when cut', async () => {
    const read = (length: number) => readOne(saved('cut.dat', text.slice(0, length)), OPTIONS);
    const whole = await read(text.length);
    expect(await read(text.length - 1)).toEqual(whole);

    const lineEnds = [...text.matchAll(/\n/g)].map(({ index }) => index + 1);
    const inLastNumber = Array.from({ length: 14 }, (_, lost) => text.length - 2 - lost);
    const atLineEnds = [2, 1 + SIZE, 1 + 2 * SIZE].flatMap((back) => lineEnds.at(-back) ?? []);
    for (const length of [...inLastNumber, ...atLineEnds]) {
      const event = await read(length).catch((error) => error);
      if (isInputError(event)) continue;
      expect(event.lattice).toEqual(whole.lattice);
      const [got, wanted] = [event, whole].map(({ energy, tensor }) => [
        energy.at(-1),
        tensor?.zz.at(-1) ?? 0,
      ]);
      got.forEach((value, at) =>
        expect(Math.abs(value - wanted[at])).toBeLessThanOrEqual(1e-3 * wanted[0]),
      );
    }
  });
});

it('names the line and the number that lost its exponent', async () => {
  const { trento } = filesOf(gaussian(0.7), STYLES.general);
  await expect(readOne(saved('cut.dat', trento.slice(0, -5)))).rejects.toThrow(
    /line 8: the file stops with no line end, and its last number, "[\d.]+", is unlike.*cut short/,
  );
});

it("refuses a typed grid whose mult shows that its last number is not whole, and not one that's whole", async () => {
  const text = '# mult = 1.8\n0 1.5 0\n2 10 4.5\n0 0.75 1.25';
  expect((await readOne(saved('whole.dat', text))).lattice.dx).toBe(0.3);
  await expect(readOne(saved('cut.dat', text.slice(0, -1)))).rejects.toThrow(/step of 0.300376/);
});
