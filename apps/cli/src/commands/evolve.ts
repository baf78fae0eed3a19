import { once } from 'node:events';
import { rounded } from '@ektlab/base';
import type { Reported, Simulation, SimulationFrame, SimulationRequest } from '@ektlab/simulation';
import { interruptibly } from '../interruption.js';
import { printJson, printTable } from '../print.js';
import { printProbeYields } from '../probe-output.js';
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
  ektlab evolve --nf 3 --f "1/(exp(p)-1)" --times 0,1,10
  ektlab evolve --nf 3 --f "1/(exp(p)-1)" --expansion bjorken --times 1,2 --photons 1,2 --dileptons 2,4`;

const PARTS = [
  { own: 'moments', ofQuarks: 'quarks', title: '' },
  { own: 'errors', ofQuarks: 'quarkErrors', title: 'Jackknife errors' },
  { own: 'bands', ofQuarks: 'quarkBands', title: 'Calibrated 95% bands (±)' },
] as const;

interface Table {
  readonly title: string;
  readonly part: keyof Reported<number>;
  readonly names: readonly string[];
}

/** With quarks, each table is split into the whole plasma's, the gluons' and the quarks'. */
function tablesOf(frame: SimulationFrame): Table[] {
  const { quarks } = frame;
  return PARTS.flatMap(({ own, ofQuarks, title }): Table[] => {
    const [names, quarkNames] = [own, ofQuarks].map((part) => Object.keys(frame[part] ?? {}));
    if (!quarks) return [{ title, part: own, names }];
    const of = (whose: string): string => (title ? `${whose}: ${title}` : whose);
    return [
      { title: of('Plasma'), part: own, names: names.filter((name) => !(name in quarks)) },
      { title: of('Gluons'), part: own, names: names.filter((name) => name in quarks) },
      { title: of('Quarks'), part: ofQuarks, names: quarkNames },
    ];
  });
}

function printFrames(frames: readonly SimulationFrame[], { expansion }: EvolveOptions): void {
  const tables = tablesOf(frames[0]).filter(({ names }) => names.length > 0);
  tables.forEach(({ title, part, names }, at) => {
    if (title) console.log(at > 0 ? `\n${title}` : title);
    printTable(
      ['t', ...names],
      frames.map((frame) => [frame.t, ...names.map((name) => frame[part]?.[name])]),
    );
  });
  printProbeYields(frames, Boolean(expansion));
}

/** Keeps the times that were reached, in a new file beside `out` so as to replace no other. */
async function keepPartial(reached: Partial<Simulation>, options: EvolveOptions): Promise<void> {
  const { out, json } = options;
  const { frames = [], physics } = reached;
  const last = frames.at(-1);
  if (!last?.t || !physics) return;
  if (!json) printFrames(frames, options);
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
  if (!json) return printFrames(result.frames, options);
  const { times, seconds, moments, errors, bands, quarks, quarkErrors, quarkBands } = result;
  const probes = { photons: result.photons, dileptons: result.dileptons };
  printJson({ times, seconds, moments, errors, bands, quarks, quarkErrors, quarkBands, ...probes });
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
