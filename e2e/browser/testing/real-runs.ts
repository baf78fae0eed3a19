import { ektlab, scratchFolder } from '../../testing/ektlab.js';
import { set, TINY } from '../../testing/runs.js';

/** Between them, these fill every view. */
const RUNS = [
  [
    'smoke',
    ...set({
      refine: { labels: 60, rounds: 2, evolutions: 3, heldOut: 1, epochs: 2, targetError: 1e-5 },
    }),
  ],
  // Its late time is too early for equilibrium, which is quick and gives a failed verdict.
  [
    'smoke-anisotropic',
    ...set({
      'data.samples': 60,
      'ensemble.members': 2,
      'validation.states': 1,
      'validation.calibrationStates': 1,
      'validation.times': [0.1, 0.3, 0.6],
      'validation.lateTime': 1,
      'validation.expanding': [{ kind: 'expanding-kurkela-zhu', squeeze: [2, 2], expansion: 3 }],
    }),
  ],
  [
    'paper-isotropic',
    '--until',
    'search',
    ...set({
      ...TINY,
      'search.epochs': 9,
      'search.first': [],
      'search.space': {
        hidden: { choice: [16, 32], repeat: [1, 2] },
        pruning: 'cubic',
        pruningFrequency: 2,
      },
    }),
  ],
  // Two epochs leave the paper's networks far too rough to get through an evolution.
  [
    'smoke',
    ...set({
      ...TINY,
      name: 'broken',
      'model.family': 'paper',
      'model.inelastic': 'learned',
      'search.trials': 1,
      'search.epochs': 2,
      'ensemble.epochs': 2,
    }),
  ],
];

/**
 * Runs real experiments once, for all the tests. If EKTLAB_BROWSER_WORKSPACE names a folder, they
 * are kept there, and the next run of the tests reuses them.
 */
export default async function runExperiments() {
  const scratch = scratchFolder();
  const workspace = (process.env.EKTLAB_BROWSER_WORKSPACE ??= scratch.path);
  for (const args of RUNS) {
    const { code, stdout, stderr } = await ektlab(['run', ...args, '--workspace', workspace]);
    if (code !== 0 && !stdout.includes('Verdict: FAILED')) {
      scratch.remove();
      throw new Error(`ektlab run ${args.join(' ')} exited ${code}:\n${stdout}${stderr}`);
    }
  }
  return scratch.remove;
}
