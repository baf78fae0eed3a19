import { useMemo, type ReactNode } from 'react';
import {
  frameAt,
  nearestFrame,
  type EventFrames,
  type OpenRun,
} from '../../src/protocol/events.js';
import { Fetched } from '../api/resources.js';
import { Subject } from '../chart/subject.js';
import { formatNumber } from '../design/format.js';
import { Columns, Notice, Panel, Readings, Section } from '../design/layout.js';
import { fieldsOfConfiguration } from '../experiments/configuration.js';
import { EventMapGrid } from './event-maps.js';
import {
  NearestTimeNotice,
  TimeSlider,
  timeSymbol,
  timeText,
  useWantedTime,
} from './event-time.js';
import { unpackMaps } from './map-fields.js';
import { ObservableCharts } from './observable-charts.js';
import { energyUnit } from './observable-names.js';
import { Pending } from './pending.js';

const KINSHIP_NOTES = {
  'other event': 'start from different events that only share a name',
  'other grid': 'have different grids, and may be of different events',
};

function listed(fields: object): string {
  return fieldsOfConfiguration(fields)
    .map(([key, value]) => `${key}: ${String(value)}`)
    .join(' · ');
}

function Origin({ run, summary }: OpenRun): ReactNode {
  const { origin, header, settings, resolution, warnings } = summary;
  return (
    <Panel title={`Run ${run}`}>
      <p>{origin}</p>
      {header && <p>{listed(header)}</p>}
      <p className="note">{listed({ ...settings, resolution: resolution ?? {} })}</p>
      {warnings.map((warning) => (
        <Notice key={warning}>{warning}</Notice>
      ))}
    </Panel>
  );
}

/** `withQuarks` says that some run on show has quarks. */
function Headline(props: OpenRun & { time: number; withQuarks: boolean }): ReactNode {
  const { run, summary, time, withQuarks } = props;
  const { times, settings, observables } = summary;
  const frame = frameAt(times, time);
  if (frame < 0) {
    return (
      <Notice>
        The run {run} has no map at {timeText(timeSymbol([settings.geometry]), time)}. Its times are{' '}
        {times.join(', ')}.
      </Notice>
    );
  }
  const { energy, meanFlow, quarkShare, beyondHydro, outsideValidity } = observables;
  const share = (values?: readonly number[]): string =>
    `${(100 * (values?.[frame] ?? 0)).toFixed(1)}%`;
  return (
    <Readings
      values={{
        Run: run,
        Collisions: settings.collisions,
        ...(withQuarks && { Flavours: settings.nf ?? 0 }),
        Energy: `${formatNumber(energy?.[frame])} ${energyUnit(settings.geometry)}`,
        'Mean flow': formatNumber(meanFlow?.[frame], 3),
        ...(withQuarks && { 'Energy in quarks': share(quarkShare) }),
        ...(beyondHydro && { 'Energy beyond hydrodynamics': share(beyondHydro) }),
        ...(outsideValidity && { 'Energy outside validity': share(outsideValidity) }),
      }}
    />
  );
}

function Maps(props: { frames: EventFrames; runs: readonly OpenRun[]; time: number }): ReactNode {
  const { frames, runs, time } = props;
  const maps = useMemo(() => frames.runs.map((run) => unpackMaps(run.maps)), [frames]);
  const due = runs.filter(({ summary }) => frameAt(summary.times, time) >= 0);
  const stamps = (files: readonly { file: string; modifiedAt: number }[]): string =>
    JSON.stringify(files.map(({ file, modifiedAt }) => [file, modifiedAt]));
  const isCurrent = frames.time === time && stamps(frames.runs) === stamps(due);
  const { kinship = 'same' } = frames;
  const shown = maps.map((own, place) => ({
    run: due.at(place)?.run ?? '',
    flavours: due.at(place)?.summary.settings.nf,
    maps: own,
  }));
  const lacking = due.filter(
    ({ summary }, place) => summary.settings.collisions !== 'none' && !maps.at(place)?.outside,
  );
  return (
    <Pending isCurrent={isCurrent}>
      {kinship !== 'same' && runs.length > 1 && (
        <Notice>
          The runs {runs[0].run} and {runs[1].run} {KINSHIP_NOTES[kinship]}, so there is no map of
          their difference.
        </Notice>
      )}
      <EventMapGrid runs={shown} isOneEvent={kinship === 'same'} />
      {lacking.map(({ run }) => (
        <p key={run} className="note">
          The run {run} did not store which cells lay outside the range of its collisions.
        </p>
      ))}
    </Pending>
  );
}

/** One run of an event, or two side by side. The first one's times are those of the slider. */
export function EventDetails({ runs }: { runs: readonly OpenRun[] }): ReactNode {
  const { times } = runs[0].summary;
  const [wanted] = useWantedTime();
  const time = times[nearestFrame(times, wanted)];
  const symbol = timeSymbol(runs.map(({ summary }) => summary.settings.geometry));
  const query = new URLSearchParams([
    ['time', String(time)],
    ...runs.flatMap(({ file, modifiedAt }) => [
      ['file', file],
      ['at', String(modifiedAt)],
    ]),
  ]);
  const flavours = runs.map(({ summary }) => summary.settings.nf ?? 0);
  const withQuarks = flavours.some(Boolean);
  const subject = {
    run: runs.map(({ run }) => run).join(', '),
    event: runs[0].event,
    flavours: withQuarks ? flavours.join(', ') : undefined,
  };
  return (
    <Subject of={subject}>
      <NearestTimeNotice run={runs[0].run} times={times} symbol={symbol} />
      {runs.map((run) => (
        <Headline key={run.file} {...run} time={time} withQuarks={withQuarks} />
      ))}
      <Section title="Maps" controls={<TimeSlider times={times} symbol={symbol} />}>
        <Subject of={{ [`${symbol} (fm)`]: time }}>
          <Fetched<EventFrames> path={`events/maps?${query}`} revision="" inSeries>
            {(frames) => <Maps frames={frames} runs={runs} time={time} />}
          </Fetched>
        </Subject>
      </Section>
      <Section title="Observables">
        <ObservableCharts runs={runs} />
      </Section>
      <Columns count={2}>
        {runs.map((run) => (
          <Origin key={run.file} {...run} />
        ))}
      </Columns>
    </Subject>
  );
}
