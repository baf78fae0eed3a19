import { expect, test } from 'vitest';
import { compareCase, negativeStatesOf } from '../../evolutions/compare.js';
import { overallError } from '../../evolutions/findings.js';
import { thresholdsSchema } from '../../schema/thresholds.js';
import { verdictOf } from './verdict.js';

const start = { name: 'a', unseenForm: true, times: [0, 1], expansion: false };
const traits = { anisotropic: true, targets: ['elastic'], members: 2, negativeStates: 0 };
const calibration = {
  level: 0.95,
  quantities: { number: { factor: 2, floor: 0 }, p2: { factor: 2, floor: 0.01 } },
};
const FIRST = { invP: 1, number: 2, p2: 4, energy: 10, pxx: 3, pyy: 3, pzz: 4 };

function observation(later, { f = [1, 1], drift = 0, distance = 0, seconds = 1 } = {}) {
  const curves = (y) => ['f', 'elastic'].map((quantity) => ({ quantity, axis: 'p', x: [1, 2], y }));
  return {
    moments: [FIRST, { ...FIRST, ...later }],
    curves: [curves([1, 1]), curves(f)],
    late: { times: [0, 50], distance: [1, distance], energyDrift: [0, drift] },
    seconds,
  };
}

function figures(members, thresholds = {}) {
  const cases = [
    compareCase({ start, solver: observation({}, { seconds: 6 }), members }, calibration),
  ];
  const { passed, outcome, checks } = verdictOf(cases, traits, thresholdsSchema.parse(thresholds));
  return {
    passed,
    failed: outcome === 'failed',
    ...Object.fromEntries(checks.map((check) => [check.name, check])),
  };
}

const MEMBERS = [
  observation({ number: 2.1, pzz: 4.1 }, { f: [1, 1.1], drift: -3e-7, distance: 0.001 }),
  observation(
    { number: 2.12, pzz: 4.3 },
    { f: [1, 1.3], drift: 1e-7, distance: 0.004, seconds: 3 },
  ),
];

test('the figures are those worked out by hand', () => {
  const result = figures(MEMBERS);
  expect(result.momentError.value).toBeCloseTo(0.11 / 2, 12);
  expect(result.pressureError.value).toBeCloseTo(0.2 / 10, 12);
  expect(result.distributionError.value).toBeCloseTo((8 * 0.2) / Math.sqrt(65), 12);
  expect(result.jackknifeCoverage.value).toBe(0.5);
  expect(result.bandCoverage.value).toBe(0.5);
  expect(result.energyDrift.value).toBe(3e-7);
  expect(result.equilibriumDistance.value).toBe(0.004);
  expect(result.speedUp.value).toBe(3);
  expect(result.passed).toBe(false);
});

test('each largest figure names its state, time and quantity or member', () => {
  const solver = observation({});
  const members = [{ failure: 'diverged', t: 0.4 }, ...MEMBERS];
  const cases = [
    compareCase({ start, solver, members: [solver, solver, { failure: 'diverged', t: 0.7 }] }),
    compareCase({ start: { ...start, name: 'b' }, solver, members }),
  ];
  const { checks } = verdictOf(cases, traits, thresholdsSchema.parse({}));
  const b = { case: 1, state: 'b' };
  expect(Object.fromEntries(checks.map(({ name, worst }) => [name, worst]))).toMatchObject({
    momentError: { ...b, t: 1, quantity: 'number' },
    pressureError: { ...b, t: 1, quantity: 'pzz' },
    distributionError: { ...b, t: 1 },
    energyDrift: { ...b, t: 50, member: 1 },
    equilibriumDistance: { ...b, t: 50, member: 2 },
    failedEvolutions: { ...b, t: 0.4, member: 0 },
    speedUp: undefined,
  });
});

test('a threshold is an upper bound, a lower one, both or off', () => {
  const loose = {
    bandCoverage: 'off',
    momentError: 0.06,
    pressureError: 'off',
    equilibriumDistance: 0.005,
    speedUp: 2,
  };
  expect(figures(MEMBERS, loose).failed).toBe(false);
  expect(figures(MEMBERS, { ...loose, speedUp: 4 }).failed).toBe(true);
  expect(figures(MEMBERS, { ...loose, bandCoverage: { atLeast: 0.1, atMost: 0.4 } }).failed).toBe(
    true,
  );
});

test('members that break down fail the verdict, and leave no figure that passes by default', () => {
  const one = figures([observation({}), { failure: 'diverged' }]);
  expect(one).toMatchObject({
    passed: false,
    failedEvolutions: { value: 1 },
    momentError: { value: 0 },
  });
  const all = figures([{ failure: 'diverged' }, { failure: 'diverged' }], {
    failedEvolutions: 'off',
  });
  expect(all).toMatchObject({ passed: false, momentError: { value: null, passed: false } });
});

/** Two members that follow a solver whose number grows by half, on so many states. */
function accurate(states, thresholds = {}, { bands = calibration, events = {} } = {}) {
  const solver = observation({ number: 3 });
  const members = [3.001, 3.002].map((number) => observation({ number }));
  const cases = Array(states).fill(compareCase({ start, solver, members }, bands));
  const verdict = verdictOf(cases, traits, thresholdsSchema.parse(thresholds), events);
  return { ...verdict, ...Object.fromEntries(verdict.checks.map((check) => [check.name, check])) };
}

test('coverage passes only with bands, and on nine states', () => {
  const bands = { level: 0.95, quantities: { number: { factor: 2, floor: 0.01 } } };
  expect(accurate(9, {}, { bands }).bandCoverage).toMatchObject({ value: 1, passed: true });
  expect(accurate(8, {}, { bands }).bandCoverage).toMatchObject({
    passed: null,
    note: 'too few states',
  });
  const absurd = { level: 0.95, quantities: { number: { factor: 8e5, floor: 0.01 } } };
  expect(accurate(9, {}, { bands: absurd })).toMatchObject({
    outcome: 'passed',
    bandCoverage: { value: null, passed: null, note: 'no bands' },
  });
  expect(accurate(9)).toMatchObject({ outcome: 'failed', bandCoverage: { value: 0.5 } });
});

test.each([
  // Without collisions the number would stay at 2, which is a third off.
  [{ momentError: 0.66 }, 'passed'],
  [{ momentError: 0.67 }, 'unjudged'],
  [{ momentError: 1e9 }, 'unjudged'],
  [{ momentError: { atLeast: 0 } }, 'unjudged'],
  [{ momentError: 'off' }, 'unjudged'],
])('with the thresholds %j an accurate ensemble is %s', (thresholds, outcome) => {
  const verdict = accurate(1, { ...thresholds, bandCoverage: 'off' });
  expect([verdict.outcome, verdict.passed]).toEqual([outcome, outcome === 'passed']);
  expect(verdict.momentError.passed).toBe(outcome === 'passed' || null);
  // The pressures never move here.
  expect(verdict.pressureError).toMatchObject({
    passed: null,
    note: expect.stringContaining('without collisions'),
  });
});

test.each([
  ['bandCoverage', 0],
  ['speedUp', 0],
  ['energyDrift', 1],
  ['failedEvolutions', 18],
  ['negativeStates', 36],
])('%s does not pass a threshold of %d, which nothing can miss', (name, threshold) => {
  expect(accurate(9, { [name]: threshold })[name]).toMatchObject({
    passed: null,
    note: expect.stringContaining('too loose'),
  });
});

test('members without collisions pass under no threshold', () => {
  const members = [observation({}), observation({})];
  const cases = [compareCase({ start, solver: observation({ number: 3 }), members })];
  const outcome = (momentError) =>
    verdictOf(cases, traits, thresholdsSchema.parse({ momentError })).outcome;
  expect([0.3, 0.4, 0.7].map(outcome)).toEqual(['failed', 'unjudged', 'unjudged']);
});

test('an anisotropy that is 109% off fails by default, and passes under no threshold', () => {
  const outcome = (anisotropyError) =>
    accurate(1, { anisotropyError, bandCoverage: 'off' }, { events: { anisotropyError: 1.09 } })
      .outcome;
  expect([undefined, 'off', 2].map(outcome)).toEqual(['failed', 'unjudged', 'unjudged']);
});

test('a count of negative states includes members that broke down, and does not pass beside them', () => {
  const sound = { ...observation({}), negativeStates: 1 };
  const broken = { failure: 'f is negative', partial: { ...sound, negativeStates: 2 } };
  expect(negativeStatesOf({ members: [sound, broken, { failure: 'diverged' }] })).toBe(3);
  expect(figures([observation({}), { failure: 'diverged' }]).negativeStates.passed).toBeNull();
});

test.each([
  'f is negative, by 12% of the energy',
  'the kernel drives f below zero, and its steps, of 1.0e-9, make no headway',
])('a member fails the check of a negative f if it breaks down as "%s"', (failure) => {
  expect(figures([observation({}), { failure, t: 0.4 }]).negativeStates).toMatchObject({
    value: 1,
    passed: false,
    worst: { member: 1, t: 0.4 },
  });
});

test('members that broke down weigh more in the overall error than the survivors can make up for', () => {
  const errorOf = (members) =>
    overallError([compareCase({ start, solver: observation({}), members })], 10);
  const broken = { failure: 'diverged' };
  const sound = errorOf(Array(10).fill(observation({ number: 2.2 })));
  // One of twelve values is off by a tenth.
  expect(sound).toBeCloseTo(0.1 / Math.sqrt(12), 12);
  expect(errorOf([observation({}), ...Array(9).fill(broken)])).toBeCloseTo(Math.sqrt(0.9), 12);
  expect(errorOf([broken, ...Array(9).fill(observation({}))])).toBeGreaterThan(sound);
  expect(errorOf(Array(10).fill(broken))).toBe(1);
});

test('a verdict names only what the members have', () => {
  const members = [observation({}), observation({})];
  const cases = [compareCase({ start, solver: observation({}), members }, calibration)];
  const labels = (reducedTo) =>
    verdictOf(cases, { ...traits, reducedTo }, {}).checks.map(({ label }) => label);
  expect(labels(undefined)).toContain('Largest relative error of invP, number and p2');
  const reduced = labels(['number', 'energy', 'p2', 'pxx', 'pyy', 'pzz']);
  expect(reduced).toContain('Largest relative error of number and p2');
  expect(reduced.join()).not.toMatch(/invP|negative f/);
});

test("quarks that start from none are judged against the gluons' moments, and by their share", () => {
  const withQuarks = (later, f) => {
    const gluons = observation({ energy: 9 });
    const none = Object.fromEntries(Object.keys(FIRST).map((name) => [`quarks.${name}`, 0]));
    const curve = (y) => ({ quantity: 'quarks.f', axis: 'p', x: [1, 2], y });
    return {
      ...gluons,
      moments: [{}, later].map((own, i) => ({
        ...gluons.moments[i],
        quarkShare: 0,
        ...none,
        ...own,
      })),
      curves: [[0, 0], f].map((y, i) => [...gluons.curves[i], curve(y)]),
    };
  };
  const solver = withQuarks({ quarkShare: 0.2, 'quarks.energy': 1, 'quarks.pzz': 0.3 }, [0, 0.1]);
  const member = withQuarks(
    { quarkShare: 0.22, 'quarks.energy': 1.09, 'quarks.pzz': 0.48 },
    [0, 0.2],
  );
  const cases = [compareCase({ start, solver, members: [member, member] })];
  const { checks } = verdictOf(cases, { ...traits, hasQuarks: true }, thresholdsSchema.parse({}));
  const found = (value, quantity) => ({
    value: expect.closeTo(value, 12),
    worst: { quantity, t: 1 },
  });
  expect(Object.fromEntries(checks.map((check) => [check.name, check]))).toMatchObject({
    momentError: found(0.09 / 9, 'quarks.energy'),
    pressureError: found(0.18 / 9, 'quarks.pzz'),
    distributionError: found(0.8 / Math.sqrt(65), 'quarks.f'),
    quarkShareError: { ...found(0.02, 'quarkShare'), passed: false },
  });
  const againstGluons = checks.filter(({ label }) => label.includes("relative to the gluons'"));
  expect(againstGluons.map(({ name }) => name)).toEqual([
    'momentError',
    'pressureError',
    'distributionError',
  ]);
  expect(figures(MEMBERS)).not.toHaveProperty('quarkShareError');
});
