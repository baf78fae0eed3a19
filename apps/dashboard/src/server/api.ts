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
import { createCurveReader } from '../resources/curves.js';
import { momentErrorsOf } from '../resources/moment-errors.js';
import { readSamples } from '../resources/samples.js';
import { readImportance, readTrialDetail, readTrials } from '../resources/trials.js';
import { Refusal } from './refusal.js';
import { withoutPagePath } from './token.js';

const BODY_LIMIT = 16_384;

const count = z.coerce.number().int().min(0);
const addressSchema = z.object({ id: count, page: count.default(0) });
const idsSchema = z.object({
  ids: z.string().regex(/^\d+(,\d+)*$/, 'Give the ids of experiments, as in 1,2.'),
});
const rangeSchema = z.object({ from: count.optional(), to: count.optional() });

/** Reads a part of a request, or refuses it. */
export function parse<T>(schema: z.ZodType<T>, input: unknown): T {
  const result = schema.safeParse(input);
  if (result.success) return result.data;
  const [{ path, message }] = result.error.issues;
  throw new Refusal(400, `${path.join('.') || 'request'}: ${message}`);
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
  const curves = createCurveReader(store);

  const get = (
    path: string,
    answer: (address: z.infer<typeof addressSchema>, query: unknown) => unknown,
  ): void => {
    server.get(`/api/${path}`, async ({ params, query }) =>
      answer(parse(addressSchema, params), query),
    );
  };

  server.get('/api/overview', async (): Promise<Overview> => ({
    folder: workspace.folder,
    experiments: workspace.experiments().map((each) => ({ ...each, row: overviewOf(each) })),
  }));
  get('studies/:id/trials', ({ id }) => readTrials(workspace, id));
  get('studies/:id/importance', ({ id }) => readImportance(store, id));
  get('studies/:id/curves', ({ id }, query) => curves.ofStudy(id, parse(rangeSchema, query)));
  get('trials/:id', ({ id }, query) => {
    const trial = found(store.trial(id), 'trial');
    return readTrialDetail(workspace, trial, curves.ofTrial(trial, parse(rangeSchema, query)));
  });
  get('trials/:id/log', ({ id }): TrialLog => ({
    text: store.log(found(store.trial(id), 'trial').id),
  }));
  get('experiments/:id/samples/:page', ({ id, page }) =>
    readSamples(workspace, findExperiment(workspace, id), page),
  );
  get('experiments/:id/validation', ({ id }) => findReport(workspace, id));
  get('experiments/:id/errors', ({ id }) => momentErrorsOf(findReport(workspace, id)));
  server.get('/api/comparison', async ({ query }): Promise<ComparedExperiments> => {
    const ids = parse(idsSchema, query).ids.split(',');
    const { fieldsInEffect } = await import('@ektlab/runner');
    return compareExperiments(
      workspace,
      ids.map((id) => findExperiment(workspace, Number(id)).name),
      fieldsInEffect,
    );
  });
}
