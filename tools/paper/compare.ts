// Trains one member by each recipe on the same data, and evolves it beside the solver.
import { readdirSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { createRandom } from '@ektlab/base';
import { drawState, familySchema, heldOutStates, type Split } from '@ektlab/datasets';
import { DivergenceError, evolve } from '@ektlab/evolution';
import { moments, thermalState, type Grid } from '@ektlab/grids';
import { createSolver, type CollisionKernel, type LabelledStates } from '@ektlab/kernels';
import { loadEnsemble, saveEnsemble, saveModel, trainModel } from '@ektlab/surrogates';
import type { Ensemble, ModelOptions } from '@ektlab/surrogates';
import { epochsWithin } from './budget.js';
import { timed } from '../clock.js';
import { scratchFolder } from '../scratch.js';
import { kept } from './kept.js';
import type { Comparison, Recipe } from './recipes.js';
import { MILD_STATES } from './studies.js';

const MOMENTS = ['number', 'energy', 'p2', 'pxx', 'pyy', 'pzz'] as const;
const STATES = 5;
const TIMES = [0.01, 0.03, 0.1, 0.3, 1, 3, 10];
/** From 0.01 to 100. */
const LATE_TIMES = Array.from({ length: 25 }, (_, k) => 10 ** (k / 6 - 2));
/** The drift is that of a state with this share of a held-out one's departure from equilibrium. */
const DEPARTURE = 0.01;
/** As in a validation, an evolution that crawls counts as broken down. */
const PATIENCE = 200;

/** The moments at each time that was reached. */
type Course = number[][];

export interface Outcome {
  readonly label: string;
  readonly trainingSeconds: number;
  readonly bytes: number;
  /** For each state, the largest relative error of a moment at each time that it reached. */
  readonly errors: readonly (readonly number[])[];
  /** The solver's processor time over the member's, if all evolutions came to their end. */
  readonly speedUp: number | null;
  readonly drift: readonly { t: number; distance: number }[];
}

export const errorToOne = (errors: readonly number[]): number =>
  Math.max(...TIMES.filter((t) => t <= 1).map((_, k) => errors[k] ?? Infinity));
export const isWhole = (errors: readonly number[]): boolean => errors.length === TIMES.length;
export const isLate = ({ t }: { t: number }): boolean => t === LATE_TIMES.at(-1);

function momentsOf(grid: Grid, f: Float64Array): number[] {
  const all = moments(grid, f);
  return MOMENTS.map((name) => all[name]);
}

function largestError(values: readonly number[], wanted: readonly number[]): number {
  return Math.max(...values.map((value, k) => Math.abs(value / wanted[k] - 1)));
}

async function follow(kernel: CollisionKernel, f0: Float64Array, times: number[]): Promise<Course> {
  const course: Course = [];
  await evolve(kernel, f0, {
    times,
    patience: PATIENCE,
    onFrame: ({ f }) => course.push(momentsOf(kernel.grid, f)),
    onViolation: () => undefined,
  }).catch((error: unknown) => {
    if (!(error instanceof DivergenceError)) throw error;
  });
  return course;
}

async function followAll(kernel: CollisionKernel, states: Float64Array[]): Promise<Course[]> {
  const courses: Course[] = [];
  for (const f of states) courses.push(await follow(kernel, f, TIMES));
  return courses;
}

function heldOut(grid: Grid): Float64Array[] {
  if (grid.symmetry === 'isotropic') return heldOutStates(grid, STATES, 1).map(({ f }) => f);
  const [family, random] = [familySchema.parse(MILD_STATES), createRandom('compared')];
  return Array.from({ length: STATES }, () => drawState(family, grid, random));
}

async function trainMember(
  { targets, ...recipe }: Recipe & { epochs: number },
  data: Pick<ModelOptions, 'train' | 'validation'>,
): Promise<{ ensemble: Ensemble; trainingSeconds: number; bytes: number }> {
  const [folder, files] = [scratchFolder(), { elastic: '' }];
  let trainingSeconds = 0;
  for (const target of targets) {
    const { value, seconds } = await timed(() =>
      trainModel({ ...recipe, ...data, target, seed: 0 }),
    );
    trainingSeconds += seconds;
    Object.assign(files, { [target]: join(folder, target) });
    await saveModel(join(folder, target), value.model);
  }
  const saved = join(folder, 'ensemble');
  await saveEnsemble(saved, { name: 'compared', members: [files] });
  const models = readdirSync(saved).filter((name) => name.endsWith('.model'));
  const bytes = models.reduce((sum, name) => sum + statSync(join(saved, name)).size, 0);
  return { ensemble: await loadEnsemble(saved), trainingSeconds, bytes };
}

export async function compare(
  folder: string,
  { study, seconds: budget, recipes }: Comparison,
  data: Record<Split, LabelledStates>,
): Promise<Outcome[]> {
  const { grid, physics, count } = data.train;
  const states = heldOut(grid);
  const thermal = thermalState(grid, 1);
  const near = thermal.map((value, node) => value + DEPARTURE * (states[0][node] - value));

  const solved = await kept(folder, `${study}: the solver`, [study, TIMES, STATES], async () => {
    const solver = await createSolver({ grid, physics, workers: 1, purpose: 'evolution' });
    const courses = await timed(() => followAll(solver, states)).finally(() => solver.close());
    if (courses.value.every(({ length }) => length === TIMES.length)) return courses;
    throw new Error(`The solver broke down on a held-out state of ${study}.`);
  });

  async function measure(recipe: Recipe): Promise<Outcome> {
    const epochs = await epochsWithin(budget, recipe, data);
    const { ensemble, ...cost } = await trainMember({ ...recipe, epochs }, data);
    const [kernel] = await ensemble.kernels();
    const { value: courses, seconds } = await timed(() => followAll(kernel, states));
    const errors = courses.map((course, state) =>
      course.map((values, k) => largestError(values, solved.value[state][k])),
    );
    const drift = (await follow(kernel, near, LATE_TIMES)).map((values, k) => ({
      t: LATE_TIMES[k],
      distance: largestError(values, momentsOf(grid, thermal)),
    }));
    await kernel.close();
    const speedUp = errors.every(isWhole) ? solved.seconds / seconds : null;
    return { label: recipe.label, ...cost, errors, speedUp, drift };
  }

  const outcomes: Outcome[] = [];
  for (const recipe of recipes) {
    const inputs = [study, count, budget, recipe];
    outcomes.push(await kept(folder, `${study}: ${recipe.label}`, inputs, () => measure(recipe)));
  }
  return outcomes;
}
