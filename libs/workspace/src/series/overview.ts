import type { Outcome } from '@ektlab/surrogates';
import type { Verdict } from '../report.js';
import type { ExperimentSummary } from '../workspace.js';

/** An experiment in one row. What it does not have, or has not measured yet, is null. */
export interface ExperimentOverview {
  readonly name: string;
  readonly state: ExperimentSummary['state'];
  /** The first stage that is not complete. */
  readonly stage: string | null;
  readonly note: string;
  /** A range is written as in 2–20. */
  readonly lambda: number | string | null;
  /** The flavours of quarks. */
  readonly nf: number | null;
  /** As in 64 or 32x25x25, and its number of nodes. */
  readonly grid: string | null;
  readonly nodes: number | null;
  readonly family: string | null;
  /** Finished trials of the current search. */
  readonly trials: number;
  /** What the trials are ranked by, and its best value for each learned kernel. */
  readonly objective: string | null;
  readonly bestLoss: Readonly<Record<string, number | null>>;
  /** `failed` if a check failed. Null also for an outcome that is no pass and has no such check. */
  readonly verdict: 'passed' | 'failed' | null;
  readonly outcome: Outcome | null;
  /** The verdict's figures, such as `momentError` and `speedUp`, by their thresholds' keys. */
  readonly figures: Readonly<Record<string, number | null>>;
}

function passOrFail({ passed, checks }: Verdict): ExperimentOverview['verdict'] {
  if (passed) return 'passed';
  return checks.some((check) => check.passed === false) ? 'failed' : null;
}

/** It reads nothing but the summary, so it suits a list of many experiments. */
export function overviewOf(experiment: ExperimentSummary): ExperimentOverview {
  const { name, state, note, stages, studies, verdict } = experiment;
  const { physics, grid, model } = Object(experiment.config);
  const shape = grid?.shape === undefined ? null : String(grid.shape);
  const searches = studies.filter(({ stage }) => stage === 'search');
  return {
    name,
    state,
    stage: stages.find((stage) => stage.state !== 'complete')?.name ?? null,
    note,
    lambda: Array.isArray(physics?.lambda) ? physics.lambda.join('–') : (physics?.lambda ?? null),
    nf: physics ? (physics.nf ?? 0) : null,
    grid: shape,
    nodes: shape?.split('x').reduce((product, nodes) => product * Number(nodes), 1) ?? null,
    family: model?.family ?? null,
    trials: searches.reduce((sum, { finished }) => sum + finished, 0),
    objective: searches.at(0)?.objectives[0] ?? null,
    bestLoss: Object.fromEntries(searches.map((study) => [study.name, study.bestLoss])),
    verdict: verdict && passOrFail(verdict),
    outcome: verdict?.outcome ?? null,
    figures: Object.fromEntries((verdict?.checks ?? []).map((check) => [check.name, check.value])),
  };
}
