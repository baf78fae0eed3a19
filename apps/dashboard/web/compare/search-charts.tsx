import type { ReactNode } from 'react';
import type { TrialDetail } from '../../src/protocol/resources.js';
import { useResources } from '../api/resources.js';
import type { Series } from '../chart/chart-spec.js';
import { Chart } from '../chart/chart.js';
import { LossChart } from '../chart/loss-chart.js';
import { Objective } from '../chart/objective.js';
import { Columns, Section } from '../design/layout.js';
import type { Entry } from './entry.js';
import { alikeSearches, type AlikeSearches, type Search } from './searches.js';

function historyOf({ entry: { name, color }, improvements, trials }: Search<Entry>): Series {
  // The line runs on to the latest trial.
  const continued = improvements.slice(-1).filter(({ number }) => number < trials - 1);
  const points = [...improvements, ...continued];
  return {
    name,
    color,
    style: 'step',
    x: points.map(({ number }, at) => (at < improvements.length ? number : trials - 1)),
    y: points.map(({ value }) => value),
    labels: points.map(({ number }) => `Trial ${number}`),
  };
}

function Overlay({ subject, own, axis, searches }: AlikeSearches<Entry>): ReactNode {
  const leaders = searches.flatMap(({ entry: { name, color }, improvements }) =>
    improvements.slice(-1).map(({ trialId, number }) => ({ trialId, number, name, color })),
  );
  const details = useResources<TrialDetail>(leaders.map(({ trialId }) => `trials/${trialId}`));
  return (
    <Objective value={{ own }}>
      <Columns count={2}>
        <Chart
          id={`history.${subject}`}
          title={`Best so far, ${subject}`}
          height={300}
          x={{ label: 'Trial', integer: true }}
          y={axis}
          series={searches.map(historyOf)}
        />
        <LossChart
          title={`Best trials, ${subject}`}
          curves={leaders.map(({ name, color, number }, place) => ({
            trial: { number, state: 'complete' },
            name: `${name}, trial ${number}`,
            color,
            detail: details[place],
          }))}
        />
      </Columns>
    </Objective>
  );
}

export function SearchCharts({ entries }: { entries: readonly Entry[] }): ReactNode {
  const sets = alikeSearches(entries);
  if (!sets.length) return null;
  const families = new Set(entries.flatMap(({ family }) => family ?? []));
  const caution = families.size > 1 && (
    <span className="muted">
      Families may measure their loss differently: go by the errors below.
    </span>
  );
  return (
    <Section title="Searches" controls={caution}>
      {sets.map((alike) => (
        <Overlay key={alike.subject} {...alike} />
      ))}
    </Section>
  );
}
