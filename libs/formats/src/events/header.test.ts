import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { writeHdf5 } from '@ektlab/io';
import { expect, it, onTestFinished } from 'vitest';
import { headerOfText } from './header.js';
import { openEvents } from './open-events.js';
import fc from 'fast-check';

it.each([
  ['# event 0\n# b     = 8.25\n# npart = 190', { b: 8.25, npart: 190 }],
  [
    '# b [fm] = 3,5;;\n"# system";=;Pb Pb\n# e2 = inf',
    { 'b [fm]': 3.5, system: 'Pb Pb', e2: 'Infinity' },
  ],
  ['# dummy 1 etamax= 1 xmax= 9 ymax= 9 deta= 0 dx= 1 dy= 1 b= 2, seed=7', { b: 2, seed: 7 }],
  ['# tau_in_fm 1.2 etamax= 1 xmax= 80 ymax= 80 deta= 0 dx= 0.25 dy= 0.25', undefined],
  ['# ======\n# a title', undefined],
])('reads the fields of the header %j', (text, fields) => {
  expect(headerOfText(text)).toEqual(fields);
});

it('gives back any number that was written under any name', () => {
  const number = fc.double({ noNaN: true, noDefaultInfinity: true }).map((value) => value + 0);
  fc.assert(
    fc.property(
      fc.dictionary(fc.stringMatching(/^[a-c]\w{0,8}$/), number, { minKeys: 1 }),
      (fields) => {
        const lines = Object.entries(fields).map(([name, value]) => `# ${name} = ${value}`);
        expect(headerOfText(lines.join('\n'))).toEqual(fields);
      },
    ),
    { seed: 1 },
  );
});

it("carries TRENTo's header from its text and from its HDF5 alike", async () => {
  const folder = mkdtempSync(join(tmpdir(), 'ektlab-header-'));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  const [text, hdf5] = [join(folder, '0.dat'), join(folder, 'all.h5')];
  const attributes = { b: 2.5, npart: 7, mult: 10 };
  writeFileSync(text, '# event 0\n# b = 2.5\n# npart = 7\n# mult = 10\n1 2\n3 4\n');
  const data = Float64Array.of(1, 2, 3, 4);
  await writeHdf5(hdf5, { datasets: { event_1: { data, shape: [2, 2], attributes } } });
  const { events, close } = await openEvents([text, hdf5]);
  const read = await Promise.all(events.map((event) => event.read({ time: 1 }))).finally(close);
  expect(read.map(({ header }) => header)).toEqual([attributes, attributes]);
});
