import { InputError } from '@ektlab/base';
import { flavoursOf } from '@ektlab/grids';
import {
  closureFor,
  inCellsOf,
  loadEnsemble,
  pretrainedFolder,
  readMember,
  runWarnings,
  uncalibratedObservables,
  type Calibration,
  type Ensemble,
  type Model,
} from '@ektlab/surrogates';
import type { TransportSettings } from './settings.js';

/** Says so if the ensemble failed its verdict or has none, or if no event had a part in it. */
function warningsOf(ensemble: Ensemble): string[] {
  const { manifest } = ensemble;
  const warnings = runWarnings(ensemble);
  const isJudgedOnEvents = manifest.card?.validation.some(
    ({ key, passed }) => passed !== undefined && key === 'anisotropyError',
  );
  if (warnings.length > 0 || isJudgedOnEvents) return warnings;
  return [
    `The ensemble "${manifest.name}" has no verdict on the flow of events. Validate it with ` +
      'validation.transportEvents, or check a small event against --collisions solver.',
  ];
}

function barWarnings({ manifest: { name, calibration } }: Ensemble, nf: number): string[] {
  const lacking = uncalibratedObservables(calibration?.events, nf > 0);
  if (lacking.length === 0) return [];
  return [
    `The ensemble "${name}" has no calibrated error bars for ` +
      `${calibration?.events ? lacking.join(', ') : 'events'}. Those errors are the jackknife's, ` +
      'which miss what all members get wrong, and may be far too small.',
  ];
}

/** The closures that run, and what follows from their ensemble. */
interface Closures {
  /** What it settles of the settings that were left open. */
  readonly brought: Pick<TransportSettings, 'nf' | 'model'>;
  /** Every member for error bars, and else the first. */
  readonly models: readonly Model[];
  /** With error bars. */
  readonly calibration?: Calibration;
  readonly warnings: readonly string[];
}

/** It refuses physics that the ensemble was not trained on. */
async function openClosure(settings: TransportSettings): Promise<Ensemble> {
  const { nf, lambda, model = pretrainedFolder(closureFor(nf)) } = settings;
  const ensemble = await loadEnsemble(model, { nf });
  const [{ family }] = ensemble.manifest.members;
  if (!inCellsOf(family)) {
    throw new InputError(
      `The model ${model} is of the ${family} family, which is for homogeneous plasmas. ` +
        'Leave out --model, or give an ensemble that `ektlab run closure` has made.',
    );
  }
  ensemble.assertPhysics(settings);
  return lambda === undefined ? ensemble : loadEnsemble(ensemble.folder, { lambda });
}

/** The ensemble's flavours, and the name that a result records for it. */
function settingsOf({ manifest, folder, grid }: Ensemble, model?: string): Closures['brought'] {
  const nf = flavoursOf(grid.plasma);
  if (folder === pretrainedFolder(manifest.name)) return { nf, model: manifest.name };
  // A folder that has the name of a pretrained closure must not pass for it.
  return { nf, model: model === closureFor(nf) ? `./${model}` : model };
}

export async function closureSettings(settings: TransportSettings): Promise<Closures['brought']> {
  return settingsOf(await openClosure(settings), settings.model);
}

export async function loadClosures(settings: TransportSettings): Promise<Closures> {
  const { model, errorBars } = settings;
  const ensemble = await openClosure(settings);
  const { manifest, grid } = ensemble;
  if (errorBars && ensemble.members.length < 2) {
    throw new InputError(
      `The model ${model} has one member, and so no error bars. Leave out --error-bars.`,
    );
  }
  const files = ensemble.members.slice(0, errorBars ? undefined : 1);
  const members = await Promise.all(files.map(readMember));
  return {
    brought: settingsOf(ensemble, model),
    models: members.map(({ elastic }) => ({ ...elastic, cells: manifest.cells })),
    ...(errorBars && manifest.calibration?.events && { calibration: manifest.calibration }),
    warnings: [
      ...warningsOf(ensemble),
      ...(errorBars ? barWarnings(ensemble, flavoursOf(grid.plasma)) : []),
    ],
  };
}
