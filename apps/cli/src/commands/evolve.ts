import { once } from 'node:events';
import { rounded } from '@ektlab/base';
import type { Reported, Simulation, SimulationFrame, SimulationRequest } from '@ektlab/simulation';
import { interruptibly } from '../interruption.js';
import { printJson, printTable } from '../print.js';
import { printWarning, withProgress } from '../progress.js';
import { addStateOptions, oneOf, timeList, type StateOptions } from '../state-options.js';
import { computeAndSave } from '../state-output.js';
import { Subcommand } from '../subcommand.js';

type EvolveOptions = StateOptions & Omit<SimulationRequest, 'formula'>;

const EXAMPLES = `
Examples:
  ektlab evolve --f "exp(-p^2/6)/p" --times 0,1,2 --out states.csv
  ektlab evolve --model anisotropic --f "exp(-(px^2+py^2+4*pz^2)/9)" --times 0,1,3 --moments 220
  ektlab evolve --f "exp(-(px^2+py^2+16*pz^2)/4)" --expansion bjorken --times 1,2,5
  ektlab evolve --nf 3 --f "1/(exp(p)-1)" --times 0,1,10`;

const TABLES: readonly (readonly [keyof Reported<number>, string])[] = [
  ['moments', ''],
  ['errors', '\nJackknife errors'],
  ['bands', '\nCalibrated 95% bands (±)'],
  ['quarks', '\nQuarks'],
  ['quarkErrors', '\nQuarks: jackknife errors'],
  ['quarkBands', '\nQuarks: calibrated 95% bands (±)'],
];

function printMoments(frames: readonly SimulationFrame[]): void {
  if (frames[0].quarks) console.log('Gluons, and from quarkShare on the whole plasma');
  for (const [part, title] of TABLES) {
    const names = Object.keys(frames[0][part] ?? {});
    if (names.length === 0) continue;
    if (title) console.log(title);
    printTable(
      ['t', ...names],
      frames.map((frame) => [frame.t, ...names.map((name) => frame[part]?.[name])]),
    );
  }
}

/** Keeps the times that were reached, in a new file beside `out` so as to replace no other. */
async function keepPartial(
  reached: Partial<Simulation>,
  { out, json }: EvolveOptions,
): Promise<void> {
  const { frames = [], physics } = reached;
  const last = frames.at(-1);
  if (!last?.t || !physics) return;
  if (!json) printMoments(frames);
  if (out === undefined) return;
  const { saveSimulation } = await import('@ektlab/simulation');
  const { isTaken } = await import('@ektlab/workspace');
  let path = out.replace(/\.\w+$/, '.partial$&');
  for (let count = 2; isTaken(path); count++) path = out.replace(/\.\w+$/, `.partial-${count}$&`);
  await saveSimulation(path, { frames, physics });
  console.error(
    `The times up to ${last.t} are in ${path}. To go on, give it as --input with --input-time ${last.t}.`,
  );
}

/** Runs with a progress bar. Whatever ends it early, the times reached are kept. */
async function watch(
  request: SimulationRequest,
  options: EvolveOptions,
  signal: AbortSignal,
): Promise<Simulation> {
  const { assertHoldsState, simulate } = await import('@ektlab/simulation');
  const frames: SimulationFrame[] = [];
  let physics: Simulation['physics'] | undefined;
  // A step on a large grid takes seconds, and Ctrl-C does not wait for it.
  const interruption = once(signal, 'abort').then(() => Promise.reject(signal.reason));
  try {
    return await withProgress('evolve', (show) => {
      const simulation = simulate(request, {
        signal,
        onWarning: printWarning,
        onStart(prepared) {
          if (options.out !== undefined) assertHoldsState(prepared);
          ({ physics } = prepared);
          show(0);
        },
        onProgress: (fraction, t) => show(fraction, `t = ${rounded(t, 3)}`),
        onFrame: (frame) => void frames.push(frame),
      });
      return Promise.race([simulation, interruption]);
    });
  } catch (error) {
    await keepPartial({ frames, physics }, options);
    throw error;
  }
}

async function run(options: EvolveOptions): Promise<void> {
  const { f, out, overwrite, json, ...rest } = options;
  const { saveSimulation } = await import('@ektlab/simulation');
  const request = { ...rest, formula: f };
  const result = await interruptibly('Interrupted.', (signal) =>
    computeAndSave(
      { out, overwrite },
      request,
      () => watch(request, options, signal),
      saveSimulation,
    ),
  );
  const { times, seconds, frames } = result;
  if (!json) return printMoments(frames);
  printJson({
    times,
    seconds,
    ...Object.fromEntries(TABLES.map(([part]) => [part, result[part]])),
  });
}

export const evolveCommand = new Subcommand('evolve')
  .description('evolve a state, and report its moments at chosen times')
  .optionsGroup('Evolution:')
  .requiredOption(
    '--times <t0,t1,…>',
    'when to report; the start is t = 0, or t0 with expansion',
    timeList,
  )
  .option('--moments <nlm,…>', 'moments M_nlm to add, such as 220,222', (text) => text.split(','))
  .option('--expansion <kind>', 'bjorken: boost-invariant expansion along z', oneOf(['bjorken']))
  .option('--no-collisions', 'stream freely')
  .addHelpText('after', EXAMPLES)
  .action(run);
addStateOptions(evolveCommand);
