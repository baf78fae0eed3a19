import './events.css';
import type { EventSummary } from '@ektlab/formats';
import { useEffect, type ReactNode } from 'react';
import type { EventListing, ListedResult } from '../../src/protocol/events.js';
import { Loaded, usePolled, useResources } from '../api/resources.js';
import { Select, Switch, type Option } from '../design/fields.js';
import { formatCount } from '../design/format.js';
import { Notice, Section } from '../design/layout.js';
import { updateUrlState, useUrlState } from '../url-state/url-state.js';
import { BatchView } from './batch-view.js';
import { EventDetails } from './event-details.js';

const FIRST_COMMAND =
  'ektlab transport --energy "200*exp(-x^2/8-y^2/18)" --size 30 --cells 80 --times 0.2,0.6,1.2 ' +
  '--collisions rta --eta-over-s 0.16 --run first';

const PARTS: readonly Option[] = [
  ['batch', 'Batch'],
  ['event', 'One event'],
];

/** One event in one run or two. A run that has nothing to show says why. */
function OneEvent({ stored }: { stored: readonly ListedResult[] }): ReactNode {
  const sound = stored.filter(({ error }) => !error);
  const resources = useResources<EventSummary>(
    sound.map(
      ({ file, modifiedAt }) =>
        `events/summary?${new URLSearchParams({ file, at: String(modifiedAt) })}`,
    ),
    '',
  );
  const runs = sound.flatMap((run, place) => {
    const summary = resources[place].value;
    return summary ? { ...run, summary } : [];
  });
  const error = resources.find((each) => each.error)?.error ?? null;
  return (
    <>
      {stored.map(
        ({ run, event, error }) =>
          error && (
            <Notice key={run} fault>
              The run {run} has no result for {event}. {error}
            </Notice>
          ),
      )}
      <Loaded resource={{ value: runs.length === sound.length ? runs : undefined, error }}>
        {() => runs.length > 0 && <EventDetails runs={runs} />}
      </Loaded>
    </>
  );
}

function EventChoice({ events, unread }: EventListing): ReactNode {
  const [wantedRun] = useUrlState('run');
  const [wantedEvent, setEvent] = useUrlState('event');
  const [versus, setVersus] = useUrlState('versus');
  const [wantedPart, setPart] = useUrlState('part');

  const names = [...new Set(events.map(({ run }) => run))];
  const fallback =
    events.find(({ event }) => event === wantedEvent) ??
    events.find(({ error }) => !error) ??
    events[0];
  const run = names.includes(wantedRun) ? wantedRun : fallback.run;
  const others = names.filter((name) => name !== run);
  const runs = others.includes(versus) ? [run, versus] : [run];
  const own = events.filter((each) => each.run === run);
  const chosen = own.find(({ event }) => event === wantedEvent) ?? own[0];
  const other = events.find((each) => each.run === runs[1] && each.event === chosen.event);
  const isBatch = own.length > 1 && (wantedPart ? wantedPart === 'batch' : !wantedEvent);

  // The URL names what is on show, which then stays when a batch adds files before it.
  useEffect(() => {
    if (!wantedRun) updateUrlState({ run });
    if (!wantedEvent && !isBatch && !unread) updateUrlState({ event: chosen.event });
  }, [wantedRun, run, wantedEvent, isBatch, unread, chosen.event]);

  function open(row: { run: string; event: string }): void {
    // So that Back returns to the batch.
    history.pushState(null, '', location.href);
    const partner = runs.find((name) => name !== row.run);
    updateUrlState({ part: 'event', run: row.run, event: row.event, versus: partner });
    scrollTo(0, 0);
  }

  const notices = [
    unread > 0 && `${formatCount(unread, 'file')} still to be read. What is shown leaves them out.`,
    wantedRun &&
      wantedRun !== run &&
      `The workspace has no run ${wantedRun}. This is the run ${run}.`,
    versus && !names.includes(versus) && `The workspace has no run ${versus} to compare with.`,
  ];
  if (!isBatch && wantedEvent && wantedEvent !== chosen.event)
    notices.push(`The run ${run} has no event ${wantedEvent}. This is its event ${chosen.event}.`);
  if (!isBatch && runs.length > 1 && !other)
    notices.push(`The run ${versus} has no event ${chosen.event} to compare with.`);
  const part = isBatch ? 'batch' : 'event';
  const batch = events.filter((each) => runs.includes(each.run));
  const controls = (
    <>
      {own.length > 1 && <Switch label="Show" value={part} options={PARTS} onChange={setPart} />}
      <Select
        label="Run"
        value={run}
        options={names}
        onChange={(next) =>
          updateUrlState({ run: next, versus: next === versus ? run : versus || undefined })
        }
      />
      {!isBatch && (
        <Select
          label="Event"
          value={chosen.event}
          options={own.map(({ event, error }) => [event, error ? `${event} (no result)` : event])}
          onChange={setEvent}
        />
      )}
      <Select
        label="Compare with"
        value={runs[1] ?? ''}
        options={[['', others.length ? 'nothing' : 'no other run'], ...others]}
        onChange={setVersus}
      />
    </>
  );
  return (
    <Section title="Events" controls={controls}>
      {notices.map((text, place) => text && <Notice key={place}>{text}</Notice>)}
      {isBatch ? (
        <BatchView runs={runs} events={batch} onOpen={open} />
      ) : (
        <OneEvent stored={other ? [chosen, other] : [chosen]} />
      )}
    </Section>
  );
}

function NoEvents({ unread }: EventListing): ReactNode {
  if (unread) return <Notice>Looking for events in {formatCount(unread, 'file')}…</Notice>;
  return (
    <Section title="No events yet">
      <Notice>
        <p>Evolve an event with a name for the run, and it will appear here:</p>
        <p>
          <code>{FIRST_COMMAND}</code>
        </p>
      </Notice>
    </Section>
  );
}

export function EventsView(): ReactNode {
  return (
    <Loaded resource={usePolled<EventListing>('events', 2)}>
      {(listing) =>
        listing.events.length ? <EventChoice {...listing} /> : <NoEvents {...listing} />
      }
    </Loaded>
  );
}
