// What `ektlab transport` prints of its events: tables, or JSON.
import { rounded } from '@ektlab/base';
import type { FailedEvent, FinishedEvent, TransportOutcome } from '@ektlab/events';
import { nearestSlice, roundedPlace, slicePlaces } from '@ektlab/transport';
import { printSpectra } from './event-spectra.js';
import { printJson, printTable } from './print.js';

type Series = FinishedEvent['observables'];

/** What the table of a batch shows of each event, at the last time, if the events have it. */
const BATCH_COLUMNS = [
  'energy',
  'eccentricity2',
  'v2',
  'v3',
  'meanFlow',
  'plOverPt',
  'quarkShare',
  'beyondHydro',
  'outsideValidity',
];

/** What the table of one event shows of each slice. */
const SLICE_COLUMNS = [
  'energy',
  'dEtdEta',
  'plOverPt',
  'v1x',
  'v2',
  'flowDecorrelation2',
  'eccentricityDecorrelation2',
  'quarkShare',
  'beyondHydro',
];
/** A slice with less than this share of the fullest one's energy gets no row. */
const EMPTY_SLICE = 1e-4;

function printTimes(times: readonly number[], series: Series): void {
  const rows = Object.entries(series).map(([name, values]) => [name, ...values]);
  printTable(['time (fm)', ...times.map(String)], rows);
}

function printLast(
  times: readonly number[],
  events: { name: string; series: Series }[],
  wanted: string[],
): void {
  const columns = wanted.filter((key) => events.some(({ series }) => key in series));
  printTable(
    [`at ${times.at(-1)} fm`, ...columns],
    events.map(({ name, series }) => [name, ...columns.map((key) => series[key]?.at(-1))]),
  );
}

function placesOf({ lattice }: FinishedEvent): number[] {
  return slicePlaces(lattice).map(roundedPlace);
}

function printProfiles(times: readonly number[], event: FinishedEvent): void {
  const { profiles } = event;
  if (!profiles) return;
  const last = times.length - 1;
  const columns = SLICE_COLUMNS.filter((key) => key in profiles);
  const least = EMPTY_SLICE * Math.max(...profiles.energy[last]);
  const rows = placesOf(event)
    .map((place, slice) => [place, ...columns.map((key) => rounded(profiles[key][last][slice], 4))])
    .filter((_, slice) => profiles.energy[last][slice] >= least);
  console.log(`\nThe slices at ${times[last]} fm. --json has every observable and time.`);
  printTable(['eta', ...columns], rows);
}

function printTables({ times, events }: TransportOutcome): void {
  const finished = events.filter((event) => 'observables' in event);
  const [alone] = events.length === 1 ? finished : [];
  if (finished.some(({ profiles }) => profiles)) {
    const place = alone && placesOf(alone)[nearestSlice(alone.lattice)];
    console.log(alone ? `The slice at eta = ${rounded(place, 6)}` : 'The slice nearest to eta = 0');
  }
  const parts = [
    ['observables', undefined, BATCH_COLUMNS],
    ['errors', 'Error bars (±)', BATCH_COLUMNS],
    ['laboratory', 'The whole event in the laboratory, in GeV. Its momentum is P_z.', undefined],
  ] as const;
  for (const [part, title, columns] of parts) {
    const shown = finished.flatMap((event) => {
      const series = event[part];
      return series ? [{ name: event.name, series }] : [];
    });
    if (shown.length === 0) continue;
    if (title) console.log(`\n${title}`);
    if (alone) printTimes(times, shown[0].series);
    else printLast(times, shown, columns ?? Object.keys(shown[0].series));
    if (alone?.resolution.latticeFrom && !title)
      console.log('At 0 fm, centralTtt is given times τ, in GeV/fm².');
  }
  if (alone) printProfiles(times, alone);
  printSpectra(times, finished, !alone);
}

function jsonOf(event: FinishedEvent | FailedEvent): object {
  if ('error' in event) return { name: event.name, error: event.error.message };
  const { name, header, resolution, observables, errors, mismatch } = event;
  const { profileErrors, laboratory, musicInput, photons, dileptons } = event;
  const profiles = event.profiles && { eta: placesOf(event), ...event.profiles };
  const onSlices = { profiles, profileErrors, laboratory, musicInput };
  return {
    name,
    header,
    resolution,
    observables,
    errors,
    mismatch,
    ...onSlices,
    photons,
    dileptons,
  };
}

export function printOutcome(outcome: TransportOutcome, asJson?: boolean): void {
  const { times, seconds, events, out } = outcome;
  if (asJson) printJson({ times, seconds, events: events.map(jsonOf), out });
  else printTables(outcome);
}
