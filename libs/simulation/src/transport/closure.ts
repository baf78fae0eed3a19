import { InputError } from '@ektlab/base';
import type { CollisionModel } from '@ektlab/transport';
import {
  inCellsOf,
  loadEnsemble,
  loadModel,
  pretrainedFolder,
  verdictWarnings,
  type Model,
} from '@ektlab/surrogates';
import type { TransportSettings } from './settings.js';

/** The models that will run: every member for error bars, and else the first. */
export async function loadClosures(settings: TransportSettings): Promise<Model[]> {
  const {
    model = pretrainedFolder('closure'),
    errorBars,
    lambda,
    screening,
    interpolation,
  } = settings;
  const { manifest, members, assertPhysics } = await loadEnsemble(model);
  const [{ family }] = manifest.members;
  if (!inCellsOf(family)) {
    throw new InputError(
      `The model ${model} is of the ${family} family, which is for homogeneous plasmas. ` +
        'Leave out --model, or give an ensemble that `ektlab run closure` has made.',
    );
  }
  assertPhysics({ lambda, screening, interpolation });
  if (errorBars && members.length < 2) {
    throw new InputError(
      `The model ${model} has one member, and so no error bars. Leave out --error-bars.`,
    );
  }
  return Promise.all(
    members.slice(0, errorBars ? undefined : 1).map(({ elastic }) => loadModel(elastic)),
  );
}

/** Says so if the ensemble failed its verdict or has none, or if no event had a part in it. */
export async function closureWarnings(model: string): Promise<string[]> {
  const { manifest } = await loadEnsemble(model);
  const warnings = verdictWarnings(manifest);
  const hasPassedEvents = manifest.card?.validation.some(
    ({ name, passed }) => passed && name.includes('error of the anisotropy'),
  );
  if (warnings.length > 0 || hasPassedEvents) return warnings;
  return [
    `The ensemble "${manifest.name}" has no verdict on the flow of events. Validate it with ` +
      'validation.transportEvents, or check a small event against --collisions solver.',
  ];
}

export function closureCollisions(models: readonly Model[], etaOverS?: number): CollisionModel[] {
  return models.flatMap((model) => inCellsOf(model.family)?.collisions(model, etaOverS) ?? []);
}
