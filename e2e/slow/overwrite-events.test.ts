import { cpSync, mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { afterAll, expect, onTestFinished, test } from 'vitest';
import { attemptsIn, noteAttempt } from '@ektlab/events';
import { ektlab, ROOT, scratchFolder, startEktlab } from '../testing/ektlab.js';
import { COARSE, writeTrento } from '../testing/events.js';
import { until } from '../testing/runs.js';

const scratch = scratchFolder();
afterAll(scratch.remove);
const here = { cwd: scratch.path };
const at = (...names: string[]) => join(scratch.path, ...names);

// TRENTo numbers every folder from 0.
for (const [folder, mults] of Object.entries({ central: [90, 80, 70], peripheral: [9, 8] })) {
  mkdirSync(at(folder));
  mults.forEach((mult, number) => writeTrento(at(folder), `${number}.dat`, mult));
}
const CENTRAL = '--input central/0.dat central/1.dat central/2.dat';
const PERIPHERAL = '--input peripheral/0.dat peripheral/1.dat';

const words = (text: string) => [
  ...'transport --collisions none --times 0.2,0.3 --workers 1'.split(' '),
  ...COARSE,
  ...text.split(' '),
];
const transport = (text: string) => ektlab(words(text), here);
const visible = (folder: string) => readdirSync(at(folder)).filter((name) => name[0] !== '.');
const contents = (folder: string) =>
  Object.fromEntries(visible(folder).map((name) => [name, readFileSync(at(folder, name), 'hex')]));
const setAside = (folder: string) =>
  readdirSync(at(folder))
    .filter((name) => name.startsWith('.ektlab-earlier-'))
    .flatMap((name) => Object.entries(contents(join(folder, name))));

async function expectRefusal(text: string, message: RegExp) {
  const { code, stdout, stderr } = await transport(text);
  expect([code, stdout]).toEqual([2, '']);
  expect(stderr).toMatch(message);
  expect(stderr).not.toMatch(/TRENTo text/);
}

test('an HDF5 file is replaced by its own request, and by no other', async () => {
  const out = '--out h5/one.h5';
  expect((await transport(`--input central/0.dat ${out}`)).code).toBe(0);
  const first = contents('h5');
  expect((await transport(`--input central/0.dat ${out}`)).code).toBe(0);
  await expectRefusal(`--input peripheral/0.dat ${out}`, /another request.*--overwrite/);
  expect(contents('h5')).toEqual(first);
  expect(readdirSync(at('h5'))).toEqual(['one.h5']);
});

test.each(['music', 'kompost'])(
  'a text for %s has the documented header alone, so only --overwrite replaces it',
  async (format) => {
    const args = `--input central/0.dat --format ${format} --out ${format}.txt`;
    expect((await transport(args)).code).toBe(0);
    expect(readFileSync(at(`${format}.txt`), 'utf8')).toMatch(
      /^# tau_in_fm 0.3 etamax= 1 xmax= \d+ ymax= \d+ deta= \S+ dx= \S+ dy= \S+( x0= \S+ y0= \S+)?\n/,
    );
    await expectRefusal(args, /exists already.*--overwrite/);
  },
);

test('texts in a folder are known by the journal, also if a kill came before their entry', async () => {
  const args = '--format music --out texts/';
  await transport(`${PERIPHERAL} ${args}`);
  const first = contents('texts');
  await expectRefusal(`${CENTRAL} ${args}`, /event_0\.music\.txt is the result of another event/);
  expect((await transport(`--input peripheral/0.dat ${args}`)).code).toBe(0);

  const journal = at('texts/.ektlab-done');
  for (const name of readdirSync(journal)) {
    const { event } = JSON.parse(readFileSync(join(journal, name), 'utf8'));
    const [file, request] = [`${event.name}.music.txt`, name.replace('.json', '')];
    await noteAttempt(at('texts'), { file, request });
    rmSync(join(journal, name));
  }
  writeFileSync(at('texts/event_1.music.txt'), 'mine');
  await expectRefusal(`${CENTRAL} ${args}`, /another event/);
  expect((await transport(`${PERIPHERAL} ${args}`)).code).toBe(0);
  expect(contents('texts')).toEqual(first);
  expect(setAside('texts')).toEqual([['event_1.music.txt', Buffer.from('mine').toString('hex')]]);
  expect((await attemptsIn(at('texts'))).size).toBe(0);
});

test("a user's file is replaced only with --overwrite, and an input never", async () => {
  writeFileSync(at('notes.txt'), 'mine');
  const args = '--input central/0.dat --format music --out';
  await expectRefusal(`${args} notes.txt`, /notes\.txt exists already.*--overwrite/);
  expect(readFileSync(at('notes.txt'), 'utf8')).toBe('mine');
  await expectRefusal(`${args} central/0.dat --overwrite`, /is the input/);
  expect((await transport(`${args} notes.txt --overwrite`)).code).toBe(0);
  expect(readFileSync(at('notes.txt'), 'utf8')).toMatch(/^# tau_in_fm 0.3 etamax= 1 xmax= /);
});

test('a folder takes more events of its batch, and never a mixture', async () => {
  const folder = 'ektlab-runs/events/a';
  expect((await transport('--input central/0.dat --run a')).code).toBe(0);
  expect((await transport(`${CENTRAL} --run a`)).stderr).toMatch(/event_0 reused/);
  cpSync(at(folder, 'event_2.h5'), at(folder, 'favourite.h5'));
  writeFileSync(at(folder, 'event_9.h5'), 'mine');
  const before = contents(folder);

  await expectRefusal(`${PERIPHERAL} --run a`, /event_0\.h5 is the result of another event/);
  await expectRefusal(`${PERIPHERAL} --out ${folder} --format music`, /another event/);
  const formula = '--energy 1 --size 2 --cells 2 --periodic';
  await expectRefusal(`${formula} --run a`, /other settings.*1 of 3.*another --run/);
  expect((await transport('--input typo.dat --periodic --run a --overwrite')).code).toBe(2);
  expect(contents(folder)).toEqual(before);

  const { code, stderr } = await transport(`${PERIPHERAL} --run a --overwrite`);
  expect([code, stderr]).toEqual([0, expect.stringMatching(/not replaced are in .*earlier-/)]);
  expect(visible(folder)).toEqual(['event_0.h5', 'event_1.h5', 'event_9.h5', 'favourite.h5']);
  expect(contents(folder)['event_0.h5']).not.toBe(before['event_0.h5']);
  expect(setAside(folder)).toEqual([['event_2.h5', before['event_2.h5']]]);
});

test('a result that was edited is kept aside when its batch makes it again', async () => {
  const args = `${PERIPHERAL} --format music --out edited`;
  await transport(args);
  const first = contents('edited');
  writeFileSync(at('edited/event_1.music.txt'), 'mine');
  expect((await transport(args)).stderr).toMatch(/event_1\.music\.txt has changed/);
  expect(contents('edited')).toEqual(first);
  expect(setAside('edited')).toEqual([['event_1.music.txt', Buffer.from('mine').toString('hex')]]);
});

test('a batch whose files record no request is known by its journal, and is not reused', async () => {
  cpSync(join(ROOT, 'e2e/fixtures/batch-without-records'), at('old'), { recursive: true });
  const before = contents('old');
  await expectRefusal('--input central/2.dat --out old', /another version of ektlab \(1 of 2/);
  expect(contents('old')).toEqual(before);
  const { stderr } = await transport(`${PERIPHERAL} --format music --out old --overwrite`);
  expect(stderr).toMatch(/event_0 done[^]*event_1 done/);
  expect(setAside('old')).toEqual([]);
});

test.each([
  ['folder', 'busy/', 'busy/'],
  ['file', 'busy.h5', 'busy.h5'],
  ["batch's file", 'shared/', 'shared/formula.h5'],
])('a second command is kept from a %s until the first is killed', async (_, held, wanted) => {
  const long = '--energy 2+x --size 2 --cells 16 --periodic --collisions rta --eta-over-s 1';
  const first = startEktlab(words(`${long} --times 0.2,200 --out ${held}`), here);
  onTestFinished(() => void first.child.kill('SIGKILL'));
  await until(() => first.output.stderr.includes('cells'));
  first.child.kill('SIGSTOP');
  const second = `--input central/0.dat --out ${wanted}`;
  await expectRefusal(`${second} --overwrite`, /Another command is writing/);
  first.child.kill('SIGKILL');
  await first.done;
  if (held.endsWith('/')) expect([...(await attemptsIn(at(held))).keys()]).toEqual(['formula.h5']);
  expect((await transport(second)).code).toBe(0);
  rmSync(at(wanted), { recursive: true });
});
