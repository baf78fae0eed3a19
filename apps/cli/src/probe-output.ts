import type { KernelEvaluation, SimulationFrame } from '@ektlab/simulation';
import { printTable } from './print.js';

type Columns = Readonly<Record<string, readonly number[] | undefined>>;

/** Under a title, a row for each momentum or mass of each block. */
function printColumns(title: string, blocks: readonly Columns[]): void {
  const names = Object.keys(blocks[0]).filter((name) => blocks[0][name]);
  const rows = blocks.flatMap((block) =>
    (block[names[0]] ?? []).map((_, at) => names.map((name) => block[name]?.[at])),
  );
  console.log(`\n${title}`);
  printTable(names, rows);
}

export function printProbeRates({ photons, dileptons }: KernelEvaluation): void {
  if (photons) {
    const { p, rate, error, scattering, collinear, thermal } = photons;
    printColumns('Photons: E dN/(d⁴x d³p)', [{ p, rate, error, scattering, collinear, thermal }]);
  }
  if (dileptons) {
    const { mass, rate, error, thermal } = dileptons;
    printColumns('Dileptons: dN/(d⁴x M dM)', [{ mass, rate, error, thermal }]);
  }
}

/** The start, where nothing has been emitted, is left out unless it is the only time. */
export function printProbeYields(frames: readonly SimulationFrame[], expands: boolean): void {
  const start = expands ? frames[0].t : 0;
  const shown = frames.filter(({ t }) => t > start || frames.length === 1);
  const ofPhotons = shown.flatMap(({ t, photons }) => {
    if (!photons) return [];
    const { p, pt, yield: sum, error, scattering, collinear, thermal } = photons;
    return { t: sum.map(() => t), p, pt, yield: sum, error, scattering, collinear, thermal };
  });
  const ofDileptons = shown.flatMap(({ t, dileptons }) => {
    if (!dileptons) return [];
    const { mass, yield: sum, error, polarisation, thermal } = dileptons;
    return { t: sum.map(() => t), mass, yield: sum, error, polarisation, thermal };
  });
  if (ofPhotons.length > 0) {
    printColumns(`Photons so far: ${expands ? 'dN/(d²x d²p_T dy)' : 'E dN/(d³x d³p)'}`, ofPhotons);
  }
  if (ofDileptons.length > 0) {
    printColumns(
      `Dileptons so far: ${expands ? 'dN/(d²x M dM dy)' : 'dN/(d³x M dM)'}`,
      ofDileptons,
    );
  }
}
