import { readdir, rm } from 'node:fs/promises';
import { join } from 'node:path';
import { InputError, makeFolder, writeAtomically } from '@ektlab/base';
import { nonzeroCount } from '@ektlab/networks';
import { sum } from 'd3-array';
import { assertServes, modelsOf, theoryOf, type Model } from '../family/model.js';
import { ATTACHMENT_FILE, saveAttachments } from '../member/attachment-file.js';
import { readMember, type MemberFiles } from '../member/member.js';
import { saveModel } from '../member/model-file.js';
import { narrowed, type RangeLimits } from '../state/range-limits.js';
import { commonRange } from '../state/training-range.js';
import { renderCard } from './card.js';
import { CARD_FILE, MANIFEST_FILE } from './folder.js';
import { manifestVersionOf, readManifest, type EnsembleManifest } from './manifest.js';

/** What validation adds to an ensemble: its calibration, its range in cells and its card. */
type EnsembleNotes = Pick<EnsembleManifest, 'calibration' | 'cells' | 'card'>;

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
  const models = members.flatMap(modelsOf);
  // The members of one experiment share their data, and so its neighbourhood.
  const [{ grid, physics, couplings, neighbourhood }] = models;
  for (const model of models) {
    assertServes(models[0], theoryOf(model));
    for (const lambda of couplings ?? []) assertServes(model, { lambda });
  }

  makeFolder(folder);
  const shared = await saveAttachments(folder, models);
  const kept = new Set(shared.values());
  async function save(model: Model, index: number): Promise<string> {
    const file = `member-${index}-${model.target}.model`;
    await saveModel(join(folder, file), model, shared.get(model));
    kept.add(file);
    return file;
  }
  const entries: EnsembleManifest['members'] = [];
  for (const [index, member] of members.entries()) {
    entries.push({
      family: member.elastic.family,
      elastic: await save(member.elastic, index),
      inelastic: member.inelastic && (await save(member.inelastic, index)),
      weightCount: sum(modelsOf(member), ({ network }) => nonzeroCount(network.weights)),
    });
  }
  const range = commonRange(models.map((model) => model.range));
  const domain = { grid, physics, couplings, ...narrowed({ range, neighbourhood }, limits) };
  const manifest = {
    version: manifestVersionOf(domain),
    name,
    ...domain,
    members: entries,
    ...notes,
  };
  await writeManifest(folder, manifest);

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
  const stored = readManifest(folder);
  const manifest = { ...stored, ...notes, version: manifestVersionOf(stored) };
  await writeManifest(folder, manifest);
  return manifest;
}
