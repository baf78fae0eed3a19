import type { ExperimentSummary, StudySummary } from '@ektlab/workspace';
import type { ReactNode } from 'react';
import type { Curve, TrialDetail, TrialRow, Trials } from '../../src/protocol/resources.js';
import { Loaded, useResource, useResources } from '../api/resources.js';
import type { Axis, Series } from '../chart/chart-spec.js';
import { Chart } from '../chart/chart.js';
import { Subject } from '../chart/subject.js';
import { GREY, seriesColor } from '../design/colors.js';
import { Input } from '../design/fields.js';
import { Columns, Section } from '../design/layout.js';
import { stateLabel } from '../design/states.js';
import { isTuned } from '../stages/kind.js';
import { AwaitingStage } from '../stages/stages.js';
import { useChosenTrials, type ChosenTrials } from '../search/chosen-trials.js';
import { Objective, useObjective } from '../chart/objective.js';
import { studyKey } from '../search/study-names.js';
import { bestTrial, ranked } from '../search/trial-fields.js';
import { usePages } from '../table/pages.js';
import { useUrlSelect } from '../url-state/url-select.js';
import { useUrlState, useViewLink } from '../url-state/url-state.js';
import { EPOCH_AXIS, LossChart, pointAt, type TrialCurve } from '../chart/loss-chart.js';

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

function AllTrials(props: {
  study: StudySummary;
  trials: readonly TrialRow[];
  chosen: ChosenTrials;
  window: EpochWindow;
}): ReactNode {
  const { study, trials, chosen } = props;
  const { query, axis } = props.window;
  const linkTo = useViewLink();
  const { own, axis: y } = useObjective();
  const { value: curves = [], error } = useResource<Curve[]>(`studies/${study.id}/curves${query}`);
  const drawn = curves.flatMap((curve) => {
    const trial = trials.findLast(({ id }) => id === curve.trialId);
    if (!trial) return [];
    const look = {
      name: `trial ${trial.number}`,
      color: STATE_COLORS[trial.state],
      unlisted: true,
    };
    const series: Series[] = [{ ...look, style: 'thin', x: curve.epoch, y: curve.validationLoss }];
    if (trial.state === 'pruned') {
      series.push({
        ...look,
        name: `${look.name}, stopped early`,
        style: 'crosses',
        ...pointAt(curve, curve.lastEpoch),
      });
    }
    return series.map((one) => ({ trial, series: one }));
  });
  const states = Object.entries(STATE_COLORS).filter(([state]) =>
    drawn.some(({ trial }) => trial.state === state),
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
      series={drawn.map(({ series }) => series)}
      legend={states.map(([name, color]) => ({
        name: stateLabel(name),
        color,
        style: name === 'pruned' ? 'crosses' : 'thin',
      }))}
      note={error?.message ?? notes.filter(Boolean).join(' ')}
      controls={
        isPart && <a href={linkTo({ view: 'search', study: studyKey(study) })}>Pick others</a>
      }
      onPick={({ series }) => chosen.toggle(drawn[series].trial)}
    />
  );
}

function StudyCurves(props: {
  study: StudySummary;
  trials: readonly TrialRow[];
  window: EpochWindow;
}): ReactNode {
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
        <AllTrials study={study} trials={trials} chosen={chosen} window={window} />
      </Columns>
      {!own && (
        <Columns count={3}>
          <Chart
            id="optimiser"
            title={`Optimiser’s loss, ${study.name}`}
            height={170}
            x={window.axis}
            y={{ label: 'Mean over the batches', scale: 'log' }}
            series={schedule('trainLoss')}
          />
          <Chart
            id="sparsity"
            title={`Sparsity, ${study.name}`}
            height={170}
            x={window.axis}
            y={{ label: 'Share of zero weights', include: [0, 1] }}
            series={schedule('sparsity')}
          />
          <Chart
            id="rate"
            title={`Learning rate, ${study.name}`}
            height={170}
            x={window.axis}
            y={{ label: 'Learning rate', scale: 'log' }}
            series={schedule('learningRate')}
          />
        </Columns>
      )}
    </>
  );
}

function StudyLoader({ study, window }: { study: StudySummary; window: EpochWindow }): ReactNode {
  const resource = useResource<Trials>(`studies/${study.id}/trials`);
  return (
    <Loaded resource={resource}>
      {({ trials, own }) => (
        <Objective value={{ own }}>
          <StudyCurves study={study} trials={trials} window={window} />
        </Objective>
      )}
    </Loaded>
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
            <StudyLoader key={study.id} study={study} window={window} />
          ))}
      </Subject>
    </Section>
  );
}
