import type { ReactNode } from 'react';
import { frameAt, hasSpectra, type OpenRun } from '../../src/protocol/events.js';
import { isSliced, placeOfPlane, reaches } from '../../src/protocol/planes.js';
import { Subject } from '../chart/subject.js';
import { formatNumber } from '../design/format.js';
import { Columns, Notice, Panel, Readings } from '../design/layout.js';
import { fieldsOfConfiguration } from '../experiments/configuration.js';
import {
  NearestNotice,
  placeCoordinate,
  placeQuantity,
  timeCoordinate,
  timeQuantity,
  useWanted,
  valueText,
} from './coordinates.js';
import { LaboratorySection, ObservablesSection, ProfilesSection } from './event-charts.js';
import { MapsSection } from './maps-section.js';
import { energyUnit } from './observable-names.js';
import { onSlice } from './slice-values.js';
import { SpectraSections } from './spectra-sections.js';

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

/** `slice` is there if some run on show has slices, and `withQuarks` says that one has quarks. */
function Headline(
  props: OpenRun & { time: number; slice?: number; withQuarks: boolean },
): ReactNode {
  const { run, summary, time, slice, withQuarks } = props;
  const { times, lattice, settings, observables } = summary;
  const frame = frameAt(times, time);
  if (frame < 0) {
    return (
      <Notice>
        The run {run} has no map at {valueText(timeQuantity([settings.geometry]), time)}. Its times
        are {times.join(', ')}.
      </Notice>
    );
  }
  const cut = { axis: 'z', at: slice ?? 0 } as const;
  const along = placeQuantity('z', settings.geometry);
  if (!reaches(lattice, cut)) {
    return (
      <Notice>
        The run {run} has no slice at {valueText(along, cut.at)}.
      </Notice>
    );
  }
  const place = isSliced(summary) ? valueText(along, placeOfPlane(lattice, cut)) : 'uniform';
  const { energy, meanFlow, quarkShare, beyondHydro, outsideValidity } = observables;
  const share = (values?: readonly number[]): string =>
    `${(100 * (values?.[frame] ?? 0)).toFixed(1)}%`;
  return (
    <Readings
      values={{
        Run: run,
        Collisions: settings.collisions,
        ...(withQuarks && { Flavours: settings.nf ?? 0 }),
        ...(slice !== undefined && { Slice: place }),
        Energy: `${formatNumber(energy?.[frame])} ${energyUnit(settings.geometry)}`,
        'Mean flow': formatNumber(meanFlow?.[frame], 3),
        ...(withQuarks && { 'Energy in quarks': share(quarkShare) }),
        ...(beyondHydro && { 'Energy beyond hydrodynamics': share(beyondHydro) }),
        ...(outsideValidity && { 'Energy outside validity': share(outsideValidity) }),
      }}
    />
  );
}

/** One run of an event, or two side by side. The first one's times and slices are those of the sliders. */
export function EventDetails({ runs }: { runs: readonly OpenRun[] }): ReactNode {
  const geometries = runs.map(({ summary }) => summary.settings.geometry);
  const times = timeCoordinate(runs[0].summary.times, geometries);
  const time = times.nearest(useWanted(times.key)[0]);
  const lead = runs.find(({ summary }) => isSliced(summary));
  const slices = lead && placeCoordinate(lead.summary, 'z');
  const [wantedSlice] = useWanted('eta');
  const slice = slices?.nearest(wantedSlice);
  const atSlice = runs.map((run) => ({ ...run, summary: onSlice(run.summary, slice ?? 0) }));
  const flavours = runs.map(({ summary }) => summary.settings.nf ?? 0);
  const withQuarks = flavours.some(Boolean);
  const subject = {
    run: runs.map(({ run }) => run).join(', '),
    event: runs[0].event,
    flavours: withQuarks ? flavours.join(', ') : undefined,
  };
  return (
    <Subject of={subject}>
      <NearestNotice run={runs[0].run} of={times} />
      {lead && slices && <NearestNotice run={lead.run} of={slices} />}
      {atSlice.map((run) => (
        <Headline key={run.file} {...run} time={time} slice={slice} withQuarks={withQuarks} />
      ))}
      <MapsSection runs={runs} lead={lead} times={times} />
      {lead && slices && <ProfilesSection runs={runs} lead={lead} slices={slices} times={times} />}
      <ObservablesSection runs={atSlice} slices={slices} />
      <LaboratorySection runs={runs} />
      {runs.some(({ summary }) => hasSpectra(summary)) && (
        <SpectraSections
          order={{ runs: runs.map(({ run, event }) => ({ run, events: [event] })) }}
          revision={runs.map(({ modifiedAt }) => modifiedAt).join()}
          times={times}
          time={time}
        />
      )}
      <Columns count={2}>
        {runs.map((run) => (
          <Origin key={run.file} {...run} />
        ))}
      </Columns>
    </Subject>
  );
}
