import { readFile } from 'node:fs/promises';
import type { JobFile } from '@ektlab/jobs';
import { familyNamed, type Score } from '@ektlab/surrogates';
import { revisionsOf, type StoredShard } from '@ektlab/workspace';
import { sum } from 'd3-array';
import { errorOf, GIVEN_UP, type MemberOutcome, type Observed } from '../../evolutions/compare.js';
import { observeMemberJob } from '../../evolutions/job.js';
import { observeStarts } from '../../evolutions/observe-starts.js';
import { heldOutStarts } from '../../evolutions/starts.js';
import type { RunContext } from '../../run/context.js';
import type { Progress } from '../../run/stage.js';
import { jobFiles } from '../../run/stored-files.js';
import type { Experiment } from '../../schema/experiment.js';
import { EVOLUTIONS } from '../../schema/search.js';
import type { Training } from '../../training/run-training.js';
import { heldOutFiles, scoreJob } from '../../training/score.js';

type Measure = NonNullable<Training['measure']>;

/** What stands in for an evolution's figures where a network cannot evolve a state alone. */
const FOR_ONE_STEP: Readonly<Record<string, string>> = {
  evolutionError: 'loss',
  evolutionSeconds: 'inferenceSeconds',
  cellSeconds: 'inferenceSeconds',
};

/** An elastic network evolves with the exact inelastic kernel. An inelastic one would need the solver. */
export function objectivesOf({ search }: Experiment, kernel = 'elastic'): string[] {
  const { objective = 'loss', secondObjective } = search;
  const wanted = secondObjective ? [objective, secondObjective] : [objective];
  return kernel === 'elastic' ? wanted : wanted.map((name) => FOR_ONE_STEP[name] ?? name);
}

export function needsEvolutions(objectives: readonly string[]): boolean {
  return objectives.some((name) => name in FOR_ONE_STEP);
}

/** Whether the trials are measured on the validation split of a family's own data. */
export function isScored(experiment: Experiment): boolean {
  const { ownData } = familyNamed(experiment.model.family);
  return ownData !== undefined && needsEvolutions(objectivesOf(experiment));
}

/** All that the evolutions of a search depend on beside its data, if it has any. */
export function evolutionsOf(experiment: Experiment): object | undefined {
  if (!needsEvolutions(objectivesOf(experiment))) return undefined;
  if (isScored(experiment))
    return { heldOut: experiment.search.evolutions, revisions: revisionsOf(scoreJob.dependsOn) };
  const { times, events } = experiment.validation;
  const revisions = revisionsOf(observeMemberJob.dependsOn);
  return { states: experiment.search.evolutions ?? EVOLUTIONS, times, events, revisions };
}

/** Where a network breaks down, the solver's time is what an evolution costs. */
function secondsOf({ solver, members: [outcome] }: Observed): number {
  return 'moments' in outcome ? outcome.seconds : solver.seconds;
}

/** Evolves the search's own held-out states with the solver, and gives what measures a trial on them. */
async function prepareEvolutions(run: RunContext, progress: Progress): Promise<Measure> {
  const { search, model } = run.experiment;
  const starts = heldOutStarts(run.experiment, 'search', search.evolutions ?? EVOLUTIONS);
  const references = await observeStarts(run, starts, [], {
    inFull: false,
    onProgress: (fraction) =>
      progress(0, search.trials, `the solver's evolutions: ${Math.floor(100 * fraction)}%`),
  });

  async function evolve(
    { start }: Observed,
    elastic: JobFile,
    options: Parameters<Measure>[1],
  ): Promise<MemberOutcome> {
    const input = { stem: 'evolution', start, curves: false, engine: model.engine };
    const job = { kind: observeMemberJob.name, input, files: { elastic } };
    const { files } = await run.executor.run(job, options);
    return JSON.parse(await readFile(files['evolution.json'].path, 'utf8'));
  }

  return async (elastic, options) => {
    const observed: Observed[] = [];
    for (const reference of references) {
      const isBroken = observed.some(({ members }) => 'failure' in members[0]);
      const outcome = isBroken ? GIVEN_UP : await evolve(reference, elastic, options);
      observed.push({ ...reference, members: [outcome] });
    }
    return {
      evolutionError: errorOf(observed, model.family),
      evolutionSeconds: sum(observed, secondsOf) / observed.length,
    };
  };
}

/** What measures a trial's whole evolutions. A family with data of its own has solved some already. */
export async function prepareMeasure(
  run: RunContext,
  shards: readonly StoredShard[],
  progress: Progress,
): Promise<Measure> {
  if (!isScored(run.experiment)) return prepareEvolutions(run, progress);
  const input = { evolutions: run.experiment.search.evolutions };
  const heldOut = jobFiles(run.folder, heldOutFiles(shards));
  return async (elastic, options) => {
    const job = { kind: scoreJob.name, input, files: { elastic, ...heldOut } };
    return (await run.executor.run<Score>(job, options)).value;
  };
}
