import { cpSync, mkdirSync, readFileSync, renameSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { ektlab, scratchFolder, startEktlab } from '../testing/ektlab.js';

const search = (command: string, rest = 'trials: 1, space: { x: { float: [0, 1] } }') =>
  `command: ${command}\nsearch: { ${rest} }\n`;

function project(files: Record<string, string>) {
  const { path: cwd, remove } = scratchFolder();
  onTestFinished(remove);
  function write(name: string, text: string) {
    mkdirSync(dirname(join(cwd, name)), { recursive: true });
    writeFileSync(join(cwd, name), text);
  }
  for (const [name, text] of Object.entries(files)) write(name, text);
  const args = (folder: string) => ['tune', `${folder}/search.yaml`, '--workers', '1', '--json'];
  async function tune(folder: string, ...more: string[]) {
    const result = await ektlab([...args(folder), ...more], { cwd });
    return { ...result, value: result.code === 0 && JSON.parse(result.stdout).best.value };
  }
  return { cwd, write, args, tune, read: (name) => readFileSync(join(cwd, name), 'utf8') };
}

test('a program in another folder, or with an edited part, has trials of its own', async () => {
  const { cwd, write, read, tune } = project({
    'a/search.yaml': search('[sh, run.sh, calls.log]'),
    'a/run.sh': '. ./part.sh; printf x >> "$1"; echo "{\\"value\\": $VALUE}"',
    'a/part.sh': 'case $PWD in */b) VALUE=500;; *) VALUE=1;; esac',
    'a/calls.log': '',
  });
  cpSync(join(cwd, 'a'), join(cwd, 'b'), { recursive: true });
  expect([(await tune('a')).value, (await tune('b')).value]).toEqual([1, 500]);

  renameSync(join(cwd, 'a'), join(cwd, 'moved'));
  expect([(await tune('moved')).value, read('moved/calls.log')]).toEqual([1, 'x']);

  write('moved/part.sh', 'VALUE=7');
  expect(await tune('moved')).toMatchObject({
    value: 7,
    stderr: expect.stringMatching(/part.sh changed.*--keep-trials 1/),
  });
  expect((await tune('moved', '--keep-trials', '1')).value).toBe(1);
});

test('a search stops when its program is edited under it', async () => {
  const { tune } = project({
    'a/search.yaml': search('[sh, run.sh]', 'trials: 2, space: { x: { float: [0, 1] } }'),
    'a/run.sh': `echo '{"value": 1}'; echo '# edited' >> run.sh\n`,
  });
  expect(await tune('a')).toMatchObject({
    code: 2,
    stderr: expect.stringContaining('run.sh changed during the search'),
  });
});

test('a search goes on whose program writes a script of its own, or a log', async () => {
  const { read, tune } = project({
    'a/search.yaml': search('[sh, run.sh]'),
    'a/run.sh': `echo "V=$EKTLAB_TRIAL" > set.sh; . ./set.sh; printf $V >> calls.log; echo '{"value": 1}'`,
    'a/calls.log': '',
  });
  expect((await tune('a')).stderr).toMatch(/calls.log changed .* output/);
  expect(await tune('a', '--set', 'search.trials=3')).toMatchObject({
    code: 0,
    stderr: expect.not.stringContaining('changed during'),
  });
  expect(read('a/calls.log')).toBe('012');
});

test('long integers reach the program whole, and a report may have several lines', async () => {
  const space = `{ n: { choice: [9007199254740993, 12345678901234567890] }, id: "9007199254740995" }`;
  const { read, tune } = project({
    'a/search.yaml': search('[sh, run.sh]', `sampler: grid, epochs: 1, space: ${space}`),
    'a/run.sh': `echo "$EKTLAB_PARAMS" >> seen; printf '{"value": 9}\\n{\\n  "value": 1\\n}\\n'`,
  });
  expect((await tune('a')).value).toBe(1);
  expect(read('a/seen').trim().split('\n')).toEqual([
    '{"n":9007199254740993,"id":"9007199254740995"}',
    '{"n":12345678901234567890,"id":"9007199254740995"}',
  ]);
});

test('SIGTERM stops a search whose program reports without end', async () => {
  const { cwd, args, read } = project({
    'a/search.yaml': search('[sh, run.sh]'),
    'a/run.sh': `yes '{"value": 1}' | head -n 100000; echo x > begun; yes '{"value": 1}'`,
    'a/begun': '',
  });
  const { child, done } = startEktlab(args('a'), { cwd });
  await expect.poll(() => read('a/begun'), { timeout: 60_000 }).not.toBe('');
  child.kill('SIGTERM');
  expect((await done).code).toBe(143);
});
