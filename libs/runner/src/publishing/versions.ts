import { constants, existsSync } from 'node:fs';
import { copyFile, cp, rename, rm } from 'node:fs/promises';
import { basename, join } from 'node:path';
import { isDeepStrictEqual } from 'node:util';
import { hasEnsemble, loadEnsemble, type EnsembleManifest } from '@ektlab/surrogates';
import type { Json } from '@ektlab/tracking';
import { ensembleFolder, fingerprintOf, reportFile, versionFolder } from '@ektlab/workspace';
import type { RunContext } from '../run/context.js';
import { memberHashes } from '../run/members.js';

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
 * Keeps a copy of the experiment's ensemble, unless it is gone or damaged. The same members always have the
 * same number, and their copy takes their latest validation. `config` is what made them.
 */
export async function keepVersion(
  run: RunContext,
  config: object,
): Promise<{ number: number; folder: string } | undefined> {
  const { store, experimentId, experiment } = run;
  const source = join(run.folder, ensembleFolder(experiment.name));
  const hashes = await memberHashes(source).catch(() => undefined);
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
  if (!known || isNews || !hasEnsemble(target)) {
    await copyEnsemble(run, target, Boolean(verdict));
    const createdAt = known?.createdAt ?? Date.now();
    const record = {
      experimentId,
      number,
      fingerprint,
      members: hashes.length,
      verdict,
      createdAt,
    };
    store.recordEnsemble({ ...record, config: config as Json });
  }
  return { number, folder: target };
}
