import { dirname, join } from 'node:path';
import { makeFolder } from '@ektlab/base';
import { tryLock, type Lock } from '../store/lock.js';
import type { Outbox, Subject } from '../store/outbox.js';
import type { ExperimentRecord, StudyRecord } from '../store/records.js';
import type { Store } from '../store/store.js';
import { MlflowClient, type RemoteRun } from './client.js';
import { Connection } from './connection.js';
import { storedDestination, type MlflowDestination } from './destination.js';
import { MlflowFault } from './fault.js';
import { describeExperiment, explainForbidden, openExperiment } from './remote-experiment.js';
import { RemoteStudy } from './remote-study.js';
import {
  studyContent,
  studyRevision,
  trialContent,
  trialKey,
  type RunFile,
  type Source,
} from './run-content.js';
import { FileFault, Uploads } from './uploads.js';

export interface DeliveryOptions extends MlflowDestination {
  readonly store: Store;
  readonly experiment: ExperimentRecord;
  /** Hears, once each, of what cannot be sent now or later. */
  readonly onNotice: (message: string) => void;
}

/** Empties one experiment's outbox into one server. */
export class Delivery implements Source {
  readonly connection: Connection;
  readonly store: Store;
  readonly experiment: ExperimentRecord;
  /** How many times a run has been brought up to date. */
  delivered = 0;
  readonly #client: MlflowClient;
  readonly #uploads: Uploads;
  readonly #outbox: Outbox;
  readonly #remotes = new Map<number, RemoteStudy>();
  readonly #notices = new Set<string>();
  #experimentId: string | undefined;
  #lock: Lock | undefined;

  constructor(
    private readonly options: DeliveryOptions,
    public alive: boolean,
  ) {
    ({ store: this.store, experiment: this.experiment } = options);
    this.#outbox = this.store.openOutbox(this.experiment.id, storedDestination(options));
    this.connection = new Connection(options.server, (message) => this.#notify(message));
    this.#client = new MlflowClient(this.connection);
    this.#uploads = new Uploads(this.#client, dirname(this.store.path));
  }

  /** Takes the outbox until `close`, unless another process has it: two would make runs twice. */
  claim(): boolean {
    if (this.#lock) return true;
    const folder = join(dirname(this.store.path), 'locks');
    makeFolder(folder);
    this.#lock = tryLock(join(folder, `outbox-${this.#outbox.id}.lock`));
    return this.#lock !== undefined;
  }

  /** How many runs the server lacks, in whole or in part. */
  backlog(): number {
    return this.#studies().reduce((sum, study) => sum + this.#waiting(study).length, 0);
  }

  /** Compares the receipts with the server, which may have lost runs or made one twice. */
  async audit(): Promise<void> {
    this.#remotes.clear();
    try {
      this.#experimentId = await openExperiment(this.#client, this.options);
      for (const study of this.#studies()) await this.#remoteOf(study);
    } catch (error) {
      throw this.#doubt(error);
    }
  }

  /** Sends what is waiting now. A run that is refused holds up no other, but its fault is thrown. */
  async send(onDelivered?: () => void): Promise<void> {
    let refusal: MlflowFault | undefined;
    for (const study of this.#studies()) {
      for (const waiting of this.#waiting(study)) {
        try {
          await this.#deliver(study, waiting);
          this.delivered++;
          onDelivered?.();
        } catch (error) {
          // Without its parent, a child would be made as an orphan.
          const isOrphaning = !this.#outbox.receipt(study.id, 0);
          const isOfOneRun =
            error instanceof MlflowFault &&
            (error.kind === 'refused' || error instanceof FileFault);
          if (!isOfOneRun || isOrphaning) throw this.#doubt(error);
          refusal ??= error;
        }
      }
    }
    if (refusal) throw this.#doubt(refusal);
  }

  close(): void {
    this.connection.close();
    this.#lock?.release();
  }

  /** After a fault, nothing is known of the server until it has been asked again. */
  #doubt(error: unknown): unknown {
    this.#remotes.clear();
    this.#experimentId = undefined;
    return explainForbidden(error, this.options);
  }

  #studies(): StudyRecord[] {
    return this.store.studies(this.experiment.id);
  }

  /** The parent comes first, since its children name it. */
  #waiting(study: StudyRecord): Subject[] {
    const revision = studyRevision(this, study);
    const trials = this.#outbox.waitingTrials(study.id, this.alive);
    if (this.#outbox.receipt(study.id, 0)?.revision === revision) return trials;
    return [{ studyId: study.id, trialId: 0, revision }, ...trials];
  }

  async #remoteOf(study: StudyRecord): Promise<RemoteStudy> {
    const known = this.#remotes.get(study.id);
    if (known) return known;
    this.#experimentId ??= await openExperiment(this.#client, this.options);
    const remote = new RemoteStudy(this.#client, this.#experimentId, study);
    this.#outbox.keepOnly(study.id, await remote.load(new Set(this.#outbox.runIds(study.id))));
    this.#remotes.set(study.id, remote);
    return remote;
  }

  async #deliver(study: StudyRecord, subject: Subject): Promise<void> {
    const remote = await this.#remoteOf(study);
    const trial = this.store.trial(subject.trialId);
    const content = trial
      ? trialContent(this, study, trial, remote.lastStep(trialKey(trial)))
      : studyContent(this, study);

    const run = await remote.open(content);
    const earlier = this.#outbox.receipt(study.id, subject.trialId);
    const sent = new Map(Object.entries(earlier?.runId === run.id ? earlier.files : {}));
    const record = (revision: string | null = null): void =>
      this.#outbox.record(subject, { runId: run.id, revision, files: Object.fromEntries(sent) });
    record();
    // A run that the user has deleted stays so.
    if (!run.deleted) {
      await remote.log(run, content);
      await this.#client.setStatus(run.id, content.status, content.endTime);
      await this.#sendFiles(study, run, content.files, sent, record);
    }
    record(subject.revision);
  }

  /** `sent` has the hash of each file that the run holds, and `record` is called as that changes. */
  async #sendFiles(
    study: StudyRecord,
    run: RemoteRun,
    files: readonly RunFile[],
    sent: Map<string, string>,
    record: () => void,
  ): Promise<void> {
    if (files.length > 0 && run.artifactRoot === undefined) {
      return this.#notify(
        `MLflow at ${this.connection.server.address} takes no artifacts for its ${describeExperiment(this.options)}, so the models stay ` +
          'in the workspace. Start it with --serve-artifacts, and set MLFLOW_EXPERIMENT_NAME to a new name.',
      );
    }
    const unsent = files.filter(({ name, hash }) => sent.get(name) !== hash);
    const fault = await this.#uploads.send(run, unsent, ({ name, hash }) => {
      sent.set(name, hash);
      record();
    });
    // The files of a superseded study have been overwritten by those of its successor.
    if (!study.current) return;
    for (const name of sent.keys()) {
      if (files.some((file) => file.name === name)) continue;
      if (!(await this.#client.deleteArtifact(run, name))) {
        this.#notify(`MLflow keeps the outdated artifact ${name}, which this user may not delete.`);
      }
      sent.delete(name);
      record();
    }
    if (fault) throw fault;
  }

  #notify(message: string): void {
    if (!this.#notices.has(message)) this.options.onNotice(message);
    this.#notices.add(message);
  }
}
