import { InputError } from '@ektlab/base';
import { flavoursOf, gridFromNodes } from '@ektlab/grids';
import { PRETRAINED, pretrainedFolder, readManifest, type Ensemble } from '@ektlab/surrogates';
import { trainingCommand, trainingRemedy } from '@ektlab/surrogates';
import type { PlacementRequest } from './request.js';
import type { StateSource } from './state-source.js';

/** A remedy that names a pretrained ensemble, if one has these flavours and the angles needed. */
function otherModels(nf: number, needsAngles: boolean): string | undefined {
  const fitting = PRETRAINED.find((name) => {
    const { plasma, symmetry } = gridFromNodes(readManifest(pretrainedFolder(name)).grid);
    return flavoursOf(plasma) === nf && (symmetry !== 'isotropic' || !needsAngles);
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
    otherModels(asked, symmetry !== 'isotropic' || expansion !== undefined) ??
    `Use the solver, without --model, or ${trainingRemedy('nf', asked, command)}`;
  throw new InputError(
    `The model ${command ? manifest.name : model} was trained with --nf ${own}, but the state has --nf ${asked}. ${remedy}.`,
  );
}
