// Reads a result of KoMPoST, writes it in MUSIC's format, and holds that against the MUSIC file that
// KoMPoST wrote itself. EKTLAB_OUTSIDE names a folder with the two, as the paths below say.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { gunzipSync } from 'node:zlib';
import { runTransport } from '@ektlab/events';
import { openEvents } from '@ektlab/formats';
import { HBAR_C, EVEN_COMPONENTS, tensorAt, type Tensor } from '@ektlab/transport';
import { landauMatch } from '@ektlab/transport/testing';
import { scratchFolder } from '../scratch.js';
import { report } from './report.js';

const RESULT = 'kompost/event0.Tmunu-out.txt.gz';
const MUSIC = 'kompost/event0.music.txt.gz';

/** The columns of MUSIC's file that hold each quantity. */
const COLUMNS = { e: [3], u: [4, 5, 6, 7], π: [8, 9, 10, 11, 12, 13, 14, 15, 16, 17] };
type Quantity = keyof typeof COLUMNS;

function parse(text: string): { header: string; rows: number[][] } {
  const [header, ...lines] = text.trim().split('\n');
  const rows = lines
    .filter((line) => line.trim())
    .map((line) => line.trim().split(/\s+/).map(Number));
  return { header, rows };
}

/** Where KoMPoST finds no rest frame it repeats another cell's u, to which π is not transverse. */
function isMatched([, , , e, ut, ux, uy, , ...pi]: readonly number[]): boolean {
  const [tt, tx, ty, , xx, xy, , yy] = pi;
  const residuals = [
    [tt, tx, ty],
    [tx, xx, xy],
    [ty, xy, yy],
  ].map(([t, x, y]) => t * ut - x * ux - y * uy);
  return Math.hypot(...residuals) * HBAR_C < 1e-4 * e * ut ** 3;
}

/** Half a unit in the last of the six digits that KoMPoST prints. */
function roundingOf(value: number): number {
  return 5e-6 * 10 ** Math.floor(Math.log10(Math.abs(value)));
}

/** How far the rounding of a tensor can move each quantity. A fast cell magnifies it a thousandfold. */
function slackOf(tensor: Tensor): Record<Quantity, number> {
  const base = landauMatch(tensor);
  const slack = { e: 0, u: 0, π: 0 };
  for (const name of EVEN_COMPONENTS) {
    const moved = landauMatch({ ...tensor, [name]: tensor[name] + roundingOf(tensor[name]) });
    slack.e += Math.abs(moved.e - base.e);
    slack.u += Math.hypot(moved.ux - base.ux, moved.uy - base.uy);
    slack.π += Math.hypot(...EVEN_COMPONENTS.map((at) => moved.pi[at] - base.pi[at])) / HBAR_C;
  }
  return slack;
}

/** The tensor of each row of a MUSIC file, which has x outer. */
async function tensorsIn(path: string, time: number): Promise<Tensor[]> {
  const { events, close } = await openEvents([path]);
  const {
    lattice: { nx, ny },
    tensor,
  } = await events[0].read({ time }).finally(close);
  if (!tensor) throw new Error(`${path} holds no tensor.`);
  return Array.from({ length: nx * ny }, (_, row) =>
    tensorAt(tensor, (row % ny) * nx + Math.floor(row / ny)),
  );
}

async function compare(folder: string, out: string): Promise<void> {
  const theirs = parse(gunzipSync(readFileSync(join(folder, MUSIC))).toString());
  const time = Number(theirs.header.split(' ')[2]);
  await runTransport({ input: [join(folder, RESULT)], times: [time], format: 'music', out });
  const ours = parse(readFileSync(out, 'utf8'));
  const slacks = (await tensorsIn(join(folder, RESULT), time)).map(slackOf);

  const matched = [...theirs.rows.keys()].filter((row) => isMatched(theirs.rows[row]));
  const worst = (
    columns: readonly number[],
    scaleOf: (row: number, value: number) => number,
  ): number =>
    matched.reduce((most, row) => {
      const own = theirs.rows[row];
      const errors = columns.map((at) => {
        const error = Math.abs(own[at] - ours.rows[row][at]);
        return error && error / scaleOf(row, own[at]);
      });
      return Math.max(most, ...errors);
    }, 0);

  report('Headers that differ', Number(ours.header !== theirs.header.trim()), '', { atMost: 0 });
  report(
    'Cells in which KoMPoST found no rest frame',
    theirs.rows.length - matched.length,
    'cells',
  );
  report(
    `Worst error of x and y, in the other ${matched.length}`,
    worst([0, 1, 2], () => 1),
    'fm',
    { atMost: 1e-9 },
  );
  for (const name of ['e', 'u', 'π'] as const) {
    const error = worst(COLUMNS[name], (row, value) => slacks[row][name] + roundingOf(value));
    report(`Worst error of ${name}, over what six digits allow`, error, '', { atMost: 1 });
  }
  report(
    'Worst error of e, over e',
    worst(COLUMNS.e, (_, e) => e),
    '',
  );
}

const folder = process.env.EKTLAB_OUTSIDE;
if (folder) await compare(folder, join(scratchFolder(), 'music.txt'));
else {
  console.log(`Not run. Set EKTLAB_OUTSIDE to a folder that holds ${RESULT} and ${MUSIC}.`);
}
