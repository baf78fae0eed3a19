// Where an ensemble lies: in a user's folder, or among those that come with ektlab.
import { existsSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { InputError, packageFile } from '@ektlab/base';

export const MANIFEST_FILE = 'ensemble.json';
export const CARD_FILE = 'README.md';

export const PRETRAINED = [
  'isotropic',
  'isotropic-qcd',
  'anisotropic',
  'closure',
  'closure-qcd',
  'paper-isotropic',
  'paper-anisotropic',
];

export function pretrainedFolder(name: string): string {
  return fileURLToPath(packageFile(`datasets/pretrained/${name}`));
}

/** The command that trains a pretrained ensemble. Any other's may name files that have since moved. */
export function trainingCommand(
  folder: string,
  { name, card }: { name: string; card?: { command: string } },
): string | undefined {
  return folder === pretrainedFolder(name) ? card?.command : undefined;
}

export function hasEnsemble(folder: string): boolean {
  return existsSync(join(folder, MANIFEST_FILE));
}

/** The pretrained closure for gluons alone, or the one with quarks. */
export function closureFor(nf = 0): string {
  return nf > 0 ? 'closure-qcd' : 'closure';
}

/**
 * The folder itself if it holds an ensemble, and otherwise the pretrained ensemble of that name.
 * The name `closure` stands for the one with these flavours.
 */
export function locateEnsemble(nameOrFolder: string, nf?: number): string {
  if (!PRETRAINED.includes(nameOrFolder) || hasEnsemble(nameOrFolder)) return nameOrFolder;
  return pretrainedFolder(nameOrFolder === closureFor() ? closureFor(nf) : nameOrFolder);
}

export function noEnsembleIn(folder: string): InputError {
  // An experiment's folder, or a file of its ensemble, is easily taken for the ensemble's folder.
  const meant = [join(folder, 'ensemble'), dirname(folder)].find(hasEnsemble);
  const remedy = meant
    ? `Did you mean "${meant}"?`
    : 'Give a folder such as ektlab-runs/experiments/NAME/ensemble, or a pretrained one: ' +
      `${PRETRAINED.map((name) => `"${name}"`).join(', ')}.`;
  return new InputError(
    `There is no ensemble in "${folder}": it has no ${MANIFEST_FILE}. ${remedy}`,
  );
}
