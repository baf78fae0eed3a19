import type { ExperimentSummary, RefineRound } from '@ektlab/workspace';
import type { ReactNode } from 'react';
import type { Series } from '../chart/chart-spec.js';
import { Chart } from '../chart/chart.js';
import { INK } from '../design/colors.js';
import { formatCount, formatNumber } from '../design/format.js';
import { Columns, Panel, Readings, Section } from '../design/layout.js';
import { fieldsOfConfiguration } from '../experiments/configuration.js';
import { AwaitingStage } from '../stages/stages.js';
import { ENSEMBLE_COLOR } from '../physics/comparisons.js';
import { Table, type Column } from '../table/table.js';

/** An error that was not finite is stored as null. */
const errorOf = ({ error }: RefineRound): number => error ?? NaN;

function RoundTable(props: {
  rounds: readonly RefineRound[];
  statusOf(round: RefineRound): ReactNode;
}): ReactNode {
  const { rounds, statusOf } = props;
  const columns: Column<RefineRound>[] = [
    { key: 'round', label: 'Round', numeric: true, cell: ({ round }) => round },
    { key: 'labels', label: 'Labels', numeric: true, cell: ({ labels }) => labels },
    {
      key: 'error',
      label: 'Error',
      numeric: true,
      cell: (round) => formatNumber(errorOf(round), 3),
    },
    {
      key: 'ratio',
      label: 'Over round 0',
      numeric: true,
      cell: (round) => formatNumber(errorOf(round) / errorOf(rounds[0]), 3),
    },
    { key: 'members', label: 'Members', cell: statusOf },
  ];
  return (
    <Panel title="Rounds">
      <Table
        label="Rounds"
        columns={columns}
        rows={rounds}
        keyOf={({ round }) => round}
        window={10}
      />
      <p className="note">
        Round 0 is the ensemble before any new label. The members of the round with the lowest error
        are kept.
      </p>
    </Panel>
  );
}

export function RefinementView({ experiment }: { experiment: ExperimentSummary }): ReactNode {
  const rounds = experiment.refineRounds;
  if (!rounds.length) return <AwaitingStage experiment={experiment} name="refine" />;
  const [first, last] = [rounds[0], rounds[rounds.length - 1]];
  const kept = rounds[experiment.keptRound ?? 0];
  // The ensemble is replaced only when the last round has ended.
  const isOver = experiment.stages.some(
    ({ name, state }) => name === 'refine' && state === 'complete',
  );
  const keptWord = isOver ? 'kept' : 'best so far';
  const statusOf = (round: RefineRound): ReactNode =>
    round === kept ? <b>{keptWord}</b> : isOver && round.round > kept.round ? 'discarded' : '';
  const settings = new Map(fieldsOfConfiguration(experiment.config));
  const budget = Number(settings.get('refine.labels'));
  const target = settings.get('refine.targetError');
  const picks =
    settings.get('refine.strategy') === 'random'
      ? 'random states'
      : 'the states on which the members disagree most';
  const series: Series[] = [
    {
      name: 'ensemble',
      color: ENSEMBLE_COLOR,
      style: 'joined',
      x: rounds.map(({ labels }) => labels),
      y: rounds.map(errorOf),
      labels: rounds.map(({ round }) => `Round ${round}`),
    },
    {
      name: keptWord,
      color: INK,
      style: 'rings',
      x: [kept.labels],
      y: [errorOf(kept)],
      labels: [`Round ${kept.round}`],
    },
  ];
  if (typeof target === 'number') {
    series.push({
      name: 'target',
      color: INK,
      style: 'dashed',
      x: [0, budget],
      y: [target, target],
    });
  }
  return (
    <Section title="Active learning">
      <Readings
        values={[
          ['Rounds', `${last.round} of ${settings.get('refine.rounds')}`],
          ['Labels spent', `${last.labels} of ${budget}`],
          ['Error before', formatNumber(errorOf(first), 3)],
          [isOver ? 'Error now' : 'Lowest error so far', formatNumber(errorOf(kept), 3)],
          [
            isOver ? 'Round kept' : 'Best round so far',
            `${kept.round}, with ${formatCount(kept.labels, 'label')}`,
          ],
        ]}
      />
      <Columns count={2}>
        <Chart
          id="refinement"
          title="Error against labels spent"
          height={320}
          x={{ label: 'Labels spent', integer: true, include: [budget] }}
          y={{ label: 'Relative error of the moments, held out', scale: 'log' }}
          series={series}
          note={`In each round the solver labels ${picks}, and the members train on.`}
        />
        <RoundTable rounds={rounds} statusOf={statusOf} />
      </Columns>
    </Section>
  );
}
