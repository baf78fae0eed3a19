import type { StudyRecord } from '../store/records.js';
import type { Metric } from './batches.js';
import type { MlflowClient, RemoteRun } from './client.js';
import { STUDY_KEY, type RunContent } from './run-content.js';

const STUDY_TAG = 'ektlab.study';
const KEY_TAG = 'ektlab.key';
/** The key of a run that we are deleting, which tells it from one that the user has deleted. */
const DISCARDED = 'discarded';

function pointOf({ key, step }: Metric): string {
  return `${step} ${key}`;
}

/** MLflow's SQL stores keep an infinity as the largest finite number. */
function identityOf(metric: Metric): string {
  const value = Math.max(-Number.MAX_VALUE, Math.min(metric.value, Number.MAX_VALUE));
  return `${value} ${metric.timestamp} ${pointOf(metric)}`;
}

/**
 * One study's runs on a server. MLflow has no request that is safe to repeat: a reply may be lost
 * after a run was made, and file stores append a metric twice. So runs carry a key to be found by,
 * and a run's metrics are read before it gets more. After any fault, `load` a new one.
 */
export class RemoteStudy {
  readonly #runs = new Map<string, RemoteRun>();
  /** What the runs in progress are known to have, by run id. */
  readonly #sent = new Map<string, { points: Set<string>; lastStep?: number }>();

  constructor(
    private readonly client: MlflowClient,
    private readonly experimentId: string,
    private readonly study: StudyRecord,
  ) {}

  /**
   * Finds the study's runs and gives their ids. A request that was given up may have made its run
   * after all, beside the one that was made in its place: the one with a receipt stays.
   */
  async load(withReceipt: ReadonlySet<string>): Promise<string[]> {
    const found = await this.client.runsTagged(this.experimentId, STUDY_TAG, this.study.uuid);
    const rank = ({ id, deleted }: RemoteRun): number =>
      withReceipt.has(id) ? 0 : deleted ? 2 : 1;
    for (const run of found.sort((a, b) => rank(a) - rank(b))) {
      const key = run.tags.get(KEY_TAG);
      if (key === undefined || this.#runs.get(key)?.id === run.id) continue;
      if (key !== DISCARDED && !this.#runs.has(key)) this.#runs.set(key, run);
      else if (!run.deleted) await this.#discard(run);
    }
    return [...this.#runs.values()].map(({ id }) => id);
  }

  /** The last step that a run in progress has been sent, so that its curves are not read again. */
  lastStep(key: string): number | undefined {
    return this.#sent.get(this.#runs.get(key)?.id ?? '')?.lastStep;
  }

  /** Finds or makes the run. MLflow cannot remove a metric, so a run with a stale one is replaced. */
  async open(content: RunContent): Promise<RemoteRun> {
    const run = this.#runs.get(content.key);
    if (!run) return this.#create(content);
    if (run.deleted || (this.#sent.has(run.id) && !content.rewritten)) return run;

    const held: Metric[][] = [];
    for (const key of new Set(content.metrics.map((metric) => metric.key))) {
      held.push(await this.client.history(run.id, key));
    }
    const wanted = new Set(content.metrics.map(identityOf));
    if (content.rewritten && !held.flat().every((metric) => wanted.delete(identityOf(metric)))) {
      await this.#discard(run);
      return this.#create(content);
    }
    this.#sent.set(run.id, { points: new Set(held.flat().map(pointOf)) });
    return run;
  }

  /** Sends an open run its params and tags, and the metrics that it lacks. */
  async log(run: RemoteRun, content: RunContent): Promise<void> {
    const { points = new Set<string>(), lastStep } = this.#sent.get(run.id) ?? {};
    const metrics = content.metrics.filter((metric) => !points.has(pointOf(metric)));
    this.#sent.delete(run.id);
    await this.client.log(run.id, { ...content, metrics });
    if (content.status !== 'RUNNING') return;
    for (const metric of metrics) points.add(pointOf(metric));
    this.#sent.set(run.id, { points, lastStep: content.metrics.at(-1)?.step ?? lastStep });
  }

  async #create({ key, name, startTime }: RunContent): Promise<RemoteRun> {
    const parent = key === STUDY_KEY ? undefined : this.#runs.get(STUDY_KEY);
    const run = await this.client.createRun(
      this.experimentId,
      { name, startTime },
      {
        [STUDY_TAG]: this.study.uuid,
        [KEY_TAG]: key,
        'ektlab.stage': this.study.stage,
        'ektlab.name': this.study.name,
        'mlflow.source.name': 'ektlab',
        ...(parent && { 'mlflow.parentRunId': parent.id }),
      },
    );
    this.#runs.set(key, run);
    this.#sent.set(run.id, { points: new Set() });
    return run;
  }

  async #discard({ id }: RemoteRun): Promise<void> {
    await this.client.log(id, { params: {}, metrics: [], tags: { [KEY_TAG]: DISCARDED } });
    // For a user who may not delete it, the tag alone sets the run aside.
    await this.client.deleteRun(id);
  }
}
