import { constants, existsSync } from 'node:fs';
import { copyFile, cp, rename, rm } from 'node:fs/promises';
import { basename, join } from 'node:path';
import { isDeepStrictEqual } from 'node:util';
import { hashFile } from '@ektlab/jobs';
import { hasEnsemble, loadEnsemble, type EnsembleManifest } from '@ektlab/surrogates';
import type { Json } from '@ektlab/tracking';
import { ensembleFolder, fingerprintOf, reportFile, versionFolder } from '@ektlab/workspace';
import type { RunContext } from '../run/context.js';

/** The hashes of each member's files. Nothing if the ensemble is gone or damaged. */
async function memberHashes(folder: string): Promise<string[][] | undefined> {
  const ensemble = await loadEnsemble(folder).catch(() => undefined);
  const files = ensemble?.members.map((member) => Object.values(member).filter(Boolean));
  if (!files?.flat().every((path) => existsSync(path))) return undefined;
  return Promise.all(files.map((paths) => Promise.all(paths.map((path) => hashFile(path)))));
}

export async function manifestIn(folder: string): Promise<EnsembleManifest | undefined> {
  return (await loadEnsemble(folder).catch(() => undefined))?.manifest;
}

async function copyEnsemble(run: RunContext, target: string, withReport: boolean): Promise<void> {
  const { name } = run.experiment;
  const partial = `${target}.partial`;
  const mode = constants.COPYFILE_FICLONE;
  await cp(join(run.folder, ensembleFolder(name)), partial, { recursive: true, mode });
  const report = join(run.folder, reportFile(name));
  if (withReport && existsSync(report))
    await copyFile(report, join(partial, basename(report)), mode);
  await rm(target, { recursive: true, force: true });
  await rename(partial, target);
}

/**
 * Keeps a copy of the experiment's ensemble, and gives its number. The same members always have the
 * same number, and their copy takes their latest validation. `config` is what made them.
 */
export async function keepVersion(run: RunContext, config: object): Promise<number | undefined> {
  const { store, experimentId, experiment } = run;
  const source = join(run.folder, ensembleFolder(experiment.name));
  const hashes = await memberHashes(source);
  if (!hashes) return undefined;
  const fingerprint = fingerprintOf(hashes);
  const versions = store.ensembles(experimentId);
  const known = versions.find((version) => version.fingerprint === fingerprint);
  const number = known?.number ?? versions.length + 1;
  const target = join(run.folder, versionFolder(experiment.name, number));

  const validated = store
    .stages(experimentId)
    .find(({ name, state }) => name === 'validate' && state === 'complete');
  const { passed, outcome, checks } = Object(validated?.result);
  const verdict = validated ? { passed, ...(outcome && { outcome }), checks } : null;
  const [now, kept] = await Promise.all([source, target].map(manifestIn));
  const isNews =
    verdict && !isDeepStrictEqual([verdict, now?.calibration], [known?.verdict, kept?.calibration]);
  if (known && !isNews && hasEnsemble(target)) return number;

  await copyEnsemble(run, target, Boolean(verdict));
  store.recordEnsemble({
    ...{ experimentId, number, fingerprint, members: hashes.length, verdict },
    config: config as Json,
    createdAt: known?.createdAt ?? Date.now(),
  });
  return number;
}
