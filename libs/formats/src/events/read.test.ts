import { gzipSync } from 'node:zlib';
import { isInputError } from '@ektlab/base';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { describeEvent } from './event.js';
import { openEvents } from './open-events.js';
import { readAll, readOne, saved, scratchPath } from './testing/scratch-events.js';

/** The values sum to 20, so mult = 20 a² gives a = 0.3. */
const GRID = '0 1.5 0\n2 10 4.5\n0 2 0\n';
const TRENTO = `# event 0\n# b     = 3.5\n# mult  = 1.8\n${GRID}`;

const HEADER = '# dummy 1 etamax= 1 xmax= 3 ymax= 2 deta= 0 dx= 0.4 dy= 0.4\n';
const tensorRows = (place = (i, j) => `${i} ${j}`, tail = '') =>
  [0, 1].flatMap((j) =>
    [0, 1, 2].map(
      (i) =>
        `${place(i, j)} ${10 + i + 3 * j} 4 5 ${1 + i + 3 * j} -0.5 0.25 0 -0.125 0 0${tail}\n`,
    ),
  );
const TENSOR = HEADER + tensorRows().join('');
const SQUARE = tensorRows().filter((row) => !row.startsWith('2'));

describe("TRENTo's text", () => {
  it('is divided by the time, has rows along y, and takes its step from mult', async () => {
    const event = await readOne(saved('0.dat', TRENTO));
    expect(event.name).toBe('event_0');
    expect([...event.energy]).toEqual([0, 3, 0, 4, 20, 9, 0, 4, 0]);
    expect(event.lattice).toEqual({ nx: 3, ny: 3, dx: 0.3, dy: 0.3, x0: -0.3, y0: -0.3 });
    expect(describeEvent(event, 0.5, false)).toMatch(
      /0\.dat: TRENTo text, 3 × 3 cells of 0\.3 fm .*GeV\/fm².* 1\.8 GeV at 0\.5 fm/,
    );
  });

  it.each([
    ['gzipped under a plain name', gzipSync(TRENTO)],
    ['with Windows line ends and a byte-order mark', `\uFEFF${TRENTO.replaceAll('\n', '\r\n')}`],
    ['in UTF-16', Buffer.from(`\uFEFF${TRENTO}`, 'utf16le')],
    ['with a title and empty lines', `Run 12 of the scan\n\n${TRENTO.replaceAll('\n', '\n\n')}`],
    ['with commas', TRENTO.replace(/ +/g, ',')],
    ['with semicolons and decimal commas', TRENTO.replace(/ +/g, ';').replaceAll('.', ',')],
    ["with Fortran's exponents", TRENTO.replace('4.5', '0.45D+01')],
  ])('is the same %s', async (_, content) => {
    const [event, clean] = await readAll([saved('saved.dat', content), saved('clean.dat', TRENTO)]);
    expect([event.lattice, event.energy]).toEqual([clean.lattice, clean.energy]);
  });

  it('may hold many events, each with its own header', async () => {
    const second = TRENTO.replace('event 0', 'event 7').replace('1.8', '5');
    const events = await readAll([saved('joined.dat', TRENTO + second)]);
    expect(events.map(({ name, lattice }) => [name, lattice.dx])).toEqual([
      ['event_0', 0.3],
      ['event_7', 0.5],
    ]);
  });

  it.each([12, 18, 28])('is not taken for a tensor when it is %i cells across', async (size) => {
    const text = `${'1 '.repeat(size)}\n`.repeat(size);
    const event = await readOne(saved('square.dat', text), { time: 1, step: 0.1 });
    expect([event.lattice.nx, event.lattice.dx, event.tensor]).toEqual([size, 0.1, undefined]);
  });
});

describe("KoMPoST's tensor", () => {
  it('has its signs undone, and its cells placed by index in any order', async () => {
    const event = await readOne(saved('in.txt', HEADER + tensorRows().reverse().join('\n')));
    expect(event.lattice).toEqual({ nx: 3, ny: 2, dx: 0.4, dy: 0.4, x0: -0.4, y0: -0.4 });
    expect([...event.energy]).toEqual([10, 11, 12, 13, 14, 15]);
    const first = Object.entries(event.tensor ?? {}).map(([name, field]) => [name, field[0]]);
    expect(Object.fromEntries(first)).toEqual({
      tt: 10,
      xx: 4,
      yy: 5,
      zz: 1,
      tx: 0.5,
      ty: -0.25,
      xy: 0.125,
    });
  });

  it.each(['', 'any text at all\n', '3 0.4\n'])(
    'loses no cell when its first line is %j',
    async (line) => {
      const event = await readOne(saved('in.txt', line + SQUARE.join('')), {
        time: 1,
        step: 0.4,
      });
      expect([...event.energy]).toEqual([10, 11, 13, 14]);
    },
  );

  it('takes the step of a result from its coordinates', async () => {
    const rows = tensorRows((i, j) => `${(i - 1) * 0.25} ${j * 0.25}`, ' 0'.repeat(16));
    const event = await readOne(saved('out.txt', rows.join('')));
    expect(event.lattice).toEqual({ nx: 3, ny: 2, dx: 0.25, dy: 0.25, x0: -0.25, y0: 0 });
  });

  it('keeps the parts that are odd in η, unless they are rounding', async () => {
    const withOdd = (tail: string) =>
      readOne(saved('Tmunu-t0.5-0.dat', TENSOR.replaceAll(' 0 -0.125 0 0', tail)));
    const { tensor, warnings } = await withOdd(' 1.25 -0.125 0.75 -0.5');
    expect([tensor?.tz?.[0], tensor?.yz?.[0], tensor?.xz?.[0]]).toEqual([-1.25, -0.75, 0.5]);
    expect(warnings).toEqual([]);
    expect((await withOdd(' 1e-17 -0.125 0 -1e-16')).tensor).not.toHaveProperty('tz');
  });

  it('warns of columns in another order, which give it a trace', async () => {
    const [swapped, clean] = await readAll([
      saved('swapped.txt', TENSOR.replaceAll(/ 4 5 (\d) -0.5/g, ' -0.5 4 5 $1')),
      saved('clean.txt', TENSOR),
    ]);
    expect(swapped.warnings).toEqual([expect.stringMatching(/trace of 32% .*in that order/)]);
    expect(clean.warnings).toEqual([]);
  });

  it('has a cell emptied that is negative by rounding', async () => {
    const event = await readOne(saved('in.txt', TENSOR.replace('0 0 10', '0 0 -1e-9')));
    expect([event.energy[0], event.tensor?.tx[0], event.warnings.length]).toEqual([0, 0, 1]);
  });
});

describe('a bad file', () => {
  it.each([
    ['no header', GRID, /no header that gives the size of its cells.*--step/],
    ['a row too few', TRENTO.replace('0 2 0\n', ''), /2 rows of 3 numbers.*cut short/],
    ['a short row', TRENTO.replace('0 2 0', '0 2'), /line 6: it has 2 columns, but line 4 has 3/],
    ['a word', TRENTO.replace('4.5', 'many'), /line 5: column 3 is "many"/],
    ['NaN in its first row', TRENTO.replace('1.5', 'nan'), /line 4: column 2 is "nan"/],
    ['a negative energy', TRENTO.replace('4.5', '-4.5'), /line 5, column 3: the energy is -4.5/],
    ['no energy', '0 0\n0 0\n', /zero in every cell/],
    [
      'two decimal marks',
      TRENTO.replace('4.5', '4,500'),
      /line 5: 1.5 on line 4 has a point and 4,500/,
    ],
    ['nothing', '', /no row of numbers/],
    ['half of a gzip stream', gzipSync(TRENTO).subarray(0, 30), /cut short or damaged/],
    [
      'a wrong size in the header',
      TENSOR.replace('xmax= 3', 'xmax= 512'),
      /xmax= 512.* 3 values of x/,
    ],
    ['a missing cell', HEADER + tensorRows().slice(0, 5).join(''), /5 rows.*3 × 2 cells need 6/],
    ['a cell twice', TENSOR + tensorRows()[1], /line 8: the cell \(1, 0\) is also on line 3/],
    ['a negative T^ττ', TENSOR.replace('1 1 14', '1 1 -14'), /line 6: T\^ττ is -14/],
    ['a step of 0', TENSOR.replace('dx= 0.4', 'dx= 0'), /step from its header is 0/],
    ['another time', TENSOR.replace('dummy 1', 'tau_in_fm 1.2'), /state at 1.2 fm.*is 0.5/],
  ])('with %s is refused with its cause', async (_, content, message) => {
    await expect(readOne(saved('bad.dat', content))).rejects.toMatchObject({
      name: 'InputError',
      message: expect.stringMatching(message),
    });
  });

  it('is refused if --step contradicts it', async () => {
    await expect(readOne(saved('a.dat', TRENTO), { time: 1, step: 0.2 })).rejects.toThrow(
      /--step is 0.2, but the step from its mult is 0.3/,
    );
  });

  it('counts as one event, and leaves the others readable', async () => {
    const { events, close } = await openEvents([scratchPath('gone.dat'), saved('a.dat', TRENTO)]);
    await expect(events[0].read({ time: 1 })).rejects.toThrow(/gone.dat does not exist/);
    expect((await events[1].read({ time: 1 })).energy[4]).toBe(10);
    close();
  });

  it('gives a sound event or an InputError, however it was damaged', async () => {
    const patch = fc.constantFrom('', '\n', ' ', '-', ',', '#', 'e999', '0', '"', '\0');
    await fc.assert(
      fc.asyncProperty(
        fc.constantFrom(TRENTO, TENSOR),
        fc.nat(),
        fc.nat(6),
        patch,
        async (text, at, cut, piece) => {
          const damaged =
            text.slice(0, at % text.length) + piece + text.slice((at % text.length) + cut);
          const event = await readOne(saved('damaged.dat', damaged)).catch((error) => error);
          if (isInputError(event)) return;
          expect(event.energy).toHaveLength(event.lattice.nx * event.lattice.ny);
          expect([...event.energy, event.lattice.dx].every((x) => x >= 0 && x < Infinity)).toBe(
            true,
          );
        },
      ),
      { seed: 1, numRuns: 100 },
    );
  });
});

it('tells events of one name apart', async () => {
  const paths = ['central/0.dat', 'peripheral/0.dat', 'own.dat', 'own.dat'].map((name) =>
    saved(name, TRENTO),
  );
  const names = (await readAll(paths)).map(({ name }) => name);
  expect(names.slice(0, 2)).toEqual(['central-event_0', 'peripheral-event_0']);
  expect(new Set(names).size).toBe(4);
});

it('asks for 0 in an empty cell, since an event cannot do without the row', async () => {
  await expect(readOne(saved('gap.dat', '# mult = 1.8\n0,1,0\n2,,4\n0,2,0\n'))).rejects.toThrow(
    /line 3: column 2 is empty.*0 for an empty cell/,
  );
});
