import type { ProbeSettings } from './settings.js';

/** Independent estimates of every sum. Their scatter gives its error. */
export const REPLICAS = 16;

/** What a probe is counted with: 1, the harmonics of its azimuth, and P₂ of its quarks' angle to the beam. */
export const [COUNT, COS_2, SIN_2, COS_3, SIN_3, QUADRUPOLE] = [0, 1, 2, 3, 4, 5];
export const WEIGHTS = 6;

/** Each process, and the probe that it gives. */
export const PROBE_OF = {
  scattering: 'photons',
  collinear: 'photons',
  annihilation: 'dileptons',
} as const;
export type ProcessName = keyof typeof PROBE_OF;
export const PROCESS_NAMES = Object.keys(PROBE_OF) as ProcessName[];

/** What one process has given. */
export interface Account {
  /** As [size][replica][weight]. */
  readonly sums: number[];
  /** For each size, the sum of the rough rates that the samples were shared out by. */
  readonly expected: number[];
}

export type Accounts = Readonly<Record<ProcessName, Account>>;

/** The probes so far, as plain data. */
export interface Tally {
  /** How many moments have been added. */
  moments: number;
  readonly actual: Accounts;
  /** Those of a plasma in equilibrium with the same e and flow. */
  readonly thermal: Accounts;
}

export function createTally(settings: ProbeSettings): Tally {
  function account(name: ProcessName): Account {
    const sizes = settings[PROBE_OF[name]]?.length ?? 0;
    return { sums: Array(sizes * REPLICAS * WEIGHTS).fill(0), expected: Array(sizes).fill(0) };
  }
  const accounts = (): Accounts =>
    Object.fromEntries(PROCESS_NAMES.map((name) => [name, account(name)])) as Accounts;
  return { moments: 0, actual: accounts(), thermal: accounts() };
}
