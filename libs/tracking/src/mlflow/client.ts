import { z } from 'zod';
import { batchesOf, keyValues, type Metric, type RunData } from './batches.js';
import type { Connection } from './connection.js';
import { blocked, FORBIDDEN, hasCode, NOT_THE_API } from './fault.js';

export type RunStatus = 'RUNNING' | 'FINISHED' | 'FAILED' | 'KILLED';

/** Files and credentials go to the tracking server alone, whatever host a run names. */
const SERVED_ARTIFACTS =
  /^(?:mlflow-artifacts:(?:\/\/[^/]*)?|https?:.*?\/api\/2\.0\/mlflow-artifacts\/artifacts)\/(.*)$/;

// Protobuf's JSON leaves out empty lists, and may write numbers as strings.
const numeric = z.union([z.number(), z.string()]).transform(Number);
const tag = z.object({ key: z.string(), value: z.string().default('') });
const point = z.object({
  key: z.string(),
  value: numeric.default(0),
  step: numeric.default(0),
  timestamp: numeric,
});

const run = z
  .object({
    info: z.object({
      run_id: z.string(),
      artifact_uri: z.string().default(''),
      lifecycle_stage: z.string(),
    }),
    data: z.object({ tags: z.array(tag).default([]) }).prefault({}),
  })
  .transform(({ info, data }) => ({
    id: info.run_id,
    /** Undefined if the artifacts lie in storage that clients must reach by themselves. */
    artifactRoot: SERVED_ARTIFACTS.exec(info.artifact_uri)?.at(1),
    deleted: info.lifecycle_stage === 'deleted',
    tags: new Map(data.tags.map(({ key, value }) => [key, value])),
  }));
export type RemoteRun = z.output<typeof run>;

const experiment = z.object({
  experiment_id: z.string(),
  name: z.string(),
  lifecycle_stage: z.string(),
});

/** One field of a reply. */
function fieldOf<T>(reply: Record<string, unknown>, name: string, schema: z.ZodType<T>): T {
  const result = schema.safeParse(reply[name]);
  if (result.success) return result.data;
  throw blocked("its answer is not MLflow's; check the address");
}

/** The list `name`, from all the pages that `fetchPage` gives. */
async function fromPages<T>(
  name: string,
  item: z.ZodType<T>,
  fetchPage: (place: { page_token?: string }) => Promise<Record<string, unknown>>,
): Promise<T[]> {
  const items: T[] = [];
  for (let place = {}; ;) {
    const page = await fetchPage(place);
    items.push(...fieldOf(page, name, z.array(item).default([])));
    if (!page.next_page_token) return items;
    place = { page_token: page.next_page_token };
  }
}

async function isPermitted(request: Promise<unknown>): Promise<boolean> {
  try {
    await request;
    return true;
  } catch (error) {
    if (hasCode(error, FORBIDDEN)) return false;
    throw error;
  }
}

function artifactPath({ artifactRoot }: RemoteRun, name: string): string {
  const segments = name.split('/').map(encodeURIComponent);
  return `/api/2.0/mlflow-artifacts/artifacts/${artifactRoot}/${segments.join('/')}`;
}

/** The calls of MLflow's REST API that a delivery needs. */
export class MlflowClient {
  constructor(private readonly connection: Connection) {}

  #get(endpoint: string, query: Record<string, string>): Promise<Record<string, unknown>> {
    const search = new URLSearchParams(query);
    return this.connection.request('GET', `/api/2.0/mlflow/${endpoint}?${search}`);
  }

  #post(endpoint: string, body: object): Promise<Record<string, unknown>> {
    return this.connection.request('POST', `/api/2.0/mlflow/${endpoint}`, body);
  }

  /** Servers have told of this under two names, and before that not at all. */
  async hasWorkspaces(): Promise<boolean> {
    for (const endpoint of ['server-info', 'server-features']) {
      try {
        const reply = await this.connection.request('GET', `/api/3.0/mlflow/${endpoint}`);
        return reply.workspaces_enabled === true;
      } catch (error) {
        if (!hasCode(error, NOT_THE_API, 'ENDPOINT_NOT_FOUND')) throw error;
      }
    }
    return false;
  }

  /** By its id, or without one by its name. */
  async experiment(name: string, id?: string): Promise<z.output<typeof experiment>> {
    const reply = id
      ? await this.#get('experiments/get', { experiment_id: id })
      : await this.#get('experiments/get-by-name', { experiment_name: name });
    return fieldOf(reply, 'experiment', experiment);
  }

  async createExperiment(name: string): Promise<string> {
    return fieldOf(await this.#post('experiments/create', { name }), 'experiment_id', z.string());
  }

  /** Deleted runs too. Filters have no escapes, so the tag is a constant and its value a UUID. */
  runsTagged(experimentId: string, tag: string, uuid: string): Promise<RemoteRun[]> {
    const query = {
      experiment_ids: [experimentId],
      filter: `tags.\`${tag}\` = '${z.guid().parse(uuid)}'`,
      run_view_type: 'ALL',
      max_results: 1000,
    };
    return fromPages('runs', run, (place) => this.#post('runs/search', { ...query, ...place }));
  }

  async createRun(
    experimentId: string,
    { name, startTime }: { name: string; startTime: number },
    tags: RunData['tags'],
  ): Promise<RemoteRun> {
    const body = { experiment_id: experimentId, run_name: name, start_time: startTime };
    const reply = await this.#post('runs/create', { ...body, tags: keyValues('tags', tags) });
    return fieldOf(reply, 'run', run);
  }

  async log(runId: string, data: RunData): Promise<void> {
    for (const batch of batchesOf(data))
      await this.#post('runs/log-batch', { run_id: runId, ...batch });
  }

  history(runId: string, key: string): Promise<Metric[]> {
    const query = { run_id: runId, metric_key: key, max_results: '20000' };
    return fromPages('metrics', point, (place) =>
      this.#get('metrics/get-history', { ...query, ...place }),
    );
  }

  async setStatus(runId: string, status: RunStatus, endTime: number | null): Promise<void> {
    await this.#post('runs/update', { run_id: runId, status, end_time: endTime ?? undefined });
  }

  /** Deleting takes MLflow's MANAGE permission. These two give false for a user without it. */
  deleteRun(runId: string): Promise<boolean> {
    return isPermitted(this.#post('runs/delete', { run_id: runId }));
  }

  deleteArtifact(run: RemoteRun, name: string): Promise<boolean> {
    return isPermitted(this.connection.request('DELETE', artifactPath(run, name)));
  }

  async upload(run: RemoteRun, name: string, bytes: Buffer): Promise<void> {
    await this.connection.request('PUT', artifactPath(run, name), bytes);
  }
}
