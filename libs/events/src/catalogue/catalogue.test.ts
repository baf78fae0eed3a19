import {
  appendFileSync,
  mkdirSync,
  mkdtempSync,
  readFileSync,
  rmSync,
  symlinkSync,
  writeFileSync,
} from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { writeEvent } from '@ektlab/formats';
import { writeHdf5 } from '@ektlab/io';
import { squareLattice } from '@ektlab/transport';
import { expect, it, onTestFinished } from 'vitest';
import { openBatchIndex } from '../journal/batch-index.js';
import { JOURNAL_FOLDER, noteAttempt } from '../journal/journal.js';
import { EventCatalogue } from './catalogue.js';

function scratch() {
  const workspace = mkdtempSync(join(tmpdir(), 'ektlab events '));
  onTestFinished(() => rmSync(workspace, { recursive: true }));
  const write = (file: string, energy = 1) =>
    writeEvent(join(workspace, file), {
      name: 'lump',
      origin: '',
      lattice: squareLattice(1, 1),
      times: [1],
      settings: { collisions: 'none', geometry: 'box' },
      observables: { energy: [energy] },
      warnings: [],
      frames: [],
    });
  return { workspace, write };
}

it('finds every result at any depth, whatever lies beside it, and tells which are damaged', async () => {
  const { workspace, write } = scratch();
  const results = ['events/a/event_10.h5', 'events/a/event_2.h5', 'events/b.h5', 'b.h5'];
  for (const file of [...results, 'c/d.h5', 'c/deep/er/e']) await write(file);
  for (const file of ['c/0-input.h5', 'c/z-input.h5', 'events/a/input.h5'])
    await writeHdf5(join(workspace, file), { datasets: { x: { data: Float64Array.of(1) } } });
  await writeHdf5(join(workspace, 'c/b-no-attributes.h5'), {
    datasets: { 'observables/energy': { data: Float64Array.of(1) } },
  });
  mkdirSync(join(workspace, 'states'));
  for (const file of ['events/cut.h5', 'c/a-cut.h5', 'c/notes', 'states/one.h5'])
    writeFileSync(join(workspace, file), 'no result');
  symlinkSync('loop.h5', join(workspace, 'c/loop.h5'));
  symlinkSync('..', join(workspace, 'c/up'));

  const { events } = await new EventCatalogue(workspace).list();
  expect(events.map(({ run, event, file, error }) => [run, event, file, Boolean(error)])).toEqual([
    ['b', 'lump', 'events/b.h5', false],
    ['cut', 'cut', 'events/cut.h5', true],
    ['a', 'event_2', 'events/a/event_2.h5', false],
    ['a', 'event_10', 'events/a/event_10.h5', false],
    ['./b.h5', 'lump', 'b.h5', false],
    ['c', 'a-cut', 'c/a-cut.h5', true],
    ['c', 'b-no-attributes', 'c/b-no-attributes.h5', true],
    ['c', 'd', 'c/d.h5', false],
    ['c/deep/er', 'e', 'c/deep/er/e', false],
  ]);
});

it("trusts a batch's index only while a file is as it was, and never shows a failed event's file", async () => {
  const { workspace, write } = scratch();
  const folder = join(workspace, 'events/a');
  const index = join(folder, JOURNAL_FOLDER, 'summaries.jsonl');
  mkdirSync(join(folder, JOURNAL_FOLDER), { recursive: true });
  const add = await openBatchIndex(folder);
  for (const name of ['0.h5', '1.h5', '2.h5']) {
    appendFileSync(index, '\n{"version":1,"cut');
    await write(`events/a/${name}`);
    await add(name);
  }
  writeFileSync(index, readFileSync(index, 'utf8').replaceAll('"energy":[1]', '"energy":[7]'));
  await write('events/a/1.h5', 2);
  await noteAttempt(folder, { file: '2.h5', error: 'Bad.' });

  const { events } = await new EventCatalogue(workspace).list();
  expect(events.map(({ summary, error }) => summary?.observables.energy[0] ?? error)).toEqual([
    7,
    2,
    expect.stringMatching(/failed: Bad\. .*earlier run/),
  ]);
});
