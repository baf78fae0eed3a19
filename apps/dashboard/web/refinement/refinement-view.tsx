import type { RefineRound } from '@ektlab/workspace';
import type { ReactNode } from 'react';
import type { ListedExperiment } from '../../src/protocol/resources.js';
import type { Points, Series } from '../chart/chart-spec.js';
import { Chart } from '../chart/chart.js';
import { INK } from '../design/colors.js';
import { formatCount, formatNumber, sentences } from '../design/format.js';
import { Columns, Panel, Readings, Section } from '../design/layout.js';
import { fieldsOfConfiguration } from '../experiments/configuration.js';
import { ENSEMBLE_COLOR, QUARK_ERROR_NOTE } from '../physics/comparisons.js';
import { AwaitingStage } from '../stages/stages.js';
import { Table, type Column } from '../table/table.js';

/** An error that was not finite is stored as null. */
const errorOf = ({ error }: RefineRound): number => error ?? NaN;

const NOTE =
  'Round 0 is the ensemble before any new label. The members of the round with the lowest error are kept.';

function pointsOf(rounds: readonly RefineRound[]): Points & Pick<Series, 'labels'> {
  const labels = rounds.map(({ round }) => `Round ${round}`);
  return { x: rounds.map((round) => round.labels), y: rounds.map(errorOf), labels };
}

export function RefinementView({ experiment }: { experiment: ListedExperiment }): ReactNode {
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
  const isScored = rounds.some(({ inTolerances }) => inTolerances);
  const series: Series[] = [
    { name: 'ensemble', color: ENSEMBLE_COLOR, style: 'joined', ...pointsOf(rounds) },
    { name: keptWord, color: INK, style: 'rings', ...pointsOf([kept]) },
  ];
  if (typeof target === 'number')
    series.push({
      name: 'target',
      color: INK,
      style: 'dashed',
      x: [0, budget],
      y: [target, target],
    });
  const errorText = (round: RefineRound, unit = 1): string =>
    formatNumber(errorOf(round) / unit, 3);
  const columns: Column<RefineRound>[] = [
    { label: 'Round', numeric: true, value: ({ round }) => round },
    { label: 'Labels', numeric: true, value: ({ labels }) => labels },
    { label: 'Error', numeric: true, cell: errorText },
    { label: 'Over round 0', numeric: true, cell: (round) => errorText(round, errorOf(first)) },
    { label: 'Members', cell: statusOf },
  ];
  const keptText = `${kept.round}, with ${formatCount(kept.labels, 'label')}`;
  return (
    <Section title="Active learning">
      <Readings
        values={{
          Rounds: `${last.round} of ${settings.get('refine.rounds')}`,
          'Labels spent': `${last.labels} of ${budget}`,
          'Error before': errorText(first),
          [isOver ? 'Error now' : 'Lowest error so far']: errorText(kept),
          [isOver ? 'Round kept' : 'Best round so far']: keptText,
        }}
      />
      <Columns count={2}>
        <Chart
          id="refinement"
          title="Error against labels spent"
          height={320}
          x={{ label: 'Labels spent', integer: true, include: [budget] }}
          y={{
            label: isScored
              ? 'Held-out error, in tolerances'
              : 'Relative error of the moments, held out',
            scale: 'log',
          }}
          series={series}
          note={sentences(
            `In each round the solver labels ${picks}, and the members train on.`,
            Boolean(experiment.row.nf) && !isScored && QUARK_ERROR_NOTE,
          )}
        />
        <Panel title="Rounds" note={NOTE}>
          <Table label="Rounds" columns={columns} rows={rounds} window={10} />
        </Panel>
      </Columns>
    </Section>
  );
}
