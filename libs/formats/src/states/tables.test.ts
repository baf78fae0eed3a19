import { truncateSync, writeFileSync } from 'node:fs';
import { gzipSync } from 'node:zlib';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { readStateFile } from './read-state-file.js';
import { scratchFiles } from './testing/scratch.js';

const { read, path, folder } = scratchFiles();

const P = [0.5, 1, 1.5, 2, 2.5];
const F = [1.54, 0.582, 0.287, 0.157, 0.0894];
const rows = (format) => P.map((p, i) => format(p, F[i], i)).join('\n') + '\n';
const commas = (text) => text.replaceAll('.', ',');
const fortran = (x) => x.toExponential(4).replace(/e([+-])/, 'D$10');
const PLAIN = rows((p, f) => `${p},${f}`);
const SPACED = rows((p, f) => `${p} ${f}`);
const CSV = `p,f\n${PLAIN}`;
const utf16 = (text) => Buffer.from(text, 'utf16le');

describe('a table', () => {
  it.each(
    Object.entries({
      'as CSV': CSV,
      'with tabs': CSV.replaceAll(',', '\t'),
      'with no header': PLAIN,
      'with a title and no header': `Run 5\n${SPACED}`,
      'with a title of as many words as columns': `Gluon occupancy\n${SPACED}`,
      'with a title that a spreadsheet padded': `Second attempt,\n${PLAIN}`,
      'with a comma in the title': `Gluon distribution, run 3\n${PLAIN}`,
      'with a count of rows first': `5\n${SPACED}`,
      'with a title and a header': `2024 run, f against p,\n\n${CSV}`,
      'under a comment in prose': `# f as a function of p\n${SPACED}`,
      'with the header in a comment': `# made today\n# f p\n${rows((p, f) => `${f} ${p}`)}`,
      'with a spaced header over commas': `# f p\n${rows((p, f) => `${f},${p}`)}`,
      'with numbered columns': `# Columns: 1:f 2:p\n${rows((p, f) => `${f} ${p}`)}`,
      'from Fortran': `  P  F\n${rows((p, f) => `  ${fortran(p)}  ${fortran(f)}`)}`,
      'with units': `f(p), p [GeV]\n${rows((p, f) => `${f}, ${p}`)}`,
      'with a row of units': `p,f\nGeV,-\n${PLAIN}`,
      'with semicolons and decimal commas': commas(`p;f\n${rows((p, f) => `${p};${f}`)}`),
      'with spaces and decimal commas': commas(SPACED),
      'with quoted decimal commas': `"p","f"\n${commas(rows((p, f) => `"${p}","${f}"`))}`,
      'with an index and a label': `,label,F,P\n${rows((p, f, i) => `${i},"a, #b",${f},${p}`)}`,
      'with empty cells between tabs': `p\tnote\tf\n${rows((p, f, i) => `${p}\t${i ? '' : 'a b'}\t${f}`)}`,
      'with empty rows and columns': `,,,\n,p,f,\n${rows((p, f) => `,${p},${f},\n,,,`)}`,
      'with comments among the rows': `p f # names\n${rows((p, f) => `${p} ${f} # a, b\n# c`)}`,
      'in Markdown': `| p | f |\n|---|---|\n${rows((p, f) => `| ${p} | ${f} |`)}`,
      'with falling rows': PLAIN.split('\n').reverse().join('\n'),
      'joined to itself': `\ufeff${CSV}`.repeat(2),
      'with CRLF, a BOM and Ctrl-Z': `\ufeff${CSV.replaceAll('\n', '\r\n')}\x1a`,
      'with CR': CSV.replaceAll('\n', '\r'),
      'in UTF-16': utf16(`\ufeff${CSV}`),
      'in big-endian UTF-16': utf16(`\ufeff${CSV}`).swap16(),
      gzipped: gzipSync(CSV),
      'in Latin-1': Buffer.from(`# größe\n${CSV}`, 'latin1'),
    }),
  )('is read %s', async (_, content) => {
    const { grid, f, liesOnGrid } = await read(content);
    expect([[...grid.p], [...f], liesOnGrid]).toEqual([P, F, true]);
  });

  it("reads Fortran's exponents of three digits", async () => {
    expect((await read(`${SPACED}3.0 0.1234-101\n`)).f[5]).toBe(0.1234e-101);
  });

  it('says what it assumed when there is no header', async () => {
    expect((await read(`Run 5\n${SPACED}`)).warnings.join()).toMatch(/as p, f.*"Run 5".*title/);
    expect((await read(CSV)).warnings).toEqual([]);
  });

  it.each([
    [CSV.replace('0.287', 'O.287'), 'line 4: f is "O.287", which is not a number'],
    [CSV.replace('1.54', '#N/A'), 'line 2: f is "#N/A"'],
    [CSV.replace('1.5,', '#N/A,'), 'line 4: p is "#N/A"'],
    [CSV.replace('0.5,', '#DIV/0!,'), 'line 2: p is "#DIV/0!"'],
    [PLAIN.replace('0.5,', '#REF!,'), 'line 1: p is "#REF!"'],
    [PLAIN.replace('1.54', 'n/a'), 'line 1: f is "n/a"'],
    [PLAIN.replace('0.5,', 'NA,'), 'line 1: p is "NA"'],
    [`p f\n${SPACED.replace('1.54', 'not known')}`, 'but line 2 has 3'],
    [CSV.replace('0.287', ''), 'line 4: f is empty'],
    [CSV.replace('0.287', '-0.287'), 'line 4: f is -0.287'],
    [CSV.replace('0.287', 'nan'), 'line 4: f is NaN'],
    [CSV.replace('0.287', '1e999'), 'line 4: f is Infinity'],
    [CSV.replace('1.5,', '-1.5,'), 'line 4: p is -1.5'],
    [`${CSV}1,0.6\n`, 'line 7: f is 0.6 at p = 1, but line 3 gives 0.582'],
    [`${SPACED}3\n`, 'line 6: it has 1 column,'],
    [commas(CSV), 'separate the cells by semicolons'],
    [`p;f\n0,5;1.234\n`, 'one may mark thousands'],
    [rows((p, f) => `${p} ${f} 0.01`), 'line 1: there are 3 columns'],
    [rows((p, f) => `${f} ${p}`), 'the second column looks more like p'],
    [`a,b\n${PLAIN}`, 'line 1: "a,b" may name the columns'],
    [`E,gluons\n${PLAIN}`, 'line 1: "E,gluons" may name the columns'],
    [`# p dfdt\n${SPACED}`, 'names no p and f'],
    [`# f p\n${rows((p, f) => `${f} 0 0 ${p}`)}`, 'names 2 columns, but line 2 has 4'],
    [`p,f,F\n1,2,3\n`, 'two columns are named f'],
    [`p,theta,f\n1,2,3\n`, '"theta" is no coordinate'],
    [`p,cos_theta,phi,f\n1,0,90,3\n`, 'line 2: phi is 90. Give radians'],
    [`p,f\n1,1\n2,0.5\n`, 'has 2 momenta'],
    [rows((p) => `${p},0`), 'is zero on the whole grid'],
    ['p,f\n', 'no row of numbers'],
    ['', 'no row of numbers'],
    [utf16(CSV), 'UTF-16 with a byte-order mark. Save it as UTF-8'],
    ['PK\x03\x04\0', 'zip archive'],
    [
      `p,f,error\n${rows((p, f) => `${p},${f},0.1`)}3,0.0`,
      'line 7: the file stops with no line end',
    ],
    ['1 '.repeat(100_000), 'line 1: it has more than 10000 characters'],
    ['words\n'.repeat(2000), 'first 1000 lines'],
  ])('is refused with the place and the cause (%#)', async (content, message) => {
    const error = await read(content).catch((thrown) => thrown);
    expect(error.name).toBe('InputError');
    expect(error.message).toContain(message);
  });

  it('counts lines across the pieces in which it is read', async () => {
    const comments = '#ab\r\n'.repeat(60_000);
    await expect(read(`${CSV}${comments}3,x\r\n`)).rejects.toThrow('line 60007:');
  });

  it('is refused when missing, a folder or too large', async () => {
    await expect(readStateFile(path('absent.csv'))).rejects.toThrow('does not exist');
    await expect(readStateFile(folder)).rejects.toThrow('is a folder');
    writeFileSync(path('large.csv'), CSV);
    truncateSync(path('large.csv'), 513 * 2 ** 20);
    await expect(readStateFile(path('large.csv'))).rejects.toThrow('more than 512 MiB');
  });

  it('gives the same numbers in any dialect and any order', async () => {
    const dialect = fc.record({
      delimiter: fc.constantFrom(',', ', ', ';', '\t', '   '),
      end: fc.constantFrom('\n', '\r\n', '\r', '\n\n'),
      mark: fc.constantFrom('', '#', '# '),
      decimalComma: fc.boolean(),
      order: fc.shuffledSubarray([0, 1, 2], { minLength: 3 }),
      rowOrder: fc.shuffledSubarray([0, 1, 2, 3, 4], { minLength: 5 }),
      f: fc
        .array(fc.double({ min: 1e-300, max: 1e6, noNaN: true }), { minLength: 4, maxLength: 4 })
        .map((values) => [Math.max(...values), ...values.toSorted((a, b) => b - a)]),
    });
    const property = fc.asyncProperty(dialect, async ({ delimiter, order, f, ...style }) => {
      const line = (cells) => order.map((cell) => cells[cell]).join(delimiter) + style.end;
      const body = style.rowOrder.map((i) => line([P[i], f[i], -i])).join('');
      const useCommas = style.decimalComma && !delimiter.includes(',');
      const state = await read(
        style.mark + line(['P', 'f', 'extra']) + (useCommas ? commas(body) : body),
      );
      expect([[...state.grid.p], [...state.f]]).toEqual([P, f]);
    });
    await fc.assert(property, { seed: 3, numRuns: 200 });
  });

  it('is either read as a sound state or refused as bad input, however it is damaged', async () => {
    const angular = rows((p, f) =>
      [-1, 0, 1].flatMap((c) => [0, 2.094, 4.189].map((phi) => `${p} ${c} ${phi} ${f}`)).join('\n'),
    );
    const piece = fc.oneof(
      fc.constantFrom(...',;\t \n\r"#.-eD09', 'p', 'f', 'inf', ''),
      fc.string({ unit: 'binary', maxLength: 2 }),
    );
    const edits = fc.array(fc.tuple(fc.nat(), fc.nat(4), piece), { minLength: 1, maxLength: 4 });
    const property = fc.asyncProperty(
      fc.constantFrom(CSV, SPACED, angular),
      edits,
      async (start, changes) => {
        const text = changes.reduce((sofar, [place, cut, insert]) => {
          const at = place % sofar.length;
          return sofar.slice(0, at) + insert + sofar.slice(at + cut);
        }, start);
        return read(text).then(
          ({ f }) => f.every((value) => value >= 0 && value < Infinity),
          (error) => error.name === 'InputError' && error.message.includes('state.txt'),
        );
      },
    );
    await fc.assert(property, { seed: 4, numRuns: 1500 });
  });
});
