// The Bjorken runs of datasets/quarks.json, with their photons and dileptons.
import { readFileSync } from 'node:fs';
import type { Screening } from '@ektlab/kernels';
import { simulate, type Simulation, type SimulationRequest } from '@ektlab/simulation';
import { percentOff } from './attractor.js';

export const PROBES = ['photons', 'dileptons'] as const;
export type Probe = (typeof PROBES)[number];

export interface Reference {
  readonly f: string;
  readonly nf: number;
  readonly lambda: number;
  readonly screening: Screening;
  readonly times: number[];
  readonly photons: { pt: number[]; yield: number[][] };
  readonly dileptons: { mass: number[]; yield: number[][] };
}

export const { bjorken: REFERENCES } = JSON.parse(
  readFileSync(new URL('../../datasets/quarks.json', import.meta.url), 'utf8'),
) as { bjorken: Reference[] };

export function runOf(
  reference: Reference,
  changes: Partial<SimulationRequest> = {},
): Promise<Simulation> {
  const { f: formula, nf, lambda, screening, times, photons, dileptons } = reference;
  const probes = { photons: photons.pt, dileptons: dileptons.mass };
  return simulate({
    formula,
    nf,
    lambda,
    screening,
    times,
    expansion: 'bjorken',
    ...probes,
    ...changes,
  });
}

/** The largest difference from the `expected` yields at the run's time `t`, in percent. */
export function worstAt(
  run: Simulation,
  probe: Probe,
  t: number,
  expected: readonly number[],
): number {
  const found = run[probe]?.yield[run.times.indexOf(t)] ?? [];
  return Math.max(...expected.map((value, at) => percentOff(found[at], value)));
}
