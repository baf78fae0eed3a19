// Calls as they are written by someone who has no compiler to object.
import { afterEach, expect, it, vi } from 'vitest';
import { readStateFile } from '../datasets.js';
import { evolve, evolveEnsemble } from '../evolution.js';
import { createGrid, thermalState } from '../grids.js';
import { createLocalExecutor } from '../jobs.js';
import { createSolver, shearViscosity } from '../kernels.js';
import { exportTrials, loadExperiment, openWorkspace, runExperiment, simulate } from '../runner.js';
import { openEvents } from '../transport.js';

const grid = createGrid({ shape: [8] });
const f = thermalState(grid, 1);
const solver = await createSolver({ grid });
const streaming = { times: [0, 1], collisions: false };

afterEach(() => vi.restoreAllMocks());

it.each([
  [() => createGrid(64), /createGrid was given 64.*\{ shape/],
  [() => createGrid({ shape: '32x25x25' }), /shape is '32x25x25'.*\[32, 25, 25\]/],
  [() => createSolver({ grid: [64] }), /grid is \[ 64 \].*createGrid/],
  [() => createSolver({ grid, purpose: 'evolutoin' }), /Did you mean "evolution"/],
  [() => createSolver({ grid, physics: 5 }), /physics was given 5.*lambda/],
  [() => shearViscosity({ coupling: 5 }), /lambda is missing.*"coupling"/],
  [() => evolve(solver, f, [0, 1]), /given \[ 0, 1 \].*\{ times/],
  [() => evolve(solver, f, { t_eval: [0, 1] }), /times is missing.*"t_eval"/],
  [() => evolve(solver, f, { times: 4 }), /times is 4.*list/],
  [() => evolve(solver, f, { times: [1], collisions: 'false' }), /collisions is 'false'/],
  [() => evolve(solver, f, { times: [1], signal: new AbortController() }), /`signal`/],
  [() => evolve(createSolver({ grid }), f, streaming), /Argument 1.*await/],
  [() => evolveEnsemble(solver, f, streaming), /list of kernels/],
  [() => readStateFile('state.csv', 2), /given 2.*\{ time/],
  [() => createLocalExecutor({ workers: 2 }), /worker is missing/],
  [() => simulate({ formula: 'exp(-p)', times: '0,1' }), /times is '0,1'/],
  [() => loadExperiment('smoke', { 'search.trials': 3 }), /\['search.trials=3'\]/],
  [() => runExperiment('smoke', { workspace: 'runs' }), /loadExperiment/],
  [
    () => runExperiment(loadExperiment('smoke'), { workspace: 'runs', until: 'serach' }),
    /"search"/,
  ],
  [() => exportTrials(openWorkspace('runs'), 'smoke', 'json', 'out'), /optuna, csv/],
  [async () => (await openEvents('0.dat')).events[0].read(0.2), /time.*\{ time/],
])('%s cannot do what was meant, and says so', async (call, message) => {
  vi.spyOn(process, 'emitWarning').mockReturnValue();
  await expect(async () => call()).rejects.toMatchObject({
    name: 'InputError',
    message: expect.stringMatching(message),
  });
});

it.each([
  [() => createGrid({ shape: [8], p_max: 9 }), 'pmax'],
  [() => createSolver({ grid, lambda: 5 }), 'physics.lambda'],
  [() => createSolver({ grid, physics: { lamda: 5 } }), 'lambda'],
  [() => evolve(solver, f, { ...streaming, method: 'rk4' }), 'stepper'],
  [() => simulate({ formula: 'exp(-p)', grid: [16], ...streaming, physics: {} }), 'lambda'],
])('%s goes on, with one warning that names "%s"', async (call, name) => {
  const warn = vi.spyOn(process, 'emitWarning').mockReturnValue();
  await call();
  await call();
  expect(warn.mock.calls.map(([message]) => message)).toEqual([
    expect.stringContaining(`Did you mean "${name}"?`),
  ]);
});

it('takes numerals for numbers, typed arrays for lists and undefined for nothing', async () => {
  const warn = vi.spyOn(process, 'emitWarning');
  expect(createGrid({ shape: ['8'], pmin: '0.5' })).toEqual(createGrid({ shape: [8], pmin: 0.5 }));
  const options = { times: Float64Array.of(0, 2), collisions: false, stepper: undefined };
  expect((await evolve(solver, f, options)).map(({ t }) => t)).toEqual([0, 2]);
  expect(warn).not.toHaveBeenCalled();
});

it('lets an asynchronous function reject, and any other throw', async () => {
  await expect(createSolver(64)).rejects.toThrow('64');
  expect(() => createGrid(64)).toThrow('64');
});
