import type { StoredEvent } from '@ektlab/events';
import type { EventSummary } from '@ektlab/formats';
import { sort } from 'd3-array';
import {
  frameAt,
  hasSpectra,
  nearestFrame,
  type Batches,
  type BatchEvent,
} from '../protocol/events.js';

/** An event's values over time, with those of the laboratory as `laboratory.NAME`. */
function seriesOf({ observables, laboratory = {} }: EventSummary): EventSummary['observables'] {
  const totals = Object.entries(laboratory).map(([name, values]) => [`laboratory.${name}`, values]);
  return { ...observables, ...Object.fromEntries(totals) };
}

export function batchesOf(
  stored: readonly StoredEvent[],
  runs: readonly string[],
  wanted?: number,
): Batches {
  const batches = runs.map((name) => stored.filter(({ run }) => run === name));
  const times = sort(new Set(batches[0].flatMap(({ summary }) => summary?.times ?? [])));
  const time = times.at(nearestFrame(times, wanted));
  const names = [
    ...new Set(
      batches.flat().flatMap(({ summary }) => (summary ? Object.keys(seriesOf(summary)) : [])),
    ),
  ];

  function rowOf({ event, error, summary }: StoredEvent): BatchEvent {
    if (!summary) return { event, error };
    const frame = time === undefined ? -1 : frameAt(summary.times, time);
    const valuesAt = (all: EventSummary['errors'], index: number): number[] | undefined =>
      all && index >= 0 ? names.map((name) => all[name]?.[index] ?? NaN) : undefined;
    const series = seriesOf(summary);
    return {
      event,
      header: summary.header,
      geometry: summary.settings.geometry,
      nf: summary.settings.nf ?? 0,
      slices: summary.lattice.nz,
      hasSpectra: hasSpectra(summary),
      firstTime: summary.times[0],
      first: valuesAt(series, 0),
      now: valuesAt(series, frame),
      errors: valuesAt(summary.errors, frame),
    };
  }
  const rows = runs.map((run, place) => ({ run, events: batches[place].map(rowOf) }));
  return { wanted, time, times, names, runs: rows };
}
