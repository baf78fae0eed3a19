import { useMemo, type ReactNode } from 'react';
import { frameAt, isSame, type EventFrames, type OpenRun } from '../../src/protocol/events.js';
import { isSliced, placeOfPlane, reaches, type Cut } from '../../src/protocol/planes.js';
import { Fetched } from '../api/resources.js';
import { Subject } from '../chart/subject.js';
import { Switch } from '../design/fields.js';
import { Notice, Section } from '../design/layout.js';
import { useUrlState } from '../url-state/url-state.js';
import {
  CoordinateSlider,
  factOf,
  NearestNotice,
  placeCoordinate,
  placeQuantity,
  useWanted,
  valueText,
  type Coordinate,
} from './coordinates.js';
import { EventMapGrid, type RunMaps } from './event-maps.js';
import { unpackMaps } from './map-fields.js';
import { Pending } from './pending.js';

const KINSHIP_NOTES = {
  'other event': 'start from different events that only share a name',
  'other slice': 'do not start alike on this slice',
  'other grid': 'have different grids, and may be of different events',
};

interface MapsProps {
  readonly runs: readonly OpenRun[];
  readonly time: number;
  readonly cut: Cut;
}

function describe({ run, summary }: OpenRun, cut: Cut): Omit<RunMaps, 'maps'> {
  const { lattice, settings } = summary;
  const place = isSliced(summary) ? placeOfPlane(lattice, cut) : undefined;
  return {
    run,
    facts: {
      run,
      flavours: settings.nf,
      ...factOf(placeQuantity(cut.axis, settings.geometry), place),
    },
    upward: placeQuantity(cut.axis === 'z' ? 'y' : 'z', settings.geometry),
  };
}

/** What the reader must know of a run whose maps are not at the slider's place. */
function placeNote({ run, summary }: OpenRun, cut: Cut): string | undefined {
  const { lattice, settings } = summary;
  const text = (at: number): string => valueText(placeQuantity(cut.axis, settings.geometry), at);
  if (!isSliced(summary)) {
    const consequence =
      cut.axis === 'z' ? 'its maps are the same on every slice' : 'it has no map in this plane';
    return `The run ${run} does not vary along the beam, so ${consequence}.`;
  }
  if (!reaches(lattice, cut)) return `The run ${run} does not reach ${text(cut.at)}.`;
  const place = placeOfPlane(lattice, cut);
  return isSame(place, cut.at) ? undefined : `The maps of the run ${run} are at ${text(place)}.`;
}

function Maps({ frames, runs, time, cut }: MapsProps & { frames: EventFrames }): ReactNode {
  const maps = useMemo(() => frames.runs.map((run) => unpackMaps(run.maps)), [frames]);
  const due = runs.filter(
    ({ summary }) => frameAt(summary.times, time) >= 0 && reaches(summary.lattice, cut),
  );
  const stamp = (
    at: number,
    { axis, at: place }: Cut,
    files: EventFrames['runs'] | OpenRun[],
  ): string =>
    JSON.stringify([at, axis, place, files.map(({ file, modifiedAt }) => [file, modifiedAt])]);
  const isCurrent = stamp(frames.time, frames.cut, frames.runs) === stamp(time, cut, due);
  const { kinship = 'same' } = frames;
  const shown = maps.map((own, place) => ({
    ...describe(due.at(place) ?? runs[0], frames.cut),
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

/** `lead` is the first run on slices, whose places are those of the slider. */
export function MapsSection(props: {
  runs: readonly OpenRun[];
  lead?: OpenRun;
  times: Coordinate;
}): ReactNode {
  const { runs, lead, times } = props;
  const [plane, setPlane] = useUrlState('plane', 'xy');
  const axis = lead && plane === 'xz' ? 'y' : 'z';
  const places = lead && placeCoordinate(lead.summary, axis);
  const time = times.nearest(useWanted(times.key)[0]);
  const [wanted] = useWanted(places?.key ?? 'eta');
  const cut: Cut = { axis, at: places?.nearest(wanted) ?? 0 };
  const query = new URLSearchParams([
    ['time', String(time)],
    ...(places ? [[axis === 'z' ? 'eta' : 'y', String(cut.at)]] : []),
    ...runs.flatMap(({ file, modifiedAt }) => [
      ['file', file],
      ['at', String(modifiedAt)],
    ]),
  ]);
  const planes = [
    ['xy', 'x-y'],
    ['xz', `x-${placeQuantity('z', lead?.summary.settings.geometry).symbol}`],
  ] as const;
  const controls = (
    <>
      {places && (
        <>
          <Switch
            label="Axes"
            value={axis === 'z' ? 'xy' : 'xz'}
            options={planes}
            onChange={setPlane}
          />
          <CoordinateSlider of={places} />
        </>
      )}
      <CoordinateSlider of={times} />
    </>
  );
  const notes = places ? runs.flatMap((run) => placeNote(run, cut) ?? []) : [];
  return (
    <Section title="Maps" controls={controls}>
      {lead && places && axis === 'y' && <NearestNotice run={lead.run} of={places} />}
      {notes.map((note) => (
        <Notice key={note}>{note}</Notice>
      ))}
      <Subject of={{ ...factOf(times, time), ...(places && factOf(places, cut.at)) }}>
        <Fetched<EventFrames> path={`events/maps?${query}`} revision="" inSeries>
          {(frames) => <Maps frames={frames} runs={runs} time={time} cut={cut} />}
        </Fetched>
      </Subject>
    </Section>
  );
}
