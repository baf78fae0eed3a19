import { cpSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { heldOutStates } from '@ektlab/datasets';
import { evaluateKernel, simulate } from '@ektlab/simulation';
import { loadEnsemble, pretrainedFolder } from '@ektlab/surrogates';
import { afterAll, expect, test } from 'vitest';
import { ektlab, scratchFolder } from '../testing/ektlab.js';

const scratch = scratchFolder();
afterAll(scratch.remove);

/** Every moment of it is ordinary, and `paper-isotropic` is several percent off on it. */
const RIPPLED = '(1+0.9*sin(6*p))/(exp(p)-1)';
const kurkelaZhu = (xi: number) => {
  const size = `sqrt(px^2+py^2+(${xi}*pz)^2)`;
  return `${xi / 2}*exp(-2*${size}^2/27)/${size}`;
};
const refusal = (work: Promise<unknown>) =>
  work.then(
    () => 'accepted',
    ({ name, message }) => `${name}: ${message}`,
  );

test.each([['kernel'], ['evolve', '--times', '0,0.001']])(
  '%s exits 2 outside the range, and warns with --extrapolate',
  async (...command) => {
    const args = [...command, '--model', 'isotropic', '--f', '5*exp(-2*(p-4)^2)', '--json'];
    expect(await ektlab(args)).toMatchObject({
      code: 2,
      stdout: '',
      stderr: expect.stringMatching(/peak of p³f .* is [\d.]+, where .*solver.*--extrapolate/s),
    });
    expect(await ektlab([...args, '--extrapolate'])).toMatchObject({
      code: 0,
      stderr: expect.stringMatching(/^warning: .*peak of p³f/m),
    });
  },
);

test.each([
  ['paper-isotropic', RIPPLED, 'distance from the training data'],
  ['paper-anisotropic', '(1+0.6*cos(3*phi)*sqrt(1-cos_theta^2))*exp(-p^2/9)/p', 'distance from'],
  ['paper-anisotropic', kurkelaZhu(4), 'least pressure'],
  ['anisotropic', '1/(exp(1.1*(p-0.4*pz))-1)', 'its speed is 0.4 c'],
  ['isotropic', '0.1*exp(-p)', 'cuts off'],
  ['closure', '0.02*exp(-(p-8)^2/2)', '⟨1/p⟩'],
])('%s refuses %s, and names why', async (model, formula, cause) => {
  const message = await refusal(simulate({ model, formula, times: [0, 1] }));
  expect(message).toMatch(/^InputError: .*--extrapolate/);
  expect(message).toContain(cause);
});

test("the paper's 3D networks refuse an expansion", async () => {
  const request = { model: 'paper-anisotropic', formula: kurkelaZhu(2), times: [1, 2] };
  expect(await refusal(simulate({ ...request, expansion: 'bjorken' }))).toMatch(
    /^InputError: .*does not resolve an expansion.*--model anisotropic/,
  );
});

// So early there are hardly any collisions, and P_L/e falls about as 1/τ².
const EARLY = { formula: '1/(exp(p)-1)', expansion: 'bjorken', workers: 1 } as const;

const leastOfClosure = (await loadEnsemble('closure')).manifest.range.leastPressure[0];

test.each([
  ['anisotropic', [16, 21], 4, 8],
  ['closure', undefined, 0.7 / Math.sqrt(leastOfClosure), 1.3 / Math.sqrt(leastOfClosure)],
])('%s stops an expansion that leaves its range', async (model, grid, after, before) => {
  const message = await refusal(simulate({ ...EARLY, model, grid, times: [1e-8, 3e-8 * before] }));
  const [, t] = /^InputError: At t = (\S+) .*least pressure.*--extrapolate/.exec(message) ?? [];
  expect(Number(t) / 1e-8, message).toBeGreaterThan(after);
  expect(Number(t) / 1e-8).toBeLessThan(before);
});

test('an evolution that is told to extrapolate goes on, and warns once', async () => {
  const request = { ...EARLY, model: 'closure', times: [1e-8, 3e-6], extrapolate: true };
  const { moments, warnings } = await simulate(request);
  expect(moments.plOverE[1]).toBeLessThan(leastOfClosure / 2);
  expect(warnings.filter((warning) => warning.includes('outside'))).toHaveLength(1);
});

test('an ensemble that was stored without its distance is judged by its box alone', async () => {
  const model = join(scratch.path, 'stored');
  cpSync(pretrainedFolder('paper-isotropic'), model, { recursive: true });
  const manifest = JSON.parse(readFileSync(join(model, 'ensemble.json'), 'utf8'));
  writeFileSync(
    join(model, 'ensemble.json'),
    JSON.stringify({ ...manifest, neighbourhood: undefined }),
  );
  expect(await refusal(evaluateKernel({ model, formula: RIPPLED }))).toBe('accepted');
  expect(await refusal(evaluateKernel({ model, formula: '5*exp(-2*(p-4)^2)' }))).toContain('peak');
});

test.each(['isotropic', 'paper-isotropic', 'anisotropic'])(
  '%s accepts nearly all held-out states',
  async (name) => {
    const { grid, stateWarnings } = await loadEnsemble(name);
    const refused = heldOutStates(grid, 24, 77).filter(({ f }) => stateWarnings(grid, f).length);
    expect(refused.length).toBeLessThanOrEqual(1);
  },
);
