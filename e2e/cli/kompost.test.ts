import { execFileSync } from 'node:child_process';
import { mkdtempSync, readdirSync, readFileSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { afterAll, expect, test } from 'vitest';
import { ektlab, ektlabJson, ROOT, scratchFolder } from '../testing/ektlab.js';
import { COARSE } from '../testing/events.js';

const scratch = scratchFolder();
afterAll(scratch.remove);

const CELLS = 15;
const MUSIC = 'ekt.music_init_flowNonLinear_pimunuTransverse.txt';
const QUICK = [...COARSE, '--workers', '1'];
const SETUP = `[KoMPoSTInputs]
tIn = 0.1;
tOut = 0.3;
InputFile = Tmunu.dat
OutputFileTag = ekt
[KoMPoSTParameters]
EtaOverS = 0.12
EtaOverSTemperatureScale = 0.2
ENERGY_PERTURBATIONS = 1
DECOMPOSITION_METHOD = 1
[EventInput]
normFactor = 0.25
afm = 0.5
Ns = ${CELLS}
`;

/** A folder as iEBE-MUSIC prepares it, with an earlier result. The peak is in the cell (8, 6). */
function prepare(setup: string, header = '# dummy 1 etamax= 1 xmax= 15 ymax= 15 dx= 0.5 dy= 0.5') {
  const cwd = mkdtempSync(join(scratch.path, 'event '));
  const rows = Array.from({ length: CELLS ** 2 }, (_, cell) => {
    const [i, j] = [cell % CELLS, Math.floor(cell / CELLS)];
    const e = 200 * Math.exp(-((i - 8) ** 2) / 6 - (j - 6) ** 2 / 8);
    return `${i} ${j} ${e} ${e / 2} ${e / 2} 0 0 0 0 0 0 0\n${i === CELLS - 1 ? '\n' : ''}`;
  });
  const files = { 'Tmunu.dat': `${header}\n${rows.join('')}`, 'setup.ini': setup };
  for (const [name, text] of Object.entries({ ...files, 'ekt.txt': 'old', [MUSIC]: 'old' }))
    writeFileSync(join(cwd, name), text);
  return { cwd };
}

const linesOf = ({ cwd }, name: string) => readFileSync(join(cwd, name), 'utf8').split('\n');
const rowsOf = (lines: string[]) => lines.filter(Boolean).map((row) => row.split(' ').map(Number));
const peakOf = (rows: number[][], at: number) => rows.reduce((a, b) => (b[at] > a[at] ? b : a));

test("kompost writes what transport gives, under KoMPoST's names and on its grid", async () => {
  const here = prepare(SETUP);
  const { code, stderr } = await ektlab(['kompost', 'setup.ini', ...QUICK], here);
  expect(code, stderr).toBe(0);
  expect(stderr.match(/^warning: setup.ini.*/gm)).toEqual([
    expect.stringContaining('ignored: ENERGY_PERTURBATIONS, DECOMPOSITION_METHOD.'),
  ]);
  expect(readdirSync(here.cwd).sort()).toEqual(['Tmunu.dat', MUSIC, 'ekt.txt', 'setup.ini']);

  const [header, ...fluid] = linesOf(here, MUSIC);
  expect(header).toBe('# tau_in_fm 0.3 etamax= 1 xmax= 15 ymax= 15 deta= 0 dx= 0.5 dy= 0.5');
  expect(rowsOf(fluid).map(({ length }) => length)).toEqual(Array(CELLS ** 2).fill(18));
  expect(rowsOf(fluid)[1].slice(0, 3)).toEqual([0, -3.75, -3.25]);
  expect(peakOf(rowsOf(fluid), 3).slice(1, 3)).toEqual([0.25, -0.75]);

  const tensor = linesOf(here, 'ekt.txt');
  expect(tensor[CELLS]).toBe('');
  expect(rowsOf(tensor)[1].slice(0, 2)).toEqual([-3, -3.5]);
  expect(peakOf(rowsOf(tensor), 2).slice(0, 2)).toEqual([0.5, -0.5]);
  const physics = ['--scale', '0.25', '--eta-over-s', '0.12*(1+0.2^2/T^2)', '--fixed-grid'];
  const files = ['--input', 'Tmunu.dat', '--format', 'kompost', '--out', 'own.dat'];
  await ektlabJson(['transport', '--times', '0.1,0.3', ...physics, ...files, ...QUICK], here);
  const own = rowsOf(linesOf(here, 'own.dat').slice(1));
  expect(rowsOf(tensor).map((row) => row.slice(2))).toEqual(
    own.map((row) => [...row.slice(2).map((x) => expect.closeTo(x, 5)), ...Array(16).fill(0)]),
  );
});

test("a link named KoMPoST.exe streams freely with afm, whatever the file's header says", () => {
  const keys = 'xSTART = 7\nxEND = 9\nyEND = 1\n[KoMPoSTParameters]\nEVOLUTION_MODE = 0';
  const here = prepare(SETUP + keys, '# dummy 1 xmax= 15 ymax= 15 dx= 0.4 dy= 0.4');
  const link = join(here.cwd, 'KoMPoST.exe');
  symlinkSync(join(ROOT, 'dist/node/lib/ektlab.js'), link);
  const output = execFileSync(link, ['setup.ini', '--json'], { ...here, stdio: 'pipe' });
  // τ times the Gaussian's integral, times normFactor.
  const energy = expect.closeTo(0.1 * 200 * Math.PI * Math.sqrt(48) * 0.5 ** 2 * 0.25, 1);
  expect(JSON.parse(String(output)).events[0].observables.energy).toEqual([energy, energy]);
  expect(rowsOf(linesOf(here, 'ekt.txt')).map((row) => row.slice(0, 2).join())).toEqual(
    [-3.5, -3].flatMap((y) => [0, 0.5, 1].map((x) => `${x},${y}`)),
  );
  expect(rowsOf(linesOf(here, MUSIC).slice(1))).toHaveLength(CELLS ** 2);
});

test.each([
  ['a line that is no key', `${SETUP}afm 0.5`, ['setup.ini'], /setup.ini, line 15/],
  ['a grid of another size', SETUP.replace('Ns = 15', 'Ns = 16'), ['setup.ini'], /Set Ns = 15/],
  ['a missing input', SETUP.replace('Tmunu', 'lost'), ['setup.ini'], /lost.dat does not exist/],
  ['an unknown option', SETUP, ['--nf', '3', 'setup.ini', '--etaovers', '1'], /unknown option/],
  [
    'a table in the place of a result',
    SETUP,
    ['setup.ini', '--table', 'ekt.txt'],
    /KoMPoST's files/,
  ],
])('after %s, no file looks like a result', async (_, setup, words, message) => {
  const here = prepare(setup);
  const { code, stderr } = await ektlab(['kompost', ...words], here);
  expect([code, stderr]).toEqual([2, expect.stringMatching(message)]);
  expect(readdirSync(here.cwd).sort()).toEqual(['Tmunu.dat', 'setup.ini']);
});

test('a table that exists is replaced only with --overwrite', async () => {
  const here = prepare(SETUP);
  writeFileSync(join(here.cwd, 'table.csv'), 'mine');
  const words = ['kompost', 'setup.ini', '--collisions', 'none', '--table', 'table.csv', ...QUICK];
  const { code, stderr } = await ektlab(words, here);
  expect([code, stderr]).toEqual([2, expect.stringContaining('table.csv exists already')]);
  expect(linesOf(here, 'table.csv')).toEqual(['mine']);
  await ektlab([...words, '--overwrite'], here);
  expect(linesOf(here, 'table.csv')[0]).toMatch(/^name,time,/);
});

test('an input that has the name of a result is kept', async () => {
  const here = prepare(SETUP.replace('Tmunu.dat', './ekt.txt'));
  const { code, stderr } = await ektlab(['kompost', 'setup.ini'], here);
  expect([code, stderr]).toEqual([2, expect.stringContaining('ekt.txt is the input')]);
  expect(linesOf(here, 'ekt.txt')).toEqual(['old']);
});
