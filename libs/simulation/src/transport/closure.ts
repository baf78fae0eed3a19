import { InputError } from '@ektlab/base';
import {
  inCellsOf,
  loadEnsemble,
  loadModel,
  pretrainedFolder,
  verdictWarnings,
  type Ensemble,
  type Model,
} from '@ektlab/surrogates';
import type { TransportSettings } from './settings.js';

/** Says so if the ensemble failed its verdict or has none, or if no event had a part in it. */
function warningsOf({ manifest }: Ensemble): string[] {
  const warnings = verdictWarnings(manifest);
  const hasPassedEvents = manifest.card?.validation.some(
    ({ key, passed }) => passed && key === 'anisotropyError',
  );
  if (warnings.length > 0 || hasPassedEvents) return warnings;
  return [
    `The ensemble "${manifest.name}" has no verdict on the flow of events. Validate it with ` +
      'validation.transportEvents, or check a small event against --collisions solver.',
  ];
}

/** The models that will run: every member for error bars, and else the first. */
export async function loadClosures(
  settings: TransportSettings,
): Promise<{ models: Model[]; warnings: string[] }> {
  const { model = pretrainedFolder('closure'), errorBars, nf, collisions } = settings;
  if (nf) {
    throw new InputError(
      `--nf is ${nf}, but the closure${collisions ? '' : ', which is the default for --collisions,'} is for gluons alone. ` +
        'Give --collisions rta with --eta-over-s, or --collisions solver on a small grid, or --nf 0.',
    );
  }
  const ensemble = await loadEnsemble(model);
  const [{ family }] = ensemble.manifest.members;
  if (!inCellsOf(family)) {
    throw new InputError(
      `The model ${model} is of the ${family} family, which is for homogeneous plasmas. ` +
        'Leave out --model, or give an ensemble that `ektlab run closure` has made.',
    );
  }
  ensemble.assertPhysics(settings);
  if (errorBars && ensemble.members.length < 2) {
    throw new InputError(
      `The model ${model} has one member, and so no error bars. Leave out --error-bars.`,
    );
  }
  const members = ensemble.members.slice(0, errorBars ? undefined : 1);
  return {
    models: await Promise.all(members.map(({ elastic }) => loadModel(elastic))),
    warnings: settings.model === undefined ? [] : warningsOf(ensemble),
  };
}
