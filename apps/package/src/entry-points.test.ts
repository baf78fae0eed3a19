import { readdirSync, readFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { readStateFile, writeStateFile } from './datasets.js';
import { evolve, evolveEnsemble } from './evolution.js';
import { createGrid, thermalState } from './grids.js';
import { createLocalExecutor } from './jobs.js';
import { createSolver, shearViscosity } from './kernels.js';
import { exportTrials, loadExperiment, openWorkspace, runExperiment, simulate } from './runner.js';
import { evolveEvent, formulaEvent, openEvents, squareLattice } from './transport.js';

/** What the guides of 0.2.0 show. A program that follows them must keep working. */
const RELEASED = {
  datasets: '',
  evolution: 'createExpansionGrid DivergenceError evolve evolveEnsemble',
  grids: `createGrid differentialMoment InputError moments ratesFromRestFrame restFrame
    sampleOnGrid sphericalMoment toRestFrame`,
  jobs: 'createLocalExecutor createQueueExecutor runQueueWorker serveJobs',
  kernels: 'createSolver splittingRate',
  models: `createPredictor decodeNetwork encodeNetwork hyperparametersSchema inferenceSeconds
    trainNetwork`,
  runner: 'loadExperiment openWorkspace runExperiment simulate',
  tracking: '',
  transport: `evolveEvent formulaEvent openEvents readEventFields readEventSummary runTransport
    squareLattice writeEvent`,
  tuning: `asha configurationOf createStudy gp grid hyperband median parameterImportance paramsOf
    paretoFront quasiRandom random spaceSchema suggestSpace tpe`,
};

const DOCS = new URL('../../../docs/', import.meta.url);
const guides = readdirSync(DOCS)
  .filter((name) => name.endsWith('.md') && name !== 'api.md')
  .map((name) => readFileSync(new URL(name, DOCS), 'utf8'))
  .join('\n');

describe.each(Object.entries(RELEASED))('ektlab/%s', (entry, released) => {
  const exported = async () => Object.keys(await import(`../src/${entry}.ts`));

  it("exports what the released guides show, and what today's import", async () => {
    const imports = guides.matchAll(new RegExp(`import \\{([^}]*)\\} from 'ektlab/${entry}'`, 'g'));
    const shown = [released, ...[...imports].map(([, names]) => names)].join().match(/\w+/g);
    expect(await exported()).toEqual(expect.arrayContaining(shown));
  });

  it('exports nothing that no guide shows', async () => {
    const words = new Set(guides.match(/\w+/g));
    expect((await exported()).filter((name) => !words.has(name))).toEqual([]);
  });
});

// Calls as they are written by someone who has no compiler to object.
const grid = createGrid({ shape: [8] });
const f = thermalState(grid, 1);
const solver = await createSolver({ grid });
const streaming = { times: [0, 1], collisions: false };

it.each([
  [() => createGrid(64), /createGrid's argument is 64.*\{ shape/],
  [() => createGrid({ shape: '32x25x25' }), /shape is '32x25x25'.*\[32, 25, 25\]/],
  [() => createSolver({ grid: [64] }), /grid is \[ 64 \].*createGrid/],
  [() => createSolver({ grid, purpose: 'evolutoin' }), /Did you mean "evolution"/],
  [() => createSolver({ grid, physics: 5 }), /physics is 5. Give an object/],
  [() => shearViscosity({ coupling: 5 }), /"coupling".*"lambda"/],
  [() => evolve(solver, f, [0, 1]), /is \[ 0, 1 \].*\{ times/],
  [() => evolve(solver, f, { t_eval: [0, 1] }), /"t_eval".*"times"/],
  [() => evolve(solver, f, { times: 4 }), /times is 4.*list/],
  [() => evolve(solver, f, { times: [1], collisions: 'false' }), /collisions is 'false'/],
  [() => evolve(solver, f, { times: [1], signal: new AbortController() }), /`signal`/],
  [() => evolve(createSolver({ grid }), f, streaming), /kernel is a promise.*await/],
  [() => evolveEnsemble(solver, f, streaming), /list of kernels/],
  [() => readStateFile('state.csv', 2), /is 2.*\{ time/],
  [() => writeStateFile('state.csv', { grid, f }), /\[\{ grid, columns: \{ f \} \}\]/],
  [() => writeStateFile('state.csv', [{ grid, f }]), /columns is missing/],
  [() => writeStateFile('state.csv', [{ grid, columns: { f: f.slice(1) } }]), /each node/],
  [() => simulate({ formula: 'exp(-p)', times: [1], out: 'a.csv' }), /"out". Use one of/],
  [
    () => simulate({ formula: 'exp(-p)', times: [1], onFrame() {} }),
    /"onFrame" in its next argument/,
  ],
  [() => squareLattice(12, 2.5), /cells in x is 2.5/],
  [() => createLocalExecutor({ workers: 2 }), /worker is missing/],
  [() => simulate({ formula: 'exp(-p)', times: '0,1' }), /times is '0,1'/],
  [() => loadExperiment('smoke', { 'search.trials': 3 }), /\['search.trials=3'\]/],
  [() => runExperiment('smoke', { workspace: 'runs' }), /loadExperiment/],
  [
    () => runExperiment(loadExperiment('smoke'), { workspace: 'runs', until: 'serach' }),
    /"search"/,
  ],
  [() => exportTrials(openWorkspace('runs'), 'smoke', 'json', 'out'), /optuna, csv/],
  [async () => (await openEvents('0.dat')).events[0].read(0.2), /is 0.2.*\{ time/],
])('%s cannot do what was meant, and says so', async (call, message) => {
  await expect(async () => call()).rejects.toMatchObject({
    name: 'InputError',
    message: expect.stringMatching(message),
  });
});

it.each([
  [() => createGrid({ shape: [8], p_max: 9 }), 'pmax'],
  [() => createSolver({ grid, lambda: 5 }), 'physics.lambda'],
  [() => solver.evaluate(f, { error: true }), 'errors'],
  [async () => (await openEvents('0.dat')).events[0].read({ time: 0.2, stp: 1 }), 'step'],
  [() => createSolver({ grid, physics: { lamda: 5 } }), 'lambda'],
  [() => evolve(solver, f, { ...streaming, method: 'rk4' }), 'stepper'],
  [() => simulate({ formula: 'exp(-p)', grid: [16], ...streaming, physics: {} }), 'lambda'],
])('%s is refused, with the right name "%s"', async (call, name) => {
  await expect(async () => call()).rejects.toMatchObject({
    name: 'InputError',
    message: expect.stringMatching(`Did you mean "?${name}"?\\?`),
  });
});

it('takes typed arrays for lists, and undefined for nothing', async () => {
  const options = { times: Float64Array.of(0, 2), collisions: false, stepper: undefined };
  expect((await evolve(solver, f, options)).map(({ t }) => t)).toEqual([0, 2]);
});

it("evolves an event's energy that is a plain array", async () => {
  const event = formulaEvent('exp(-r^2/4)', squareLattice(12, 12));
  const settings = { times: [0.2, 0.3], collisions: 'none' };
  const plain = await evolveEvent({ ...event, energy: [...event.energy] }, settings);
  expect(plain.observables).toEqual((await evolveEvent(event, settings)).observables);
});

it("evolves an event's tensor and its quarks' share that are plain arrays", async () => {
  const tensor = { tt: [3.5], tx: [0.5], ty: [0], xx: [1.5], xy: [0], yy: [1], zz: [1] };
  const event = { ...formulaEvent('3.5', squareLattice(1, 1)), tensor, quarkShare: [0.25] };
  const { observables } = await evolveEvent(event, { times: [1, 2], collisions: 'none', nf: 2 });
  expect([observables.energy[0], observables.quarkShare[1]]).toEqual(
    [3.5, 0.25].map((value) => expect.closeTo(value, 5)),
  );
});

it('lets an asynchronous function reject, and any other throw', async () => {
  await expect(createSolver(64)).rejects.toThrow('64');
  expect(() => createGrid(64)).toThrow('64');
});
