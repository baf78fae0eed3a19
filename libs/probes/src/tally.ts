import type { ProbeSettings } from './settings.js';

/** Independent estimates of every sum. Their scatter gives its error. */
export const REPLICAS = 16;

/** What a probe is counted with: 1, the harmonics of its azimuth, and P₂ of its quarks' angle to the beam. */
export const [COUNT, COS_2, SIN_2, COS_3, SIN_3, QUADRUPOLE] = [0, 1, 2, 3, 4, 5];
export const WEIGHTS = 6;

/** What one process has given. */
export interface Account {
  /** As [size][replica][weight]. */
  readonly sums: number[];
  /** For each size, the sum of the rough rates that the samples were shared out by. */
  readonly expected: number[];
  /** For each size, the points that a replica has used. */
  readonly drawn: number[];
}

type Accounts = Readonly<Record<'scattering' | 'collinear' | 'annihilation', Account>>;

/** The probes so far, as plain data. */
export interface Tally {
  /** How many moments have been added. */
  moments: number;
  readonly actual: Accounts;
  /** Those of a plasma in equilibrium with the same e and flow. */
  readonly thermal: Accounts;
}

function accountFor(sizes: readonly number[] = []): Account {
  const zeros = (each: number): number[] => Array(sizes.length * each).fill(0);
  return { sums: zeros(REPLICAS * WEIGHTS), expected: zeros(1), drawn: zeros(1) };
}

export function createTally({ photons, dileptons }: ProbeSettings): Tally {
  const [actual, thermal] = [0, 1].map(() => ({
    scattering: accountFor(photons),
    collinear: accountFor(photons),
    annihilation: accountFor(dileptons),
  }));
  return { moments: 0, actual, thermal };
}
