// The response G_s of the energy to a small wave, against the tables of KoMPoST (A. Kurkela,
// A. Mazeliauskas, J.-F. Paquet, S. Schlichting and D. Teaney, arXiv:1805.00961). EKTLAB_OUTSIDE names
// a folder that holds them as kompost/EKT/ENERGYRESPONSE/EnergyGreensFunctionT1-n.txt.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import {
  HBAR_C,
  rtaCollisions,
  solverCollisions,
  transport,
  type CollisionModel,
  type SolverCollisionOptions,
} from '@ektlab/transport';
import { eventOf, largestDifference } from '@ektlab/transport/testing';
import { collisionsOf, first } from './closure-cases.js';
import { report } from './report.js';
import { solverReference } from './solver-reference.js';

const ETA_OVER_S = 0.634733;
/** The usual start at τ = 1/Q_s, with Q_s = 1 GeV, in GeV/fm³. */
const ENERGY = 0.573 / HBAR_C ** 3;
const KAPPAS = [2, 4, 6];
const CELLS = 24;
const SIZE = 0.005;

function tabulated(folder: string, n: number): number[] {
  const rows = readFileSync(
    join(folder, 'kompost', 'EKT', 'ENERGYRESPONSE', `EnergyGreensFunctionT1-${n}.txt`),
    'utf8',
  )
    .split('\n')
    .filter((line) => /^\d/.test(line))
    .map((line) => line.trim().split(/\s+/).map(Number));
  return KAPPAS.map((kappa) => {
    const above = rows.findIndex(([own]) => own >= kappa);
    const [[low, lower], [high, higher]] = rows.slice(above - 1, above + 1);
    return lower + ((higher - lower) * (kappa - low)) / (high - low);
  });
}

/** All the waves are small, and so share one periodic slab. */
async function response(n: number, collisions: CollisionModel): Promise<number[]> {
  const distance = (n - 1) * HBAR_C;
  const length = (2 * Math.PI * distance) / KAPPAS[0];
  const wave = (kappa: number, x: number): number => Math.cos((kappa * x) / distance);
  const event = eventOf(
    length,
    [CELLS, 1],
    (x) => ENERGY * KAPPAS.reduce((sum, kappa) => sum + SIZE * wave(kappa, x), 1),
  );
  const { frames } = await transport(event, {
    collisions,
    periodic: true,
    times: [HBAR_C, n * HBAR_C],
  });
  const { tt } = frames[1].tensor;
  const total = tt.reduce((sum, value) => sum + value);
  return KAPPAS.map((kappa) => {
    const overlap = tt.reduce(
      (sum, value, cell) => sum + value * wave(kappa, (cell / CELLS - 0.5) * length),
      0,
    );
    return (2 * overlap) / total / SIZE;
  });
}

const folder = process.env.EKTLAB_OUTSIDE;
if (!folder) console.log("Set EKTLAB_OUTSIDE to a folder with KoMPoST's tables.");
for (const n of folder ? [10, 50] : []) {
  const table = tabulated(folder ?? '', n);
  console.log(
    `n = ${n}, κ = ${KAPPAS.join(', ')}. KoMPoST: ${table.map((value) => value.toFixed(3)).join(', ')}`,
  );
  const solved = (name: string, options: SolverCollisionOptions): Promise<number[]> =>
    solverReference(`response-${n}-${name}`, [options, ETA_OVER_S, KAPPAS, CELLS, SIZE], async () =>
      response(n, await solverCollisions({ ...options, etaOverS: ETA_OVER_S })),
    );
  const responses = {
    closure: await response(n, collisionsOf(first, ETA_OVER_S)),
    rta: await response(n, rtaCollisions(ETA_OVER_S)),
    solver: await solved('isoHTL', {}),
    'solver with Debye screening': await solved('debye', {
      physics: { screening: 'debye' },
      events: 8192,
    }),
  };
  for (const [name, own] of Object.entries(responses)) {
    const label = `${name} (${own.map((value) => value.toFixed(3)).join(', ')}): largest difference`;
    report(
      label,
      largestDifference(own, table),
      '',
      name === 'closure' ? { atMost: 0.04 } : undefined,
    );
  }
}
