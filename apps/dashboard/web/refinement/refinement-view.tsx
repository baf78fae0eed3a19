import type { ExperimentSummary } from '@ektlab/runner';
import type { ReactNode } from 'react';
import { Chart } from '../chart/chart.js';
import { formatNumber } from '../design/format.js';
import { Readings, Section } from '../design/layout.js';
import { AwaitingStage } from '../experiments/stages.js';
import { ENSEMBLE_COLOR } from '../physics/comparisons.js';

export function RefinementView({ experiment }: { experiment: ExperimentSummary }): ReactNode {
  const rounds = experiment.refineRounds;
  if (!rounds.length) return <AwaitingStage experiment={experiment} name="refine" />;
  const [first, last] = [rounds[0], rounds[rounds.length - 1]];
  const points = {
    name: 'ensemble',
    color: ENSEMBLE_COLOR,
    x: rounds.map(({ labels }) => labels),
    y: rounds.map(({ error }) => error),
    labels: rounds.map(({ round }) => `Round ${round}`),
  };
  return (
    <Section title="Active learning">
      <Readings
        values={[
          ['Rounds', last.round],
          ['Labels spent', last.labels.toLocaleString('en')],
          ['Error before', formatNumber(first.error, 3)],
          ['Error now', formatNumber(last.error, 3)],
        ]}
      />
      <Chart
        id="refinement"
        title="Error against labels spent"
        height={340}
        x={{ label: 'Labels spent', integer: true }}
        y={{ label: 'Error on held-out evolutions', scale: 'log' }}
        series={[{ ...points, style: 'joined' }]}
        note="In each round the solver labels the states on which the ensemble is least sure, and the members train on."
      />
    </Section>
  );
}
