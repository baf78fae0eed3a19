import { sep } from 'node:path';
import { overviewOf, type Workspace } from '@ektlab/workspace';
import { range } from 'd3-array';
import { encodeJson } from '../protocol/json.js';
import {
  ranked,
  REPORT_SAMPLE_PAGES,
  type Overview,
  type Snapshot,
  type TrialRow,
} from '../protocol/resources.js';
import { readTrials } from '../resources/trials.js';
import { createServer, serveResources } from '../server/api.js';

/** Of each study, the report holds the curves of this many best, worst and unfinished trials. */
const MOST_CURVES = { best: 200, worst: 25, other: 25 };

function trialsWithCurves(trials: readonly TrialRow[]): Set<TrialRow> {
  const order = ranked(trials);
  return new Set([
    ...order.slice(0, MOST_CURVES.best),
    ...order.slice(-MOST_CURVES.worst),
    ...trials.filter(({ loss }) => loss === undefined).slice(-MOST_CURVES.other),
  ]);
}

/** Asks the API for all that the views of one experiment need. */
export async function takeSnapshot(workspace: Workspace, name: string): Promise<Snapshot> {
  const experiment = workspace.experiment(name);
  const paths = [
    `experiments/${experiment.id}/validation`,
    ...range(REPORT_SAMPLE_PAGES).map((page) => `experiments/${experiment.id}/samples/${page}`),
    ...experiment.studies.flatMap(({ id }) => [
      ...['trials', 'importance', 'curves'].map((resource) => `studies/${id}/${resource}`),
      ...[...trialsWithCurves(readTrials(workspace, id).trials)].map(
        (trial) => `trials/${trial.id}`,
      ),
    ]),
  ];
  // Messages name files, and where the workspace lies is no business of the report's readers.
  const folder = JSON.stringify(workspace.folder + sep).slice(1, -1);
  const overview: Overview = { experiments: [{ ...experiment, row: overviewOf(experiment) }] };
  const answers = { overview: { ok: true, text: encodeJson(overview).replaceAll(folder, '') } };

  const server = await createServer();
  serveResources(server, workspace);
  try {
    for (const path of paths) {
      const { statusCode, body } = await server.inject(`/api/${path}`);
      Object.assign(answers, {
        [path]: { ok: statusCode === 200, text: body.replaceAll(folder, '') },
      });
    }
  } finally {
    await server.close();
  }
  return { createdAt: Date.now(), answers };
}
