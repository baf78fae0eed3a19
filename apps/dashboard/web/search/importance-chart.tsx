import type { ReactNode } from 'react';
import type { Importance, TrialRow } from '../../src/protocol/resources.js';
import type { Resource } from '../api/resources.js';
import { Chart } from '../chart/chart.js';
import { useObjective } from '../chart/objective.js';
import { seriesColor } from '../design/colors.js';
import { formatCount } from '../design/format.js';
import type { TrialField } from './trial-fields.js';

/** A rule of thumb for how many trials it takes to rank the parameters. */
const ENOUGH = { inAll: 20, perParameter: 10 };

export function ImportanceChart(props: {
  importance: Resource<Importance>;
  trials: readonly TrialRow[];
  fields: readonly TrialField[];
}): ReactNode {
  const { value, error } = props.importance;
  const { word } = useObjective();
  const rising = value?.toReversed() ?? [];
  const finished = props.trials.filter(({ loss }) => loss !== undefined).length;
  const parameters = props.fields.filter(({ isParameter }) => isParameter).length;
  const enough = Math.max(ENOUGH.inAll, ENOUGH.perParameter * parameters);
  const isRough = finished < enough;

  function note(): string {
    if (!value) return error?.message ?? 'Estimating…';
    const lines = rising.length ? 'Lines: one standard error.' : '';
    if (!isRough) return lines || `No parameter shows an effect on the ${word}.`;
    return `Too few trials to trust: ${finished} have a result, and ranking ${formatCount(parameters, 'parameter')} takes about ${enough}. ${lines}`;
  }

  const reach = Math.max(...rising.map(({ share, error: spread }) => share + spread));
  return (
    <Chart
      id="importance"
      title="Importance"
      height={230}
      x={{
        label: `Share of the variation in ${word}`,
        domain: [0, reach > 0 ? Math.min(1, 1.1 * reach) : 1],
      }}
      y={{ label: 'Parameter', categories: rising.map(({ parameter }) => parameter) }}
      note={note()}
      series={[
        {
          name: 'importance',
          color: seriesColor(0),
          style: 'bars',
          opacity: isRough ? 0.35 : 1,
          unlisted: true,
          x: rising.map(({ share }) => share),
          y: rising.map((_, place) => place),
          error: rising.map(({ error: spread }) => spread),
        },
      ]}
    />
  );
}
