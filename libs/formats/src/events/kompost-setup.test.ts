import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { compileFormula } from '@ektlab/io';
import { scratchFolder } from '@ektlab/io/testing';
import { readKompostSetup } from './kompost-setup.js';

const FILES = '[KoMPoSTInputs]\nInputFile = Tmunu.dat\nOutputFileTag = out\n';

function read(text: string | Buffer, given?: { nf: number }) {
  const path = join(scratchFolder(), 'setup.ini');
  writeFileSync(path, text);
  const { cellsOn, ...setup } = readKompostSetup(path, given);
  return { ...setup, cells: cellsOn({ nx: 512, ny: 512 }) };
}

test("what a setup leaves out has KoMPoST's default", () => {
  expect(read(FILES)).toEqual({
    input: 'Tmunu.dat',
    tensor: 'out.txt',
    music: 'out.music_init_flowNonLinear_pimunuTransverse.txt',
    times: [0.2005, 1.2005],
    step: 0.08,
    cells: { x: [0, 511], y: [0, 511] },
    etaOverS: '0.159154943092*(1+(0.1/T)^2)',
    warnings: [],
  });
});

test('letter case, spaces, comments, line ends and the encoding change nothing', () => {
  const sections = {
    KoMPoSTInputs: { tIn: 0.1, tOut: 0.8, InputFile: 'run#2/a b.dat', OutputFileTag: 'C:\\Out' },
    EventInput: { normFactor: 0.287, afm: 0.0664, Ns: 512, xSTART: 3, yEND: 400 },
    KoMPoSTParameters: { EtaOverS: 0.12, EtaOverSTemperatureScale: 0 },
  };
  const style = fc.record({
    cased: fc.constantFrom('toString', 'toLowerCase', 'toUpperCase'),
    indent: fc.constantFrom('', '  ', '\t'),
    sign: fc.constantFrom('=', ' = ', '\t=\t', ': '),
    tail: fc.constantFrom('', ' ', ';', ' ; in fm = 3', ' # note', '\n\n; tIn = 7', '\n# [x]'),
    end: fc.constantFrom('\n', '\r\n', '\r'),
    mark: fc.constantFrom(['', 'utf8'], ['\ufeff', 'utf8'], ['\ufeff', 'utf16le']),
  });
  fc.assert(
    fc.property(style, ({ cased, indent, sign, tail, end, mark: [mark, encoding] }) => {
      const lines = Object.entries(sections).flatMap(([section, keys]) => [
        `[${section[cased]()}]`,
        ...Object.entries(keys).map(([key, value]) => key[cased]() + sign + value),
      ]);
      const text = lines.map((line) => indent + line + tail).join(end);
      expect(read(Buffer.from(mark + text, encoding))).toMatchObject({
        input: 'run#2/a b.dat',
        tensor: 'C:\\Out.txt',
        times: [0.1, 0.8],
        step: 0.0664,
        scale: 0.287,
        etaOverS: 0.12,
        cells: { x: [3, 511], y: [0, 400] },
        warnings: [],
      });
    }),
    { seed: 1, numRuns: 60 },
  );
});

test.each([
  ['EVOLUTION_MODE = 0\nKineticTheory = RTA', { collisions: 'none' }],
  ['KineticTheory = RTA', { collisions: 'rta' }],
  ['KineticTheory = EKT\nNuG = 47.5', { collisions: undefined, nf: 3 }],
])('%j chooses the collisions and the plasma', (keys, chosen) => {
  expect(read(`${FILES}[KoMPoSTParameters]\n${keys}`)).toMatchObject({ ...chosen, warnings: [] });
});

test.each([37, 42.25])('gluons stand for NuG = %d, with the same η at each e', (freedoms) => {
  const setup = `${FILES}[KoMPoSTParameters]\nNuG = ${freedoms}\nEtaOverS = 0.12`;
  const { nf, etaOverS, warnings } = read(setup);
  expect([nf, warnings]).toEqual([undefined, []]);
  const { values, evaluate } = compileFormula(String(etaOverS), ['t']);
  // η is η/s times 4e/3T.
  for (const temperature of [0.08, 0.4]) {
    values[0] = temperature * (freedoms / 16) ** 0.25;
    expect(evaluate() / values[0]).toBeCloseTo(
      (0.12 * (1 + 0.01 / temperature ** 2)) / temperature,
      9,
    );
  }
  expect(read(setup, { nf: 3 }).etaOverS).toBe('0.12*(1+(0.1/T)^2)');
});

test('one warning names every key that is ignored, and the likely slip', () => {
  const keys = 'EVOLUTION_MODE = 2\nSigmaScale = 0.2\nRegulator = TwoPass\ntOut = 3\nEtaOvrS = 1';
  const { warnings, times, etaOverS } = read(`${FILES}[KoMPoSTParameters]\n${keys}`);
  expect([times[1], etaOverS]).toEqual([1.2005, expect.stringMatching(/^0\.159/)]);
  expect(warnings).toEqual([
    expect.stringMatching(
      /EVOLUTION_MODE = 2 .*SigmaScale, Regulator, tOut .*line 8.*\[KoMPoSTInputs\].*"EtaOvrS" .*"EtaOverS"/,
    ),
  ]);
});

test.each([
  ['tIn = soon', /line 4: tIn is "soon"\. Give a positive number/],
  ['tIn =', /line 4: tIn is empty/],
  ['tIn = 0.1\ntin = 0.2', /line 5: tin is "0.2"\. But it is "0.1" on line 4/],
  ['tOut = 0.1', /tOut is 0.1, but tIn is 0.2005/],
  ['tIn 0.1', /line 4: "tIn 0.1" is not understood/],
  ['[EventInput]\nNs = 256', /Tmunu.dat has 512 × 512 cells, but Ns is 256\. Set Ns = 512/],
  ['[EventInput]\nxSTART = 9\nxEND = 8', /line 6: xEND is "8"\. Give a whole number from 9 to 511/],
  ['[KoMPoSTParameters]\nKineticTheory = AdS', /Give EKT or RTA/],
])('%j is refused, with its place', (lines, message) => {
  expect(() => read(FILES + lines)).toThrow(message);
});

test('a setup that names no input is refused', () => {
  expect(() => read('[KoMPoSTInputs]\nOutputFileTag = out')).toThrow(/has no InputFile/);
});
