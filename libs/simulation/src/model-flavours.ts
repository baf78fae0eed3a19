import { InputError } from '@ektlab/base';
import { flavoursOf, gridFromNodes } from '@ektlab/grids';
import { PRETRAINED, pretrainedFolder, readManifest, type Ensemble } from '@ektlab/surrogates';
import { inCellsOf, trainingCommand, trainingRemedy } from '@ektlab/surrogates';
import type { PlacementRequest } from './request.js';
import type { StateSource } from './state-source.js';

function isClosure({ members }: Ensemble['manifest']): boolean {
  return inCellsOf(members[0].family) !== undefined;
}

/**
 * A remedy that names a pretrained ensemble, if one has these flavours and the angles needed. A
 * closure knows only moments, so it stands in for no model of f.
 */
function otherModels(
  given: Ensemble['manifest'],
  nf: number,
  needsAngles: boolean,
): string | undefined {
  const fitting = PRETRAINED.find((name) => {
    const manifest = readManifest(pretrainedFolder(name));
    const { plasma, symmetry } = gridFromNodes(manifest.grid);
    const hasAngles = symmetry !== 'isotropic' || !needsAngles;
    return flavoursOf(plasma) === nf && hasAngles && isClosure(manifest) === isClosure(given);
  });
  return fitting && `Use --model ${fitting}, or the solver`;
}

/** Refuses a state whose flavours of quarks are not the model's own. */
export function assertModelFlavours(
  { grid, folder, manifest }: Ensemble,
  { plasma, symmetry }: StateSource,
  { model, expansion }: PlacementRequest,
): void {
  const [own, asked] = [grid.plasma, plasma].map(flavoursOf);
  if (own === asked) return;
  const command = trainingCommand(folder, manifest);
  const remedy =
    otherModels(manifest, asked, symmetry !== 'isotropic' || expansion !== undefined) ??
    `Use the solver, without --model, or ${trainingRemedy('nf', asked, command)}`;
  throw new InputError(
    `The model ${command ? manifest.name : model} was trained with --nf ${own}, but the state has --nf ${asked}. ${remedy}.`,
  );
}
