import type { ExperimentSummary, StageName, StageSummary } from '@ektlab/workspace';
import type { ReactNode } from 'react';
import { Badge } from '../design/badge.js';
import { formatDuration } from '../design/format.js';
import { Notice } from '../design/layout.js';
import { useViewLink } from '../url-state/url-state.js';

const STAGES: Readonly<Record<string, { view: string; purpose: string }>> = {
  generate: { view: 'data', purpose: 'The solver labels states' },
  search: { view: 'search', purpose: 'Trials compare settings' },
  ensemble: { view: 'ensemble', purpose: 'The best are trained longer' },
  refine: { view: 'refinement', purpose: 'They pick their own data' },
  validate: { view: 'validation', purpose: 'They are held against the solver' },
} satisfies Record<StageName, unknown>;

/** Whether it searches a user's own objective, and so has no data, networks or validation. */
export function isTuned({ config }: ExperimentSummary): boolean {
  return Object(config).kind !== undefined;
}

export function stageShare({ state, done, total }: StageSummary): number {
  return state === 'complete' ? 1 : total > 0 ? done / total : 0;
}

function timing(stage: StageSummary): string {
  if (stage.state === 'pending') return 'Not started';
  const spent = formatDuration(stage.seconds);
  if (stage.state === 'complete') return spent;
  const left =
    stage.secondsLeft === null ? '' : `, about ${formatDuration(stage.secondsLeft)} left`;
  return `${Math.floor(100 * stageShare(stage))}% in ${spent}${left}`;
}

export function Stages({ experiment }: { experiment: ExperimentSummary }): ReactNode {
  const { stages, state } = experiment;
  const linkTo = useViewLink();
  return (
    <>
      <ol className="stages" aria-label="Stages">
        {stages.map((stage) => (
          <li key={stage.name} className={`card stage-${stage.state}`}>
            <div>
              <a href={linkTo({ view: STAGES[stage.name]?.view })}>{stage.name}</a>
              <Badge state={stage.state} />
            </div>
            <p className="note">{STAGES[stage.name]?.purpose}</p>
            <progress aria-label={stage.name} value={stageShare(stage)} />
            <p>{timing(stage)}</p>
          </li>
        ))}
      </ol>
      {stages.map(
        (stage) =>
          stage.state === 'failed' && (
            <Notice key={stage.name} fault>
              <strong>The stage {stage.name} failed.</strong>
              <pre>{stage.error}</pre>
            </Notice>
          ),
      )}
      {state === 'stopped' && (
        <Notice>Stages are left. Run the experiment again, and it carries on from here.</Notice>
      )}
    </>
  );
}

/** Changes when a stage has finished anew. Undefined until it is complete. */
export function stageRevision(experiment: ExperimentSummary, name: StageName): string | undefined {
  const stage = experiment.stages.find((candidate) => candidate.name === name);
  return stage?.state === 'complete' ? `${experiment.createdAt} ${stage.seconds}` : undefined;
}

interface StageProps {
  readonly experiment: ExperimentSummary;
  readonly name: StageName;
}

/** Stands in for a view whose stage has left nothing to show yet. */
export function AwaitingStage({ experiment, name }: StageProps): ReactNode {
  return (
    <div className="section">
      <Notice>
        <p>
          This view fills in with the stage <strong>{name}</strong>.
        </p>
      </Notice>
      <Stages experiment={experiment} />
    </div>
  );
}
