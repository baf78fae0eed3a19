// What an event has emitted. docs/probes.md defines each quantity.
import { mapValues } from '@ektlab/base';
import type { Planes } from '@ektlab/transport';
import type { ProbeSettings } from '../settings.js';
import { overTimes, spectraOf, type Spectra } from '../spectra.js';
import type { Tally } from '../tally.js';

/** As [time][value], of all that was emitted up to that time. */
type Rows = readonly (readonly number[])[];

type Quantities<Probe extends keyof Spectra> = Required<NonNullable<Spectra<Rows>[Probe]>>;

/** Yields are in GeV⁻², at mid-rapidity. Each probe is left out unless it was asked for. */
export interface EventSpectra {
  /** dN/(d²p_T dy), averaged over the azimuth, at each `pt` in GeV. */
  readonly photons?: { readonly pt: readonly number[] } & Quantities<'photons'>;
  /** dN/(M dM dy), at each `mass` in GeV. */
  readonly dileptons?: { readonly mass: readonly number[] } & Quantities<'dileptons'>;
}

/** Some of a probe's quantities, by name. */
type Table = Readonly<Record<string, Rows>>;

/** Without a plane every direction is as good as another, and the mean over them is 0. */
function withoutMissingPlanes(table: Table, planes: Planes): Table {
  const missing = [planes.psi2 ?? 'v2', planes.psi3 ?? 'v3'];
  return mapValues(table, (rows, name) =>
    missing.includes(name.replace('Error', '')) ? rows.map((row) => row.map(() => 0)) : rows,
  );
}

/** From the tally at each time. */
export function eventSpectra(
  tallies: readonly Tally[],
  settings: ProbeSettings,
  planes: Planes,
): EventSpectra {
  const angles = { psi2: 0, psi3: 0, ...planes };
  const { photons, dileptons } = overTimes(tallies.map((own) => spectraOf(own, settings, angles)));
  return {
    ...(photons && { photons: { pt: settings.photons, ...withoutMissingPlanes(photons, planes) } }),
    ...(dileptons && {
      dileptons: { mass: settings.dileptons, ...withoutMissingPlanes(dileptons, planes) },
    }),
  } as EventSpectra;
}
