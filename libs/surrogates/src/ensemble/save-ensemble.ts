import { readdir, rm } from 'node:fs/promises';
import { join } from 'node:path';
import { InputError, makeFolder, writeAtomically } from '@ektlab/base';
import { nonzeroCount } from '@ektlab/networks';
import { assertSamePhysics } from '../family/physics-check.js';
import { ATTACHMENT_FILE, saveAttachments } from '../member/attachment-file.js';
import { readMember, type MemberFiles } from '../member/member.js';
import { saveModel } from '../member/model-file.js';
import { narrowed, type RangeLimits } from '../state/range-limits.js';
import { commonRange } from '../state/training-range.js';
import { renderCard } from './card.js';
import { CARD_FILE, MANIFEST_FILE } from './folder.js';
import {
  MANIFEST_VERSION,
  readManifest,
  type EnsembleManifest,
  type MemberEntry,
} from './manifest.js';

/** What validation adds to an ensemble: its calibration and its card. */
type EnsembleNotes = Pick<EnsembleManifest, 'calibration' | 'card'>;

/** What `saveEnsemble` makes a folder of. */
export interface EnsembleContents extends EnsembleNotes {
  readonly name: string;
  readonly members: readonly MemberFiles[];
  /** Narrows the range of the training data. */
  readonly limits?: RangeLimits;
}

const MEMBER_FILE = /^member-\d+-(in)?elastic\.model$/;

async function writeManifest(folder: string, manifest: EnsembleManifest): Promise<void> {
  // The card comes second: a new one would vouch for a manifest of version 1.
  await writeAtomically(join(folder, MANIFEST_FILE), `${JSON.stringify(manifest, null, 2)}\n`);
  await writeAtomically(join(folder, CARD_FILE), renderCard(manifest));
}

/** Makes `folder` an ensemble that stands alone: its models, its manifest and its card. */
export async function saveEnsemble(
  folder: string,
  { name, members: files, limits = {}, ...notes }: EnsembleContents,
): Promise<EnsembleManifest> {
  if (files.length === 0) throw new InputError(`The ensemble ${name} needs at least one member.`);
  const members = await Promise.all(files.map(readMember));
  const models = members.flatMap(({ elastic, inelastic }) =>
    inelastic ? [elastic, inelastic] : [elastic],
  );
  // The members of one experiment share their data, and so its neighbourhood.
  const [{ grid, physics, neighbourhood }] = models;
  for (const model of models) assertSamePhysics(physics, model.physics);

  makeFolder(folder);
  const shared = await saveAttachments(folder, models);
  const entries: MemberEntry[] = [];
  for (const [index, { elastic, inelastic }] of members.entries()) {
    const entry = {
      family: elastic.family,
      elastic: `member-${index}-elastic.model`,
      inelastic: inelastic && `member-${index}-inelastic.model`,
      weightCount:
        nonzeroCount(elastic.network.weights) +
        (inelastic ? nonzeroCount(inelastic.network.weights) : 0),
    };
    await saveModel(join(folder, entry.elastic), elastic, shared.get(elastic));
    if (inelastic && entry.inelastic) {
      await saveModel(join(folder, entry.inelastic), inelastic, shared.get(inelastic));
    }
    entries.push(entry);
  }
  const range = commonRange(models.map((model) => model.range));
  const manifest = {
    version: MANIFEST_VERSION,
    name,
    grid,
    physics,
    ...narrowed({ range, neighbourhood }, limits),
    members: entries,
    ...notes,
  };
  await writeManifest(folder, manifest);

  const kept = new Set([
    ...entries.flatMap(({ elastic, inelastic }) => [elastic, inelastic]),
    ...shared.values(),
  ]);
  for (const file of await readdir(folder)) {
    const isOurs = MEMBER_FILE.test(file) || ATTACHMENT_FILE.test(file);
    if (isOurs && !kept.has(file)) await rm(join(folder, file));
  }
  return manifest;
}

/** Adds what validation found to a saved ensemble. */
export async function updateEnsemble(
  folder: string,
  notes: EnsembleNotes,
): Promise<EnsembleManifest> {
  const manifest = { ...readManifest(folder), ...notes, version: MANIFEST_VERSION };
  await writeManifest(folder, manifest);
  return manifest;
}
