// What an experiment has been: its searches, with those that a change set apart, and its ensembles.
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { InputError } from '@ektlab/base';
import type { Json } from '@ektlab/tracking';
import { versionFolder } from '../layout.js';
import type { Verdict } from '../report.js';
import { currentVerdict } from '../stored-verdict.js';
import type { StudySummary, Workspace } from '../workspace.js';
import { differingFields, type FillDefaults } from './differences.js';

interface Past {
  /** Counts from 1, oldest first. */
  readonly number: number;
  readonly createdAt: number;
  /** The values that it was made with, of the fields that have other values now. */
  readonly differences: Readonly<Record<string, Json>>;
}

export interface PastSearch extends Past {
  /** False if it is set apart. */
  readonly current: boolean;
  /** One for each learned kernel. */
  readonly studies: readonly StudySummary[];
}

export interface EnsembleVersion extends Past {
  /** An absolute path, for `--model`. */
  readonly folder: string;
  /** Whether that folder has been deleted. */
  readonly isMissing: boolean;
  readonly members: number;
  readonly verdict: Verdict | null;
}

export function searchesOf(
  { store }: Workspace,
  experiment: { id: number; config: Json },
  fillDefaults?: FillDefaults,
): PastSearch[] {
  const all = store.studies(experiment.id).filter(({ stage }) => stage === 'search');
  return [...new Set(all.map(({ fingerprint }) => fingerprint))].map((fingerprint, index) => {
    const studies = all.filter((study) => study.fingerprint === fingerprint);
    const [{ createdAt }] = studies;
    const config = store.configAt(experiment.id, createdAt) ?? experiment.config;
    return {
      number: index + 1,
      createdAt,
      differences: differingFields([config, experiment.config], fillDefaults)[0],
      current: studies.some(({ current }) => current),
      studies: studies.map((study) => ({ ...study, ...store.tally(study.id) })),
    };
  });
}

/** The studies of the search with this number or, without one, of the current search. */
export function searchNumbered(
  workspace: Workspace,
  name: string,
  number?: number,
): readonly StudySummary[] {
  const experiment = workspace.experiment(name);
  if (number === undefined) return experiment.studies.filter(({ stage }) => stage === 'search');
  const searches = searchesOf(workspace, experiment);
  const search = searches.find((each) => each.number === number);
  if (search) return search.studies;
  const remedy = searches.length
    ? `Choose from: ${searches.map((each) => each.number).join(', ')}.`
    : 'Run it as far as the search stage.';
  throw new InputError(`The experiment "${experiment.name}" has no search ${number}. ${remedy}`);
}

export function ensembleVersions(
  { store, folder }: Workspace,
  experiment: { id: number; name: string; config: Json },
  fillDefaults: FillDefaults,
): EnsembleVersion[] {
  return store.ensembles(experiment.id).map(({ number, createdAt, config, members, verdict }) => {
    const path = join(folder, versionFolder(experiment.name, number));
    return {
      number,
      createdAt,
      differences: differingFields([config, experiment.config], fillDefaults)[0],
      folder: path,
      isMissing: !existsSync(path),
      members,
      verdict: verdict ? currentVerdict(verdict as unknown as Verdict, path) : null,
    };
  });
}
