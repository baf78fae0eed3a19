import { spawn } from 'node:child_process';
import { createInterface } from 'node:readline';
import { fileURLToPath } from 'node:url';
import { createStudy, gp, suggestSpace, tpe } from '@ektlab/tuning';
import { peerPython } from '../../python.js';
import { startProcessorClock } from '../../clock.js';
import type { Problem } from './objectives.js';

interface Plan {
  sampler: 'tpe' | 'gp';
  seed: number;
  trials: number;
  /** Trials before the model takes over. All the samplers have 10 by default. */
  startup: number;
}

/** Each trial's loss, and the CPU time that its suggestion took. */
export type Search = (problem: Problem, plan: Plan) => Promise<{ loss: number; seconds: number }[]>;

export const searchWithOurs: Search = async ({ space, loss }, plan) => {
  const { sampler, seed, trials, startup } = plan;
  const study = createStudy({ sampler: { tpe, gp }[sampler]({ seed, startupTrials: startup }) });
  return Array.from({ length: trials }, () => {
    const clock = startProcessorClock();
    const trial = study.ask();
    const params = suggestSpace(trial, space) as Record<string, number>;
    const seconds = clock();
    study.tell(trial, loss(params));
    return { loss: loss(params), seconds };
  });
};

/** Optuna suggests, and this process evaluates, so both samplers meet the very same objective. */
export function startOptuna(): { search: Search; close(): void } {
  const script = fileURLToPath(new URL('optuna_peer.py', import.meta.url));
  const python = spawn(peerPython('bench'), [script], {
    stdio: ['pipe', 'pipe', 'inherit'],
    env: { ...process.env, OMP_NUM_THREADS: '1', OPENBLAS_NUM_THREADS: '1' },
  });
  const lines = createInterface({ input: python.stdout })[Symbol.asyncIterator]();
  const send = (value: unknown): boolean => python.stdin.write(`${JSON.stringify(value)}\n`);

  const search: Search = async ({ space, loss }, plan) => {
    send({ space, ...plan });
    const trials = [];
    while (trials.length < plan.trials) {
      const { done, value } = await lines.next();
      if (done) throw new Error('Optuna ended early.');
      const { params, seconds } = JSON.parse(value);
      send(loss(params));
      trials.push({ loss: loss(params), seconds });
    }
    return trials;
  };
  return { search, close: () => void python.stdin.end() };
}
