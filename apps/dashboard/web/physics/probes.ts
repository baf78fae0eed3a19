/** How photons and dileptons are named and drawn, in every view. */
import type { Probe } from '../../src/protocol/spectra.js';
import { MUTED } from '../design/colors.js';

export interface ProbeNames {
  readonly probe: Probe;
  readonly title: string;
  /** That of its momentum or mass. */
  readonly symbol: string;
  /** The measure of its yield, under Bjorken expansion. */
  readonly measure: string;
}

export const PROBES: readonly ProbeNames[] = [
  { probe: 'photons', title: 'Photons', symbol: 'p_{T}', measure: 'd²p_{T} dy' },
  { probe: 'dileptons', title: 'Dileptons', symbol: 'M', measure: 'M dM dy' },
];

export const THERMAL_NAME = 'thermal plasma';
export const THERMAL_LOOK = { color: MUTED, style: 'line' } as const;

export const NOTHING_YET = 'The yields are counted from this time on.';
