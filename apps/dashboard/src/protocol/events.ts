/**
 * What the API answers about the results of `ektlab transport`.
 * `api/events/summary?file=…` is an `EventSummary`.
 */
import type { StoredEvent } from '@ektlab/events';
import type { EventSummary, FieldRanges } from '@ektlab/formats';
import type { Geometry, Lattice } from '@ektlab/transport';
import { minIndex } from 'd3-array';
import type { Cut } from './planes.js';

export type ListedResult = Omit<StoredEvent, 'summary'>;

export interface OpenRun extends ListedResult {
  readonly summary: EventSummary;
}

/** `api/events` */
export interface EventListing {
  readonly events: readonly ListedResult[];
  /** How many files are still being read. */
  readonly unread: number;
}

export interface BatchEvent extends Pick<EventSummary, 'header'> {
  readonly event: string;
  readonly error?: string;
  readonly geometry?: Geometry;
  /** The flavours of quarks, which are 0 for gluons alone. */
  readonly nf?: number;
  /** How many slices it has along the beam, if any. */
  readonly slices?: number;
  readonly hasSpectra?: boolean;
  readonly firstTime?: number;
  /** The observables, as `Batches.names` orders them, at its first time and at the one on show. */
  readonly first?: readonly number[];
  readonly now?: readonly number[];
  readonly errors?: readonly number[];
}

/** `api/events/batches?run=…&run=…&time=…`, at the first run's time that is nearest to `time`. */
export interface Batches {
  /** As it was asked for. */
  readonly wanted?: number;
  readonly time?: number;
  /** Those of the first run. */
  readonly times: readonly number[];
  readonly names: readonly string[];
  readonly runs: readonly { readonly run: string; readonly events: readonly BatchEvent[] }[];
}

/** One event's values of a profile, with the energy of the slice that each belongs to. */
export interface EventProfile {
  readonly event: string;
  readonly places: readonly number[];
  readonly energy: readonly number[];
  readonly values: readonly number[];
}

/** `api/events/profiles?run=…&run=…&time=…&name=…`, with the events that have it at that time. */
export interface BatchProfiles {
  readonly name: string;
  readonly time: number;
  readonly runs: readonly { readonly run: string; readonly events: readonly EventProfile[] }[];
}

/** The fields in one plane, as [y][x] or [z][x]. As text they are float64 in base64, which is exact and quick to read. */
export interface EventMaps<Field = readonly number[]> {
  /** The plane's cells. Its y is the axis that runs upward. */
  readonly lattice: Lattice;
  /** On slices, the least and the greatest value of each field in the whole event at this time. */
  readonly ranges?: FieldRanges & { readonly temperature?: readonly number[] };
  /** At τ = 0, where e is infinite, `e` is τe in GeV/fm². */
  readonly isTimesTau?: boolean;
  /** In the rest frame, in GeV/fm³. */
  readonly e: Field;
  /** The flow's velocity. */
  readonly vx: Field;
  readonly vy: Field;
  /** Along the beam, as τu^η/u^τ. It is there unless the run is even in p_z. */
  readonly vz?: Field;
  readonly plOverPt: Field;
  /** The share of each cell that lay outside the range of the collisions. A file may lack it. */
  readonly outside?: Field;
  /** The quarks' share of T^ττ, if the plasma has quarks. */
  readonly quarkShare?: Field;
  /** In GeV. It is there if any of the runs asked for has quarks, since e alone then does not tell it. */
  readonly temperature?: Field;
}

/**
 * `api/events/maps?file=…&file=…&time=…`: one answer, so that two times can never mix. On slices,
 * `&eta=…` picks a slice, by default at 0, and `&y=…` an x-η plane.
 */
export interface EventFrames {
  readonly time: number;
  readonly cut: Cut;
  /** For each file that has this time and this plane. */
  readonly runs: readonly {
    readonly file: string;
    readonly modifiedAt: number;
    readonly maps: EventMaps<string>;
  }[];
  /** Of two runs, whether they start from one event. Different grids cannot tell. */
  readonly kinship?: 'same' | 'other event' | 'other slice' | 'other grid';
}

/** Whether its file has photons or dileptons, which a listed summary leaves out. */
export function hasSpectra({ settings }: EventSummary): boolean {
  return Boolean(settings.photons ?? settings.dileptons);
}

/** Two times or places that only rounding parts. */
export function isSame(a: number, b: number): boolean {
  return Math.abs(a - b) <= 1e-9 * Math.max(Math.abs(a), Math.abs(b));
}

/** The index of the time nearest to `wanted`, or else of the last. */
export function nearestFrame(times: readonly number[], wanted: number | undefined): number {
  return wanted === undefined
    ? times.length - 1
    : minIndex(times, (time) => Math.abs(time - wanted));
}

/** The index of this time, or −1. */
export function frameAt(times: readonly number[], time: number): number {
  return times.findIndex((own) => isSame(own, time));
}
