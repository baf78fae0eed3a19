import type { EventSpectra } from '@ektlab/probes';
import type { EventFrame, Geometry, HandOver, Lattice, Resolution } from '@ektlab/transport';
import type { EventHeader } from './header.js';

/**
 * A file has the earliest version whose readers understand all of it. Those of version 1 would take
 * quarks for gluons, and those of version 2 know neither slices nor the components that are odd in η.
 * Those of version 3 would take the densities at τ = 0, or an e that keeps the entropy, for the plasma's own.
 * Those of version 4 know no photons or dileptons.
 */
export const RESULT_FORMAT = {
  name: 'ektlab-event',
  version: 5,
  versionOfZeroAndEntropy: 4,
  versionOfSlices: 3,
  versionOfQuarks: 2,
  versionOfGluons: 1,
};

/** The options of a run as plain data, of which the writers heed these. */
interface RecordedSettings {
  readonly collisions: string;
  readonly geometry: Geometry;
  /** Flavours of quarks. Left out for gluons alone. */
  readonly nf?: number;
  /** The largest inverse Reynolds number that a written π may have. */
  readonly regulator?: number;
  /** The equation of state of the hand-over, and what that keeps. */
  readonly eos?: string;
  readonly match?: HandOver['match'];
  /** The momenta and masses of its spectra. */
  readonly photons?: readonly number[];
  readonly dileptons?: readonly number[];
}

/** All of an evolved event but its fields. */
export interface EventSummary extends EventSpectra {
  readonly name: string;
  /** One line on where it came from, and how that was read. */
  readonly origin: string;
  /** What the input's header held, such as `b`, `npart` and `mult`. */
  readonly header?: EventHeader;
  readonly lattice: Lattice;
  readonly times: readonly number[];
  readonly settings: RecordedSettings;
  /** What the run used, whether given or chosen. A file may lack it. */
  readonly resolution?: Resolution;
  /** For each observable, its value at each time. */
  readonly observables: Readonly<Record<string, readonly number[]>>;
  /** Their error bars, if the members of an ensemble have each evolved the event. */
  readonly errors?: EventSummary['observables'];
  /** On slices: for each observable of a slice, its values as [time][slice]. */
  readonly profiles?: Readonly<Record<string, readonly (readonly number[])[]>>;
  /** Their error bars, where there are `errors`. */
  readonly profileErrors?: EventSummary['profiles'];
  /** On slices: the laboratory's energy and P_z, and what has left of each, at each time. */
  readonly laboratory?: EventSummary['observables'];
  readonly warnings: readonly string[];
}

/** An evolved event, with its fields at each time. They are the plasma's own: neither matched nor regulated yet. */
export interface EventResult extends EventSummary {
  readonly frames: readonly EventFrame[];
  /** How its files give it to hydrodynamics, if that was asked for. */
  readonly handOver?: HandOver;
  /** A fingerprint of what was asked for. Its file records it, to be known again. */
  readonly request?: string;
  /** Whether its HDF5 file is to be quick to write, and not small. */
  readonly uncompressed?: boolean;
}

/** What must be known of a result to tell whether it can be written. Its lattice may yet grow. */
export interface ResultOutline {
  readonly times: readonly number[];
  readonly lattice?: Lattice;
  readonly geometry?: Geometry;
}
