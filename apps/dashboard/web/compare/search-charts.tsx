import type { ReactNode } from 'react';
import type { Series } from '../chart/chart-spec.js';
import { Chart } from '../chart/chart.js';
import { LossChart } from '../chart/loss-chart.js';
import { Objective } from '../chart/objective.js';
import { Columns, Section } from '../design/layout.js';
import {
  alikeSearches,
  useLeaders,
  type AlikeSearches,
  type Entry,
  type Search,
} from './searches.js';

function historyOf({ entry: { name, color }, improvements, trials }: Search): Series {
  // The line runs on to the latest trial.
  const continued = improvements.slice(-1).filter(({ number }) => number < trials - 1);
  const points = [...improvements, ...continued];
  const x = points.map(({ number }, at) => (at < improvements.length ? number : trials - 1));
  const labels = points.map(({ number }) => `Trial ${number}`);
  return { name, color, style: 'step', x, y: points.map(({ value }) => value), labels };
}

function Overlay({ subject, own, frame, searches }: AlikeSearches): ReactNode {
  const leaders = useLeaders(searches);
  const series = searches.map(historyOf);
  return (
    <Objective value={{ own }}>
      <Columns count={2}>
        <Chart {...frame} title={`Best so far, ${subject}`} height={300} series={series} />
        <LossChart title={`Best trials, ${subject}`} curves={leaders} />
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
