import type { ExperimentSummary, StudySummary } from '@ektlab/workspace';
import type { ReactNode } from 'react';
import {
  ranked,
  type Curve,
  type TrialDetail,
  type TrialRow,
  type Trials,
} from '../../src/protocol/resources.js';
import { Fetched, useResource, useResources } from '../api/resources.js';
import type { Axis, Series } from '../chart/chart-spec.js';
import { Chart } from '../chart/chart.js';
import { EPOCH_AXIS, LossChart, stopMark, type TrialCurve } from '../chart/loss-chart.js';
import { Objective, useObjective } from '../chart/objective.js';
import { Subject } from '../chart/subject.js';
import { GREY, seriesColor } from '../design/colors.js';
import { Input } from '../design/fields.js';
import { sentences, stateLabel } from '../design/format.js';
import { Columns, Section } from '../design/layout.js';
import { studyKey, useChosenTrials } from '../search/chosen-trials.js';
import { bestTrial } from '../search/trial-fields.js';
import { AwaitingStage, isTuned } from '../stages/stages.js';
import { usePages } from '../table/pages.js';
import { useUrlSelect, useUrlState, useViewLink } from '../url-state/url-state.js';

/** The epochs to show, as a query for the server and as an axis. */
interface EpochWindow {
  readonly query: string;
  readonly axis: Axis;
}

const STATE_COLORS = {
  complete: seriesColor(0),
  pruned: GREY,
  running: seriesColor(2),
  interrupted: seriesColor(3),
  failed: seriesColor(1),
};

/** The best and the worst as in the paper, then those that were picked, then those still running. */
function featured(trials: readonly TrialRow[], picked: readonly TrialRow[]): [TrialRow, string][] {
  const roles = new Map<TrialRow, string>();
  const add = (trial: TrialRow | undefined, role: string): void => {
    if (trial && !roles.has(trial)) roles.set(trial, `trial ${trial.number}${role}`);
  };
  add(bestTrial(trials), ' (best)');
  // A trial that was stopped early has too few epochs to compare, so it only stands in.
  const complete = ranked(trials).filter(({ state }) => state === 'complete');
  if (complete.length > 1) add(complete.at(-1), ' (worst complete)');
  else add(ranked(trials).at(-1), ' (worst)');
  for (const trial of picked) add(trial, '');
  for (const trial of trials) if (trial.state === 'running') add(trial, ' (running)');
  if (!roles.size) add(trials.at(-1), ` (${trials.at(-1)?.state})`);
  return [...roles];
}

interface StudyProps {
  readonly study: StudySummary;
  readonly trials: readonly TrialRow[];
  readonly window: EpochWindow;
}

function AllTrials({ study, trials, window: { query, axis } }: StudyProps): ReactNode {
  const linkTo = useViewLink();
  const { toggle } = useChosenTrials(study, trials);
  const { own, axis: y } = useObjective();
  const path = `studies/${study.id}/curves${query}`;
  const { value: curves = [], error } = useResource<Curve[]>({ path });
  const series = curves.flatMap((curve): Series[] => {
    const trial = trials.findLast(({ id }) => id === curve.trialId);
    if (!trial) return [];
    const name = `trial ${trial.number}`;
    const common = {
      color: STATE_COLORS[trial.state],
      unlisted: true,
      onPick: () => toggle(trial),
    };
    const line: Series = {
      ...common,
      name,
      style: 'thin',
      x: curve.epoch,
      y: curve.validationLoss,
    };
    return trial.state === 'pruned'
      ? [line, { ...common, ...stopMark(trial, curve, name) }]
      : [line];
  });
  const states = Object.entries(STATE_COLORS).filter(([, color]) =>
    series.some((one) => one.color === color),
  );
  const isPart = curves.length > 0 && curves.length < trials.length;
  const isThinned = curves.some(({ count, epoch }) => count > epoch.length);
  const notes = [
    isPart && `These are the latest ${curves.length} of ${trials.length} trials.`,
    isThinned && 'Long curves are thinned, keeping the spikes.',
    'Click a curve to add its trial to the other charts, and again to take it away.',
  ];
  return (
    <Chart
      id="loss"
      title={`${isPart ? `Latest ${curves.length}` : 'All'} trials, ${study.name}`}
      height={300}
      x={own ? { ...axis, label: 'Step' } : axis}
      y={y}
      series={series}
      legend={states.map(([name, color]) => ({
        name: stateLabel(name),
        color,
        style: name === 'pruned' ? 'crosses' : 'thin',
      }))}
      note={error?.message ?? sentences(...notes)}
      controls={
        isPart && <a href={linkTo({ view: 'search', study: studyKey(study) })}>Pick others</a>
      }
    />
  );
}

/** What else is recorded in each epoch. */
const SCHEDULES = [
  ['optimiser', 'Optimiser’s loss', 'trainLoss', { label: 'Mean over the batches', scale: 'log' }],
  ['sparsity', 'Sparsity', 'sparsity', { label: 'Share of zero weights', include: [0, 1] }],
  ['rate', 'Learning rate', 'learningRate', { label: 'Learning rate', scale: 'log' }],
] as const;

function StudyCurves(props: StudyProps): ReactNode {
  const { study, trials, window } = props;
  const { own } = useObjective();
  const chosen = useChosenTrials(study, trials);
  const { shown, pager } = usePages(
    `page.${studyKey(study)}`,
    featured(trials, chosen.trials),
    'best, worst, picked and running trials',
  );
  const details = useResources<TrialDetail>(shown.map(([{ id }]) => `trials/${id}${window.query}`));
  const curves = shown.map(([trial, name], place): TrialCurve => ({
    trial,
    name,
    color: seriesColor(place),
    detail: details[place],
  }));
  const schedule = (column: 'trainLoss' | 'sparsity' | 'learningRate'): Series[] =>
    curves.flatMap(({ name, color, detail: { value } }) =>
      value ? { name, color, style: 'line', x: value.curve.epoch, y: value.curve[column] } : [],
    );
  return (
    <>
      {pager}
      <Columns count={2}>
        <LossChart
          title={`Best and worst trials, ${study.name}`}
          curves={curves}
          axis={window.axis}
        />
        <AllTrials {...props} />
      </Columns>
      {!own && (
        <Columns count={3}>
          {SCHEDULES.map(([id, title, column, y]) => (
            <Chart
              key={id}
              id={id}
              title={`${title}, ${study.name}`}
              height={170}
              x={window.axis}
              y={y}
              series={schedule(column)}
            />
          ))}
        </Columns>
      )}
    </>
  );
}

function parseWindow(text: string): EpochWindow {
  const [, from, to] =
    /^\s*(\d{1,12})\s*(?:-|–|to|\.\.|:|\s)\s*(\d{1,12})\s*$/.exec(text)?.map(Number) ?? [];
  if (!(from < to)) return { query: '', axis: EPOCH_AXIS };
  return { query: `?from=${from}&to=${to}`, axis: { ...EPOCH_AXIS, domain: [from, to] } };
}

export function LossCurvesView({ experiment }: { experiment: ExperimentSummary }): ReactNode {
  const stages = [...new Set(experiment.studies.map(({ stage }) => stage))];
  const [stage, stageSelect] = useUrlSelect('stage', 'Stage', stages);
  const [epochs, setEpochs] = useUrlState('epochs');
  if (!stages.length) return <AwaitingStage experiment={experiment} name="search" />;
  const window = parseWindow(epochs);
  const range = isTuned(experiment) ? 'steps' : 'epochs';
  const controls = (
    <>
      {stageSelect}
      <Input
        label={isTuned(experiment) ? 'Steps' : 'Epochs'}
        size={14}
        placeholder="all, or 10-50"
        aria-invalid={!/^(all)?$/.test(epochs) && !window.query}
        value={epochs}
        onChange={setEpochs}
      />
    </>
  );
  return (
    <Section title={isTuned(experiment) ? 'Reports' : 'Loss curves'} controls={controls}>
      <Subject of={{ stage, [range]: window.axis.domain?.join(' to ') }}>
        {experiment.studies
          .filter((study) => study.stage === stage)
          .map((study) => (
            <Fetched<Trials> key={study.id} path={`studies/${study.id}/trials`}>
              {({ trials, own }) => (
                <Objective value={{ own }}>
                  <StudyCurves study={study} trials={trials} window={window} />
                </Objective>
              )}
            </Fetched>
          ))}
      </Subject>
    </Section>
  );
}
