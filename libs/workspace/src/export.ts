import { readdir, readFile, rm } from 'node:fs/promises';
import { join } from 'node:path';
import { InputError, writeAtomically } from '@ektlab/base';
import { parseOptions } from '@ektlab/base/parse';
import {
  exportOnnx,
  hasEnsemble,
  loadEnsemble,
  loadOptions,
  locateEnsemble,
} from '@ektlab/surrogates';
import { optunaJournal, trialsCsv, type StudyRecord } from '@ektlab/tracking';
import { z } from 'zod';
import { currentStates } from './liveness.js';
import { withOutputFolder } from './outputs/claim.js';
import { workspaceSchema, type Workspace } from './workspace.js';

const trialsArguments = z.object({
  workspace: workspaceSchema,
  name: z.string(),
  format: z.enum(['optuna', 'csv']),
  path: z.string(),
});

const ensembleArguments = z.object({
  workspace: workspaceSchema,
  source: z.string(),
  folder: z.string(),
});

const ensembleOptions = loadOptions.extend({ overwrite: z.boolean().default(true) });

/** Writes the trials of an experiment's search, by default its current one, as an Optuna journal or as CSV. */
export async function exportTrials(
  workspace: Workspace,
  name: string,
  format: 'optuna' | 'csv',
  path: string,
  search?: readonly StudyRecord[],
): Promise<void> {
  parseOptions('exportTrials', trialsArguments, { workspace, name, format, path });
  const { store } = workspace;
  const experiment = workspace.experiment(name);
  const studies = search ?? experiment.studies.filter(({ stage }) => stage === 'search');
  if (studies.every(({ id }) => store.trials(id).length === 0)) {
    throw new InputError(
      `The experiment "${experiment.name}" has no trials yet. Run it as far as the search stage.`,
    );
  }
  await writeAtomically(
    path,
    format === 'csv'
      ? trialsCsv(store, studies, currentStates(workspace, experiment.id))
      : optunaJournal(store, experiment.name, studies),
  );
}

function ensembleOf(workspace: Workspace, source: string): string {
  const isEnsemble = hasEnsemble(locateEnsemble(source));
  if (isEnsemble && !workspace.store.experiment(source)) return source;
  const folder = workspace.ensembleFolder(source);
  if (folder) return folder;
  throw new InputError(
    `The experiment "${source}" has no ensemble yet. Run it as far as the ensemble stage.`,
  );
}

const MEMBER_EXPORT = /^member-\d+\.onnx$/;
const OTHER_EXPORTS = ['ensemble.onnx', 'grid.json', 'README.md'];

/** An earlier export may have had more members. Its models are known by a key of their metadata. */
async function removeOtherMembers(folder: string, written: readonly string[]): Promise<void> {
  for (const entry of await readdir(folder, { withFileTypes: true })) {
    const path = join(folder, entry.name);
    if (!entry.isFile() || !MEMBER_EXPORT.test(entry.name) || written.includes(path)) continue;
    if ((await readFile(path)).includes('ektlab.grid')) await rm(path);
  }
}

/**
 * Writes an ensemble into a folder as ONNX models, and gives the files. `source` is an experiment,
 * or else the name of a pretrained ensemble or an ensemble's folder. Like the library's other
 * writers it replaces its files, unless `overwrite` is false. `lambda` and `nf` are those of `loadEnsemble`.
 */
export async function exportEnsemble(
  workspace: Workspace,
  source: string,
  folder: string,
  options: z.input<typeof ensembleOptions> = {},
): Promise<string[]> {
  parseOptions('exportEnsemble', ensembleArguments, { workspace, source, folder });
  const { overwrite, lambda, nf } = parseOptions('exportEnsemble', ensembleOptions, options);
  const ensemble = await loadEnsemble(ensembleOf(workspace, source), { lambda, nf });
  const inTheWay = (names: string[]): string[] =>
    names.filter((name) => MEMBER_EXPORT.test(name) || OTHER_EXPORTS.includes(name));
  return withOutputFolder(folder, { overwrite, inTheWay }, async () => {
    const written = await exportOnnx(ensemble, folder);
    await removeOtherMembers(folder, written);
    return written;
  });
}
