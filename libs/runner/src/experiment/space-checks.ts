import { InputError } from '@ektlab/base';
import { suggestion, valueAt, type Problem } from '@ektlab/base/parse';
import type { Grid } from '@ektlab/grids';
import {
  assertModelSize,
  assertSettingsFit,
  FAMILIES,
  modelConfigurationSchema,
  type FamilyName,
} from '@ektlab/surrogates';
import type { Space } from '@ektlab/tuning';
import { cross } from 'd3-array';
import { attempt, check } from './problems.js';
import type { Settings } from './settings.js';

function steeringNames(space: Space): string[] {
  return Object.values(space).flatMap((entry) => {
    const { when = {}, repeat } = Object(entry);
    return [...Object.keys(when), ...(typeof repeat === 'string' ? [repeat] : [])];
  });
}

/** The extremes of an entry: if these are valid, all its values are. */
function extremes(space: Space, name: string): unknown[] {
  const entry = space[name];
  if (entry === null || typeof entry !== 'object') return [entry];
  const values = entry.choice ?? entry.int ?? entry.float ?? [entry.value];
  const { float, step, repeat } = entry;
  const inner = float && step === undefined ? [float[0] + (float[1] - float[0]) / Math.PI] : [];
  if (repeat === undefined) return [...values, ...inner];
  const lengths = typeof repeat === 'string' ? extremes(space, repeat) : [repeat].flat();
  return lengths.flatMap((length) =>
    [...values, ...inner].map((value) => Array(Number(length)).fill(value)),
  );
}

function unknownEntry(name: string): Problem | undefined {
  const names = Object.keys(modelConfigurationSchema.shape);
  if (names.includes(name)) return undefined;
  const message = `search.space.${name} is not a known key. ${suggestion(name, names)}`;
  return { path: ['search', 'space', name], message };
}

/** Entries that are empty or null, and name neither a setting nor an entry of the file. */
export function clearedEntryProblems({ cleared, inFile }: Settings): Problem[] {
  return cleared
    .filter((path) => path.length === 3 && path[0] === 'search' && path[1] === 'space')
    .filter((path) => (valueAt(inFile, path) ?? null) === null)
    .flatMap((path) => unknownEntry(String(path[2])) ?? []);
}

/** Entries that name no setting, or that reach a value which their setting cannot take. */
export function spaceProblems(space: Space): Problem[] {
  return Object.keys(space).flatMap((name) => {
    const path = ['search', 'space', name];
    const unknown = unknownEntry(name);
    if (unknown) return steeringNames(space).includes(name) ? [] : [unknown];
    for (const value of extremes(space, name)) {
      const result = check(modelConfigurationSchema, { family: FAMILIES[0], [name]: value });
      if ('problems' in result) {
        const message = `${path.join('.')} reaches a setting where ${result.problems[0].message}`;
        return [{ path, message }];
      }
    }
    return [];
  });
}

/** The families that the trials of a sound space may have. */
export function familiesIn(space: Space, family: FamilyName): FamilyName[] {
  return 'family' in space ? (extremes(space, 'family') as FamilyName[]) : [family];
}

/** Entries of a sound space that no trial could use, and networks that are past the limit. */
export function unusableEntries(space: Space, family: FamilyName, grid: Grid): Problem[] {
  const families = familiesIn(space, family);

  // Which family a conditional entry meets shows only in a trial.
  function assertUsable(name: string): void {
    if (name === 'displacement' && !('components' in space)) {
      throw new InputError('It moves principal components. Add an entry such as components: 64.');
    }
    if (Object(space[name]).when !== undefined) return;
    for (const each of families) assertSettingsFit(each, [name]);
  }
  function assertSmallEnough(): void {
    if (Object(space.hidden).when?.family !== undefined) return;
    for (const [each, hidden] of cross(families, extremes(space, 'hidden'))) {
      assertModelSize(each, grid, modelConfigurationSchema.parse({ family: each, hidden }).hidden);
    }
  }

  return [
    ...Object.keys(space).flatMap((name) =>
      attempt(['search', 'space', name], () => assertUsable(name)),
    ),
    ...attempt(['search', 'space', 'hidden'], assertSmallEnough),
  ];
}
