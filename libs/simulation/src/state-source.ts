import { InputError } from '@ektlab/base';
import { readStateFile, type SavedPhysics } from '@ektlab/formats';
import {
  assertGridShape,
  assertState,
  degeneracyOf,
  flavoursOf,
  GLUON,
  GLUON_PLASMA,
  landauTemperature,
  mapSpecies,
  plasmaOf,
  QUARK,
  type Grid,
  type Plasma,
  type Species,
} from '@ektlab/grids';
import { REMEDIES } from './remedies.js';
import type { StateRequest } from './request.js';
import { speciesFromFormula, speciesFromPoints, type SpeciesSource } from './species-source.js';

export const SYMMETRIES: readonly Grid['symmetry'][] = ['isotropic', 'axial', 'none'];

/** A species with less of the energy than this has no say in the cutoffs or the number of nodes. */
const LEAST_SHARE = 1e-6;

/** A species that the state holds. */
export interface Part extends SpeciesSource {
  readonly species: Species;
  /** Its place in the plasma. */
  readonly index: number;
  /** What it adds to the energy per degree of freedom of the plasma. */
  readonly energy: number;
}

/** What a formula or a file gives: a source for each species, unless that is absent. */
interface Given {
  readonly plasma: Plasma;
  readonly sources: readonly (SpeciesSource | undefined)[];
  /** A file's points, and whether they make a grid to compute on. */
  readonly points?: { readonly path: string; readonly grid: Grid; readonly liesOnGrid: boolean };
  /** What a file of ektlab was computed with. */
  readonly physics?: SavedPhysics;
  readonly warnings: readonly string[];
}

/** Formulas or a file: a state that has no grid chosen for it yet. */
export interface StateSource extends Given {
  /** The species that the grid must hold well. */
  readonly parts: readonly Part[];
  /** The lowest of the species' symmetries, and what messages call the source that has it. */
  readonly symmetry: Grid['symmetry'];
  readonly name: string;
  /** That of the whole plasma, which it has once its species are in equilibrium. */
  readonly temperature: number;
  on(grid: Grid): Float64Array;
}

function fromFormula(text: string, nf: number | undefined, request: StateRequest): Given {
  const sources = [speciesFromFormula(GLUON, text, request)];
  return { plasma: plasmaOf(nf ?? 0), sources, warnings: [] };
}

async function fromFile(
  path: string,
  nf: number | undefined,
  { inputTime: time, columns, quarks }: StateRequest,
): Promise<Given> {
  const file = await readStateFile(path, { time, columns, nf });
  const { grid, f, liesOnGrid, symmetry, givesQuarks, physics } = file;
  const sources = mapSpecies(grid, f, (own, values) =>
    speciesFromPoints(own, values, { name: path, symmetry }),
  );
  if (sources[1] && quarks !== undefined) {
    throw new InputError(`Both --quarks and the f_q of ${path} give the quarks. Leave out one.`);
  }
  const lacksQuarks = sources.length > 1 && !givesQuarks && quarks === undefined;
  const notes = lacksQuarks ? [`${path} has no f_q, so the plasma starts with no quarks.`] : [];
  const points = { path, grid, liesOnGrid };
  return { plasma: grid.plasma, sources, points, physics, warnings: [...file.warnings, ...notes] };
}

function openGiven(request: StateRequest, nf: number | undefined): Given | Promise<Given> {
  const { formula, quarks, input, inputTime, columns } = request;
  if (formula !== undefined && input !== undefined) {
    throw new InputError('Both --f and --input are given. Give one of them.');
  }
  if (input !== undefined) return fromFile(input, nf, request);
  if (inputTime !== undefined) throw new InputError('--input-time picks from a file. Add --input.');
  if (columns !== undefined) throw new InputError('--columns describes a file. Add --input.');
  if (formula !== undefined) return fromFormula(formula, nf, request);
  throw new InputError(
    quarks === undefined
      ? 'No state is given. Add --f FORMULA, such as --f "exp(-p)", or --input FILE.'
      : '--quarks gives only the quarks. Add the gluons as --f FORMULA, or --f 0 for none.',
  );
}

/** The sources, with the quarks' formula in its place. `--nf 0` allows one that is zero. */
function withQuarks({ plasma, sources }: Given, request: StateRequest): Given['sources'] {
  if (request.quarks === undefined) return sources;
  const [, species = QUARK] = plasma.species;
  const quarks = speciesFromFormula(species, request.quarks, request);
  if (flavoursOf(plasma) > 0 || (request.nf === 0 && !quarks)) return [sources[0], quarks];
  throw new InputError(
    `Quarks are given, but the plasma is of gluons alone. ${REMEDIES.flavours}.`,
  );
}

/** The flavours that a request asks for, by number or by the plasma of its nodes. */
function flavoursAsked({ nf, grid }: StateRequest): number | undefined {
  return nf ?? (grid && 'p' in grid && grid.plasma ? flavoursOf(grid.plasma) : undefined);
}

/** A model's quarks, in `usual`, are the default. Without any, a file's own are. */
export async function openStateSource(
  request: StateRequest,
  usual = GLUON_PLASMA,
): Promise<StateSource> {
  if (request.grid && !('p' in request.grid)) assertGridShape(request.grid);
  const given = await openGiven(
    request,
    flavoursAsked(request) ?? (flavoursOf(usual) || undefined),
  );
  const { plasma } = given;
  const sources = withQuarks(given, request);
  const held = plasma.species.flatMap((species, index): Part[] => {
    const source = sources[index];
    const weight = species.degeneracy / degeneracyOf(plasma);
    return source ? [{ ...source, species, index, energy: weight * source.survey.energy }] : [];
  });
  if (held.length === 0) {
    throw new InputError(
      'The formula is zero on the whole grid. Give a state that holds particles.',
    );
  }
  const energy = held.reduce((sum, part) => sum + part.energy, 0);
  const { name, symmetry } = held.reduce((lowest, part) =>
    SYMMETRIES.indexOf(part.symmetry) > SYMMETRIES.indexOf(lowest.symmetry) ? part : lowest,
  );
  return {
    ...given,
    sources,
    parts: held.filter((part) => part.energy >= LEAST_SHARE * energy),
    symmetry,
    name,
    temperature: landauTemperature(energy, plasma),
    on(grid) {
      const f = new Float64Array(grid.size);
      mapSpecies(grid, f, (own, values, at) => values.set(sources[at]?.on(own) ?? []));
      return f;
    },
  };
}

/** Refuses the values `f` of a source on a grid, in the name of the formula or file at fault. */
export function assertSampled({ sources, name }: StateSource, grid: Grid, f: Float64Array): void {
  mapSpecies(grid, f, (own, values, at) => {
    if (values.some((value) => value !== 0)) assertState(own, values, sources[at]?.name);
  });
  assertState(grid, f, name);
}
