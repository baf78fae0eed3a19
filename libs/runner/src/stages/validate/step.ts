import { join } from 'node:path';
import { rounded, writeAtomically } from '@ektlab/base';
import { loadModel } from '@ektlab/surrogates';
import {
  keptShardsOf,
  partsOfFamily,
  reportFile,
  revisionsOf,
  type OwnFile,
  type ValidationReport,
} from '@ektlab/workspace';
import { observeMemberJob, observeSolverJob, viscosityJob } from '../../evolutions/job.js';
import type { RunContext } from '../../run/context.js';
import { networkPath } from '../../run/members.js';
import type { Stage } from '../../run/stage.js';
import { readOwnFile } from '../../run/stored-files.js';
import { cardOf } from './card.js';
import { fitBarsJob, modelEventJob, relaxEventJob, solveEventJob } from './event-job.js';
import { judge } from './judge.js';
import { judgingStarts } from './starts.js';

/** Nine digits resolve every error that is reported, at half the size. */
async function writeReport(run: RunContext, report: ValidationReport): Promise<OwnFile> {
  const path = join(run.folder, reportFile(run.experiment.name));
  const cases = JSON.stringify(report.cases, (_, value) =>
    typeof value === 'number' ? rounded(value, 9) : value,
  );
  await writeAtomically(path, JSON.stringify({ ...report, cases: JSON.parse(cases) }));
  return readOwnFile(run, path);
}

/** Compares the ensemble with the solver, and gives the verdict. */
export const validateStage: Stage<'validate'> = {
  name: 'validate',
  jobs: [
    observeSolverJob,
    observeMemberJob,
    viscosityJob,
    solveEventJob,
    relaxEventJob,
    modelEventJob,
    fitBarsJob,
  ],
  // A range that holds too few states is refused before any training.
  check: (experiment) => experiment.validation.range && judgingStarts(experiment),
  async step(run, { generate, ensemble, refine }) {
    const { validation, model } = run.experiment;
    const { members } = refine ?? ensemble;
    const revisions = revisionsOf(['verdicts', ...partsOfFamily(model.family)]);
    return {
      inputs: { members, validation, revisions },
      // The other jobs of events are in the fingerprints that workspaces hold, with or without events.
      idleJobs: validation.transportEvents ? [] : [modelEventJob, fitBarsJob],
      async work(progress) {
        const { report, calibration, cells } = await judge(run, members, generate.shards, progress);
        const shards = [...generate.shards, ...(refine ? keptShardsOf(refine) : [])];
        const first = await loadModel(networkPath(run, members[0].elastic));
        const card = cardOf(run.experiment, shards, report, { ...first, cells });
        const notes = { calibration, cells, card, limits: validation.range };
        const { passed, outcome, checks } = report;
        return { passed, outcome, checks, members, notes, files: [await writeReport(run, report)] };
      },
    };
  },
};
