import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { afterAll, expect, it } from 'vitest';
import { createFileFinder } from './program-files.js';

const folder = mkdtempSync(join(tmpdir(), 'ektlab-program-'));
afterAll(() => rmSync(folder, { recursive: true }));

const FILES = {
  'search.yaml': '',
  'train.py': '# See README.md and search.yaml.\nfrom net import layers\nopen("settings.json")\n',
  'net/layers.py': 'import os, losses\n',
  'losses.py': '',
  'settings.json': '',
  'plot.py': 'import train\n',
  'README.md': '',
  fit: '#!/bin/sh\n. "$HERE/set-up.sh"\n',
  'set-up.sh': '',
};
for (const [name, text] of Object.entries(FILES)) {
  mkdirSync(dirname(join(folder, name)), { recursive: true });
  writeFileSync(join(folder, name), text);
}

const PYTHON = ['losses.py', 'net/layers.py', 'settings.json', 'train.py'];

it.each([
  [['a-python', 'train.py'], PYTHON],
  [['a-python', '-m', 'train'], PYTHON],
  [['sh', '-c', 'a-python train.py; true'], PYTHON],
  [
    ['./fit', '--from=settings.json'],
    ['fit', 'set-up.sh', 'settings.json'],
  ],
])('%j is made of the files that it names or imports', async (command, names) => {
  const files = await createFileFinder({ command, folder, file: join(folder, 'search.yaml') })();
  expect(Object.keys(files).sort()).toEqual(names);
});
