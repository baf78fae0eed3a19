/** How photons and dileptons are named and drawn, in every view. */
import type { ReactNode } from 'react';
import type { Probe } from '../../src/protocol/spectra.js';
import { MUTED } from '../design/colors.js';
import { useUrlSelect } from '../url-state/url-state.js';

export interface ProbeNames {
  readonly probe: Probe;
  readonly title: string;
  /** That of its momentum or mass. */
  readonly symbol: string;
  /** The measure of its yield, under Bjorken expansion. */
  readonly measure: string;
  /** In a static, uniform plasma, which has no beam. */
  readonly atRest: { readonly symbol: string; readonly density: string };
}

export const PROBES: readonly ProbeNames[] = [
  {
    probe: 'photons',
    title: 'Photons',
    symbol: 'p_{T}',
    measure: 'd²p_{T} dy',
    atRest: { symbol: 'p', density: 'E dN/(d³x d³p)' },
  },
  {
    probe: 'dileptons',
    title: 'Dileptons',
    symbol: 'M',
    measure: 'M dM dy',
    atRest: { symbol: 'M', density: 'dN/(d³x M dM)' },
  },
];

export const THERMAL_NAME = 'thermal plasma';
export const THERMAL_LOOK = { color: MUTED, style: 'line' } as const;

export const NOTHING_YET = 'The yields are counted from this time on.';

/** The momentum or mass whose growth is drawn, at first the middle one, and the list to choose it from. */
export function useSize(
  probe: Probe,
  label: string,
  sizes: readonly number[],
): [number, ReactNode] {
  const usual = String(sizes[Math.floor((sizes.length - 1) / 2)]);
  return useUrlSelect(`${probe}-at`, label, sizes, { usual });
}
