/** What the API answers about the photons and dileptons of events. */
import type { EventSpectra } from '@ektlab/probes';
import type { Geometry } from '@ektlab/transport';

export type Probe = keyof EventSpectra;

/** The body of a POST to `api/events/spectra`. It only reads, but its names would not fit in a URL. */
export interface SpectraOrder {
  /** Each with those of its events that count, which are all unless given. */
  readonly runs: readonly { readonly run: string; readonly events?: readonly string[] }[];
}

/** As [time][size]. */
type Rows = readonly (readonly number[])[];

/** The mean of one probe over some events. That of a single event is its own spectrum. */
export interface MeanSpectrum {
  readonly geometry: Geometry;
  readonly times: readonly number[];
  /** The momenta or the masses, in rising order. */
  readonly sizes: readonly number[];
  /** How many events it is the mean of. */
  readonly count: number;
  /** By the names of a result, such as `yield` and `v2`. A ratio is NaN where nothing was emitted. */
  readonly quantities: Readonly<Record<string, { readonly values: Rows; readonly errors: Rows }>>;
}

/** The answer has one for each run. */
export interface RunSpectra extends Readonly<Partial<Record<Probe, MeanSpectrum>>> {
  readonly run: string;
  /** How many of the events that were asked for have a result, with or without spectra. */
  readonly count: number;
}
