import { existsSync, readFileSync } from 'node:fs';
import { basename, join, resolve } from 'node:path';
import { InputError } from '@ektlab/base';
import { having, parseOptions } from '@ektlab/base/parse';
import { hasEnsemble } from '@ektlab/surrogates';
import {
  StoreReader,
  type ExperimentRecord,
  type Json,
  type StageRecord,
  type StudyRecord,
} from '@ektlab/tracking';
import { z } from 'zod';
import { ensembleFolder, reportFile, STORE_FILE } from './layout.js';
import { isAlive } from './liveness.js';
import { REPORT_VERSIONS, type ValidationReport, type Verdict } from './report.js';
import { keptRoundOf } from './refinement.js';
import { searchTrialOf, type SearchTrial } from './search-trial.js';
import type {
  RefineRound,
  StageName,
  StageResults,
  StoredMember,
  StoredShard,
} from './stage-results.js';
import { currentReport, currentVerdict } from './stored-verdict.js';

/** A stage's state and progress, as the dashboard shows them. */
export interface StageSummary extends Omit<
  StageRecord,
  'state' | 'fingerprint' | 'seconds' | 'earlierSeconds' | 'pace' | 'result'
> {
  readonly state: StageRecord['state'] | 'interrupted';
  /** Wall time over all runs. */
  readonly seconds: number;
  /** Estimated from its recent pace; null unless it is running and making progress. */
  readonly secondsLeft: number | null;
}

/** A study with its number of finished trials and its best loss. */
export interface StudySummary extends StudyRecord {
  readonly finished: number;
  readonly bestLoss: number | null;
}

/** An experiment's state and results, as `ektlab list` shows them. */
export interface ExperimentSummary {
  readonly id: number;
  readonly name: string;
  /** `stopped` means that stages are left: it was interrupted, or run with `--until`. */
  readonly state: 'running' | 'stopped' | 'failed' | 'complete';
  readonly config: Json;
  readonly version: string;
  readonly createdAt: number;
  readonly note: string;
  readonly stages: readonly StageSummary[];
  /** The current ones, by stage: one for each learned kernel in each stage that trains. */
  readonly studies: readonly StudySummary[];
  readonly verdict: Verdict | null;
  readonly refineRounds: readonly RefineRound[];
  /** The one of them whose members are kept, or would be if no better one followed. */
  readonly keptRound?: number;
}

function summariseStage(stage: StageRecord, alive: boolean): StageSummary {
  const { name, done, total, seconds, earlierSeconds = 0, error } = stage;
  const state = stage.state === 'running' && !alive ? 'interrupted' : stage.state;
  const pace = stage.pace ?? done / seconds;
  const secondsLeft = state === 'running' && pace > 0 ? (total - done) / pace : null;
  return { name, state, done, total, seconds: earlierSeconds + seconds, secondsLeft, error };
}

function overallState(stages: readonly StageRecord[], alive: boolean): ExperimentSummary['state'] {
  if (alive) return 'running';
  if (stages.some(({ state }) => state === 'failed')) return 'failed';
  return stages.every(({ state }) => state === 'complete') ? 'complete' : 'stopped';
}

/** A read-only view of a workspace, which follows a run as it goes. A missing folder is empty. */
export class Workspace {
  readonly folder: string;
  /** Studies, trials, epochs and artifacts. */
  readonly store: StoreReader;

  constructor(folder: string) {
    this.folder = resolve(folder);
    this.store = new StoreReader(join(this.folder, STORE_FILE));
  }

  experiments(): ExperimentSummary[] {
    return this.store.experiments().map((record) => this.#summarise(record));
  }

  /** Throws an InputError if there is none of this name. */
  experiment(name: string): ExperimentSummary {
    return this.#summarise(this.#record(name));
  }

  /** The trials of the current search, or of these studies, kernel by kernel. */
  searchTrials(
    name: string,
    studies: readonly StudyRecord[] = this.experiment(name).studies,
  ): SearchTrial[] {
    return studies
      .filter(({ stage }) => stage === 'search')
      .flatMap((study) => this.store.trials(study.id).map((trial) => searchTrialOf(study, trial)));
  }

  /** Empty until `generate` is complete. Their paths are relative to `folder`. */
  shards(name: string): readonly StoredShard[] {
    return this.#result(this.#record(name), 'generate')?.shards ?? [];
  }

  /** The folder for `loadEnsemble` and `--model`, once the `ensemble` stage is complete. */
  ensembleFolder(name: string): string | undefined {
    const record = this.#record(name);
    return this.#result(record, 'ensemble') && join(this.folder, ensembleFolder(record.name));
  }

  /** Those of the last complete stage that leaves an ensemble. */
  members(name: string): readonly StoredMember[] {
    const record = this.#record(name);
    const refined = this.#result(record, 'refine')?.members;
    return refined ?? this.#result(record, 'ensemble')?.members ?? [];
  }

  validation(name: string): ValidationReport | undefined {
    const record = this.#record(name);
    const path = join(this.folder, reportFile(record.name));
    if (!this.#result(record, 'validate') || !existsSync(path)) return undefined;
    let report: ValidationReport;
    try {
      report = JSON.parse(readFileSync(path, 'utf8'));
    } catch (cause) {
      throw new Error(`The report ${path} is damaged. Run the experiment again to remake it.`, {
        cause,
      });
    }
    if (report.version > REPORT_VERSIONS.withQuarks) {
      throw new InputError(
        `The report ${path} has format version ${report.version}. Upgrade ektlab.`,
      );
    }
    return currentReport(report, join(this.folder, ensembleFolder(record.name)));
  }

  close(): void {
    this.store.close();
  }

  #record(name: string): ExperimentRecord {
    // People also name an experiment by the file that they ran, whose accents may be decomposed.
    const stem = basename(name).replace(/\.ya?ml$/i, '');
    const record = [name, stem, stem.normalize('NFC')]
      .map((spelling) => this.store.experiment(spelling))
      .find(Boolean);
    if (record) return record;
    const names = this.store.experiments().map((experiment) => experiment.name);
    const remedy = names.length
      ? `Choose from: ${names.join(', ')}.`
      : 'Run one first, or give --workspace.';
    throw new InputError(`The workspace ${this.folder} has no experiment "${name}". ${remedy}`);
  }

  /** The stages as the next run will find them: without the ensemble's folder, its stage is to do. */
  #stages(record: ExperimentRecord): StageRecord[] {
    const stages = this.store.stages(record.id);
    const from = stages.findIndex(({ name, state }) => name === 'ensemble' && state === 'complete');
    if (from < 0 || hasEnsemble(join(this.folder, ensembleFolder(record.name)))) return stages;
    return stages.map((stage, at) => (at < from ? stage : { ...stage, state: 'pending' }));
  }

  /** A stage's result, if it is complete; `refine` has one while it runs, too. */
  #result<Name extends StageName>(
    record: ExperimentRecord,
    name: Name,
  ): StageResults[Name] | undefined {
    const stage = this.#stages(record).find((candidate) => candidate.name === name);
    // What a pending stage has is of an earlier ensemble.
    const isCurrent = name === 'refine' ? stage?.state !== 'pending' : stage?.state === 'complete';
    if (!stage?.result || !isCurrent) return undefined;
    return stage.result as unknown as StageResults[Name];
  }

  #summarise(record: ExperimentRecord): ExperimentSummary {
    const { id, name, config, version, createdAt, note } = record;
    const alive = isAlive(this.folder, record);
    const stages = this.#stages(record);
    const placeOf = (study: StudyRecord): number =>
      stages.findIndex((stage) => stage.name === study.stage);
    const studies = this.store
      .studies(record.id)
      .filter(({ current }) => current)
      .sort((a, b) => placeOf(a) - placeOf(b));
    const refineRounds = this.#result(record, 'refine')?.rounds ?? [];
    const validated = this.#result(record, 'validate');
    return {
      id,
      name,
      config,
      version,
      createdAt,
      note,
      state: overallState(stages, alive),
      stages: stages.map((stage) => summariseStage(stage, alive)),
      studies: studies.map((study) => ({ ...study, ...this.store.tally(study.id) })),
      verdict: validated
        ? currentVerdict(validated, join(this.folder, ensembleFolder(name)))
        : null,
      refineRounds,
      ...(refineRounds.length > 0 && { keptRound: keptRoundOf(refineRounds).round }),
    };
  }
}

/** For the functions that take an opened workspace. */
export const workspaceSchema = having<Workspace>('store', 'what openWorkspace(folder) returns');

const openArguments = z.object({ folder: z.string() });

/** A read-only view of a workspace, which follows a run as it goes. A missing folder is empty. */
export function openWorkspace(folder: string): Workspace {
  parseOptions('openWorkspace', openArguments, { folder });
  return new Workspace(folder);
}
