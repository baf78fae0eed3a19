// A stored configuration lacks the fields that a later release added, and those whose default
// depends on other fields.
import { defaultCountsOn, familiesOf } from '@ektlab/datasets';
import type { Grid } from '@ektlab/grids';
import { defaultScatterings } from '@ektlab/kernels';
import { familyNamed, modelConfigurationOf } from '@ektlab/surrogates';
import { gridOf } from '../schema/domain.js';
import { experimentSchema, type ExperimentFile } from '../schema/experiment.js';
import { EVOLUTIONS } from '../schema/search.js';
import { defaultThreshold, FIGURE_NAMES } from '../schema/thresholds.js';
import { sourceFamilies } from '../stages/refine/starts.js';

/** Stands for a default that is chosen during the run, by the machine or from the work at hand. */
const AUTOMATIC = 'automatic';

/** A stored configuration without `data.earlyEvolutions`, which only release 0.6.0 knew. */
export function withoutRetired(config: unknown): Record<string, unknown> {
  const copy = structuredClone(Object(config));
  delete copy.data?.earlyEvolutions;
  return copy;
}

/** The fields of a stored configuration, with the schema's defaults. Nothing if it is not of that schema. */
export function schemaFieldsOf(config: unknown): ExperimentFile | undefined {
  const fields = Object.entries(withoutRetired(config)).filter(
    ([key]) => key in experimentSchema.shape,
  );
  return experimentSchema.safeParse(Object.fromEntries(fields)).data;
}

function eventsOn(grid: Grid): number | string {
  return grid.symmetry === 'isotropic' ? AUTOMATIC : defaultScatterings(grid, 'evolution');
}

function dataInEffect({ data, model }: ExperimentFile, grid: Grid): object {
  const { snapshots, perturbations: count } = defaultCountsOn(grid);
  return {
    snapshots,
    events: data.labelGrid ? AUTOMATIC : eventsOn(grid),
    evolutionEvents: eventsOn(grid),
    evolutionTolerance: AUTOMATIC,
    shardSamples: AUTOMATIC,
    transportEvents: 0,
    diluteEvents: 0,
    validationEvents: 0,
    ...(familyNamed(model.family).ownData?.defaults ?? { families: familiesOf(data, grid) }),
    ...data,
    perturbations: { count, blended: 0, ...data.perturbations },
  };
}

function validationInEffect({ validation }: ExperimentFile, grid: Grid): object {
  const thresholds = FIGURE_NAMES.map((name) => [name, defaultThreshold(name)]);
  return {
    families: AUTOMATIC,
    expandingCalibrationStates: validation.calibrationStates,
    events: eventsOn(grid),
    stepper: 'stiff',
    transportEvents: 0,
    transportCells: AUTOMATIC,
    ...validation,
    thresholds: { ...Object.fromEntries(thresholds), ...validation.thresholds },
  };
}

/** A stored configuration with the value that each field had in effect, to compare it with others. */
export function fieldsInEffect(config: unknown): unknown {
  // A search of a user's own objective has a `kind`, and is stored with all its defaults.
  const file = Object(config).kind === undefined && schemaFieldsOf(config);
  if (!file) return config;
  const { model, search, ensemble, refine } = file;
  const grid = gridOf(file);
  const { shape, pmin = grid.p[0], pmax = grid.p[grid.p.length - 1] } = file.grid;
  const space = { ...modelConfigurationOf(model.family, {}), ...search.space };
  return {
    ...Object(config),
    ...file,
    physics: { nf: 0, ...file.physics },
    grid: { shape: Number(shape) || shape, pmin, pmax },
    data: dataInEffect(file, grid),
    model: { engine: AUTOMATIC, ...model },
    search: { objective: 'loss', evolutions: EVOLUTIONS, ...search, space },
    ensemble: { pick: 'best', ...ensemble },
    refine: refine && { ...refine, families: sourceFamilies(file, refine) },
    validation: validationInEffect(file, grid),
  };
}
