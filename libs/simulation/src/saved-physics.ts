import { InputError } from '@ektlab/base';
import type { SavedPhysics } from '@ektlab/formats';
import { flavoursOf } from '@ektlab/grids';
import { DEFAULT_PHYSICS, type Physics } from '@ektlab/kernels';
import { servesCoupling, type Ensemble } from '@ektlab/surrogates';
import type { StateRequest } from './request.js';

/**
 * The physics to go on with: the request's and, where that is silent, what its file was computed with.
 * A model has its own, which may replace the file's theory only if the request says so.
 */
export function physicsFor(
  request: StateRequest,
  saved: SavedPhysics = {},
  ensemble?: Pick<Ensemble, 'manifest' | 'grid'>,
): { physics: Partial<Physics>; warnings: string[] } {
  const {
    lambda = saved.lambda,
    screening = saved.screening,
    interpolation = saved.interpolation,
  } = request;
  const ofModel = ensemble && {
    ...ensemble.manifest.physics,
    nf: flavoursOf(ensemble.grid.plasma),
  };
  const usual = ofModel ?? { ...DEFAULT_PHYSICS, nf: 0 };
  const unusual = (['nf', 'lambda', 'screening', 'interpolation'] as const)
    .filter((name) => request[name] === undefined && (saved[name] ?? usual[name]) !== usual[name])
    .filter((name) => !ofModel || name !== 'interpolation');
  const options = (physics: SavedPhysics, names = unusual): string =>
    names.map((name) => `--${name} ${physics[name]}`).join(' ');
  const found = `${request.input} was computed with ${options(saved)}`;
  const unserved = unusual.filter(
    (name) =>
      name !== 'lambda' || !ensemble || !servesCoupling(ensemble.manifest, saved.lambda ?? NaN),
  );
  if (ofModel && unserved.length > 0) {
    throw new InputError(
      `${found}, but the model ${request.model} has other physics. Use the solver or, to go on with the model's, add ${options(ofModel, unserved)}.`,
    );
  }
  const warnings = unusual.length > 0 ? [`${found}, and so is this run.`] : [];
  return { physics: { lambda, screening, interpolation }, warnings };
}
