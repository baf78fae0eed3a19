import type { StoredEvent } from '@ektlab/events';
import type { EventSummary } from '@ektlab/formats';
import { sort } from 'd3-array';
import { frameAt, nearestFrame, type Batches, type BatchEvent } from '../protocol/events.js';

export function batchesOf(
  stored: readonly StoredEvent[],
  runs: readonly string[],
  wanted?: number,
): Batches {
  const batches = runs.map((name) => stored.filter(({ run }) => run === name));
  const times = sort(new Set(batches[0].flatMap(({ summary }) => summary?.times ?? [])));
  const time = times.at(nearestFrame(times, wanted));
  const names = [
    ...new Set(batches.flat().flatMap(({ summary }) => Object.keys(summary?.observables ?? {}))),
  ];

  function rowOf({ event, error, summary }: StoredEvent): BatchEvent {
    if (!summary) return { event, error };
    const frame = time === undefined ? -1 : frameAt(summary.times, time);
    const valuesAt = (series: EventSummary['errors'], index: number): number[] | undefined =>
      series && index >= 0 ? names.map((name) => series[name]?.[index] ?? NaN) : undefined;
    return {
      event,
      header: summary.header,
      geometry: summary.settings.geometry,
      nf: summary.settings.nf ?? 0,
      firstTime: summary.times[0],
      first: valuesAt(summary.observables, 0),
      now: valuesAt(summary.observables, frame),
      errors: valuesAt(summary.errors, frame),
    };
  }
  const rows = runs.map((run, place) => ({ run, events: batches[place].map(rowOf) }));
  return { wanted, time, times, names, runs: rows };
}
