import {
  compareExperiments,
  overviewOf,
  type ExperimentSummary,
  type ValidationReport,
  type Workspace,
} from '@ektlab/workspace';
import type { FastifyInstance } from 'fastify';
import { z } from 'zod';
import { encodeJson } from '../protocol/json.js';
import type { ComparedExperiments, Overview, TrialLog } from '../protocol/resources.js';
import { CurveReader } from '../resources/curves.js';
import { momentErrorsOf } from '../resources/moment-errors.js';
import { readSamples } from '../resources/samples.js';
import { readImportance, readTrialDetail, readTrials } from '../resources/trials.js';
import { Refusal } from './refusal.js';
import { withoutPagePath } from './token.js';

const BODY_LIMIT = 16_384;

const count = z.coerce.number().int().min(0);
const byId = z.object({ id: count });
const byPage = byId.extend({ page: count });
const byEpochs = byId.extend({ from: count.optional(), to: count.optional() });
const byIds = z.object({
  ids: z.string().regex(/^\d+(,\d+)*$/, 'Give the ids of experiments, as in 1,2.'),
});

/** Reads a part of a request, or refuses it. */
export function parse<T>(schema: z.ZodType<T>, input: unknown): T {
  const result = schema.safeParse(input);
  if (result.success) return result.data;
  const [{ path, message }] = result.error.issues;
  throw new Refusal(400, `${path.join('.') || 'request'}: ${message}`);
}

/** Adds a GET route under `api/`, whose schema reads its path's parameters and its query. */
type Get = <T>(path: string, schema: z.ZodType<T>, answer: (request: T) => unknown) => void;

export function routesOf(server: FastifyInstance): Get {
  return (path, schema, answer) =>
    server.get(`/api/${path}`, async ({ params, query }) =>
      answer(parse(schema, Object.assign({}, query, params))),
    );
}

export async function createServer(): Promise<FastifyInstance> {
  const { fastify } = await import('fastify');
  const server = fastify({
    bodyLimit: BODY_LIMIT,
    forceCloseConnections: true,
    rewriteUrl: withoutPagePath,
  });
  server.setReplySerializer(encodeJson);
  server.setErrorHandler<Error & { statusCode?: number }>(({ statusCode, message }, _, reply) =>
    reply.code(statusCode ?? 500).send({ message }),
  );
  return server;
}

function found<T>(value: T | undefined, what: string): T {
  if (value === undefined) throw new Refusal(404, `The workspace has no such ${what}.`);
  return value;
}

export function findExperiment(workspace: Workspace, id: number): ExperimentSummary {
  const record = workspace.store.experiments().find((experiment) => experiment.id === id);
  return workspace.experiment(found(record, 'experiment').name);
}

function findReport(workspace: Workspace, id: number): ValidationReport {
  const report = workspace.validation(findExperiment(workspace, id).name);
  if (report) return report;
  throw new Refusal(
    404,
    'The validation report is missing. Run the experiment again to remake it.',
  );
}

/** The routes that read a workspace. Their answers are typed in protocol/resources.ts. */
export function serveResources(server: FastifyInstance, workspace: Workspace): void {
  const { store } = workspace;
  const curves = new CurveReader(store);

  const get = routesOf(server);

  server.get('/api/overview', async (): Promise<Overview> => ({
    folder: workspace.folder,
    experiments: workspace.experiments().map((each) => ({ ...each, row: overviewOf(each) })),
  }));
  get('studies/:id/trials', byId, ({ id }) => readTrials(workspace, id));
  get('studies/:id/importance', byId, ({ id }) => readImportance(store, id));
  get('studies/:id/curves', byEpochs, ({ id, ...range }) => curves.ofStudy(id, range));
  get('trials/:id', byEpochs, ({ id, ...range }) => {
    const trial = found(store.trial(id), 'trial');
    return readTrialDetail(workspace, trial, curves.ofTrial(trial, range));
  });
  get('trials/:id/log', byId, ({ id }): TrialLog => ({
    text: store.log(found(store.trial(id), 'trial').id),
  }));
  get('experiments/:id/samples/:page', byPage, ({ id, page }) =>
    readSamples(workspace, findExperiment(workspace, id), page),
  );
  get('experiments/:id/validation', byId, ({ id }) => findReport(workspace, id));
  get('experiments/:id/errors', byId, ({ id }) => momentErrorsOf(findReport(workspace, id)));
  get('comparison', byIds, async ({ ids }): Promise<ComparedExperiments> => {
    const names = ids.split(',').map((id) => findExperiment(workspace, Number(id)).name);
    const { fieldsInEffect } = await import('@ektlab/runner');
    return compareExperiments(workspace, names, fieldsInEffect);
  });
}
