import {
  regulate,
  type EventFrame,
  type FluidField,
  type Geometry,
  type Lattice,
  type Resolution,
} from '@ektlab/transport';
import type { EventHeader } from './header.js';

/** A result with quarks has version 2, since a reader of version 1 would take them for gluons. */
export const RESULT_FORMAT = { name: 'ektlab-event', version: 2, versionOfGluons: 1 };

/** The options of a run as plain data, of which the writers heed these. */
interface RecordedSettings {
  readonly collisions: string;
  readonly geometry: Geometry;
  /** Flavours of quarks. Left out for gluons alone. */
  readonly nf?: number;
  /** The largest inverse Reynolds number that a written π may have. */
  readonly regulator?: number;
}

/** All of an evolved event but its fields. */
export interface EventSummary {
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
  /** Their jackknife errors, if the members of an ensemble have each evolved the event. */
  readonly errors?: EventSummary['observables'];
  readonly warnings: readonly string[];
}

/** An evolved event, with its fields at each time. Their π is not yet regulated. */
export interface EventResult extends EventSummary {
  readonly frames: readonly EventFrame[];
  /** A fingerprint of what was asked for. Its file records it, to be known again. */
  readonly request?: string;
}

/** A fluid of the result as it is written: with its π regulated, if that was asked for. */
export function handedOver({ settings }: EventResult, fluid: FluidField): FluidField {
  return settings.regulator === undefined ? fluid : regulate(fluid, settings.regulator);
}
