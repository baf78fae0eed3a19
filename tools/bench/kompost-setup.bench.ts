// `ektlab kompost` on iEBE-MUSIC's own setup: a sharp event on 512² cells of 0.0664 fm, from 0.1 to
// 0.8 fm. The time includes reading the text and writing both files. The run has a process of its
// own, for its peak memory. A number as the argument gives a smaller event, of so many cells across.
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { createRandom } from '@ektlab/base';
import { kompostSchema, performKompost } from '@ektlab/events';
import { writeText } from '@ektlab/io';
import type { Resolution } from '@ektlab/transport';
import { blur2, deviation } from 'd3-array';
import { timed } from '../clock.js';
import { scratchFolder } from '../scratch.js';
import { measureApart } from './processes.js';
import { report } from './report.js';

const CELLS = 512;
const STEP = 0.0664062;
/** T^ττ in GeV/fm³ at the centre, before normFactor. It gives about a central collision at the LHC. */
const HEIGHT = 1500;

interface Figures {
  readonly wallSeconds: number;
  readonly peakBytes: number;
  readonly resolution: Resolution;
}

/** A field with a variance of 1, which is correlated over about so many fm. */
function noise(name: string, cells: number, length: number): Float64Array {
  const { normal } = createRandom('sharp event', name);
  const data = Float64Array.from({ length: cells ** 2 }, () => normal());
  blur2({ data, width: cells }, length / STEP);
  const size = deviation(data) ?? 1;
  return data.map((value) => value / size);
}

/**
 * As in IP-Glasma: nucleons, spots of 0.1 fm within them, and a thin tail up to the grid's edge.
 * Each component of the tensor, also those that are odd in η, varies by a tenth of T^ττ.
 */
function* sharpEvent(cells: number): Generator<string> {
  const [nucleons, spots] = [0.4, 0.1].map((length) => noise(`${length}`, cells, length));
  const parts = [...Array(8).keys()].map((part) => noise(`part ${part}`, cells, 0.1));
  const radius = (6 * cells) / CELLS;
  yield `# dummy 1 etamax= 1 xmax= ${cells} ymax= ${cells} deta= 0 dx= ${STEP} dy= ${STEP}\n`;
  for (let j = 0; j < cells; j++) {
    const rows = Array.from({ length: cells }, (_, i) => {
      const at = j * cells + i;
      const r = STEP * Math.hypot(i - cells / 2, j - cells / 2);
      const envelope = HEIGHT / (1 + Math.exp((r / radius - 1) * 15));
      const tt = envelope * Math.exp(0.5 * (nucleons[at] + spots[at]) - 0.25);
      const [along, across, ...others] = parts.map((part) => 0.1 * tt * part[at]);
      const zz = 0.07 * tt + along;
      const ten = [tt, (tt - zz) / 2 + across, (tt - zz) / 2 - across, zz, ...others];
      return `${i} ${j} ${ten.map((value) => value.toExponential(5)).join(' ')}\n`;
    });
    yield `${rows.join('')}\n`;
  }
}

async function prepare(cells: number): Promise<string> {
  const folder = scratchFolder();
  const [setup, input, tag] = ['setup.ini', 'Tmunu.dat', 'ekt'].map((name) => join(folder, name));
  await writeText(input, sharpEvent(cells));
  const lines = [
    ...[
      '[KoMPoSTInputs]',
      'tIn = 0.1',
      'tOut = 0.8',
      `InputFile = ${input}`,
      `OutputFileTag = ${tag}`,
    ],
    ...['[KoMPoSTParameters]', 'EtaOverS = 0.12', 'EtaOverSTemperatureScale = 0.1'],
    ...['[EventInput]', 'normFactor = 0.287', `afm = ${STEP}`, `Ns = ${cells}`],
  ];
  writeFileSync(setup, lines.join('\n'));
  return setup;
}

async function measureHere(setup: string): Promise<Figures> {
  const options = kompostSchema.parse({ workers: 2 });
  const listeners = { onNotice: console.error, onWarning: console.error };
  const { value, wallSeconds } = await timed(() => performKompost(setup, options, listeners));
  const [event] = value.events;
  if ('error' in event) throw event.error;
  const peakBytes = 1024 * process.resourceUsage().maxRSS;
  return { wallSeconds, peakBytes, resolution: event.resolution };
}

const [argument = String(CELLS)] = process.argv.slice(2);
if (argument.endsWith('.ini')) {
  console.log(JSON.stringify(await measureHere(argument)));
} else {
  const setup = await prepare(Number(argument));
  const { wallSeconds, peakBytes, resolution } = measureApart<Figures>('kompost-setup.bench.ts', [
    setup,
  ]);
  report(`A sharp event on ${argument}² cells: time on two cores`, wallSeconds, 's', {
    atMost: 300,
  });
  report('The same: peak memory', peakBytes / 1e9, 'GB', { atMost: 4 });
  report('The same: rays', resolution.azimuths * resolution.rings, '');
  report('The same: steps', resolution.steps, '');
}
