// Whether reading a state costs time and memory in proportion to its size.
//
// Each kind of input is read at its usual size and at ten times that: a 64×63×63 grid (254,016
// points) against 136×137×136 as a table, as HDF5 and from a formula, and a formula of 1,000
// characters against 10,000. Every reading has a process of its own. Time is its CPU time, and
// memory the growth of its peak resident size, both after a small reading that loads the code.
// Linear growth gives a ratio of 10. The peer for tables is csv-parse, which only splits the same
// file into cells and converts them to numbers.
import { createReadStream } from 'node:fs';
import { join } from 'node:path';
import { parseFormula, readStateFile, writeStateFile } from '@ektlab/formats';
import { createGrid, sampleOnGrid } from '@ektlab/grids';
import { parse } from 'csv-parse';
import { startProcessorClock } from '../clock.js';
import { scratchFolder } from '../scratch.js';
import { measureApart } from './processes.js';
import { report } from './report.js';

const SELF = 'inputs.bench.ts';
const SQUEEZED =
  'exp(-2*((0.7*px)^2+(1.2*py)^2+(2.2*pz)^2)/27)/sqrt((0.7*px)^2+(1.2*py)^2+(2.2*pz)^2)';
const SHAPES = { small: [8, 5, 4], usual: [64, 63, 63], tenfold: [136, 137, 136] };
const LENGTHS = { small: 100, usual: 1000, tenfold: 10_000 };
/** Ten, and room for sorting and for the scatter of a single run. */
const LINEAR = { atMost: 13 };

type Size = keyof typeof SHAPES;
type Cost = { seconds: number; megabytes: number };

function longFormula(length: number): string {
  const term = (i: number): string => `exp(-(p-${(1 + i / 1000).toFixed(3)})^2*pz^2-p)`;
  const count = Math.floor(length / (term(0).length + 1));
  return Array.from({ length: count }, (_, i) => term(i)).join('+');
}

const READERS: Record<string, (folder: string, size: Size) => unknown> = {
  table: (folder, size) => readStateFile(join(folder, `${size}.csv`)),
  HDF5: (folder, size) => readStateFile(join(folder, `${size}.h5`)),
  'formula, by nodes': (_, size) =>
    sampleOnGrid(createGrid({ shape: SHAPES[size] }), parseFormula(SQUEEZED).distribution),
  'formula, by length': (_, size) =>
    sampleOnGrid(
      createGrid({ shape: [32, 25, 25] }),
      parseFormula(longFormula(LENGTHS[size])).distribution,
    ),
  async peer(folder, size) {
    const rows = createReadStream(join(folder, `${size}.csv`)).pipe(parse({ from_line: 2 }));
    const numbers: number[][] = [];
    for await (const row of rows) numbers.push(row.map(Number));
    return numbers;
  },
};

async function measureHere(kind: string, folder: string, size: Size): Promise<Cost> {
  await READERS[kind](folder, 'small');
  const [clock, peak] = [startProcessorClock(), process.resourceUsage().maxRSS];
  await READERS[kind](folder, size);
  return { seconds: clock(), megabytes: (process.resourceUsage().maxRSS - peak) / 1024 };
}

async function writeFiles(folder: string): Promise<void> {
  const { distribution } = parseFormula(SQUEEZED);
  for (const [size, shape] of Object.entries(SHAPES)) {
    const grid = createGrid({ shape });
    const records = [{ grid, columns: { f: sampleOnGrid(grid, distribution) } }];
    for (const ending of ['csv', 'h5'])
      await writeStateFile(join(folder, `${size}.${ending}`), records);
  }
}

function compare(folder: string): void {
  // In a child, since a process inherits its parent's peak resident size.
  measureApart(SELF, ['write', folder]);
  const measure = (kind: string, size: Size): Cost => measureApart(SELF, [kind, folder, size]);
  for (const kind of Object.keys(READERS).filter((name) => name !== 'peer')) {
    const [usual, tenfold] = [measure(kind, 'usual'), measure(kind, 'tenfold')];
    report(`${kind}: time at the usual size`, usual.seconds, 's');
    const slower = tenfold.seconds / usual.seconds;
    report(`${kind}: time at ten times the size ÷ that`, slower, '×', LINEAR);
    report(`${kind}: memory at ten times the size`, tenfold.megabytes, 'MB');
    // A formula takes too little memory at the usual size for a ratio to mean anything.
    if (kind.startsWith('formula')) continue;
    const larger = tenfold.megabytes / usual.megabytes;
    report(`${kind}: that ÷ memory at the usual size`, larger, '×', LINEAR);
    if (kind !== 'table') continue;
    report("table: csv-parse's time ÷ ours", measure('peer', 'usual').seconds / usual.seconds, '×');
  }
}

const [task, folder, size] = process.argv.slice(2);
if (!task) compare(scratchFolder());
else if (task === 'write') console.log(await writeFiles(folder).then(() => true));
else console.log(JSON.stringify(await measureHere(task, folder, size as Size)));
