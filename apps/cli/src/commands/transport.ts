import { join, resolve, sep } from 'node:path';
import { InputError, isInputError, startSpareThread } from '@ektlab/base';
import type { ParsedRequest, TransportOutcome } from '@ektlab/events';
import { compileSparingly } from '../compiler.js';
import { interruptibly } from '../interruption.js';
import { suggestedCommand, typedPath } from '../invocation.js';
import { jsonOption } from '../options.js';
import { printNotice, printWarning, withProgress } from '../progress.js';
import { Subcommand } from '../subcommand.js';

const EXAMPLES = `
Examples:
  ektlab transport --input 0.dat --times 0.2,1.2 --eta-over-s 0.16 --out 0.txt --format music
  ektlab transport --input events/*.dat --times 0.2,0.6,1.2 --collisions none --run free
  ektlab transport --input 0.dat --times 0,1 --nf 3 --collisions rta --eta-over-s "0.12+0.2*T" --eos hotqcd --match entropy
  ektlab transport --input PbPb-3d.hdf --eta-step 0.9 --times 0.2,1.2 --eta-over-s 0.16 --run long
  ektlab transport --energy "80*exp(-x^2/8-y^2/18)" --size 24 --cells 80 --times 0.2,1 --collisions none`;

async function watch(request: ParsedRequest, signal: AbortSignal): Promise<TransportOutcome> {
  const { performRequest } = await import('@ektlab/events');
  return withProgress('transport', (show) => {
    const onProgress: typeof show = (...progress) => {
      compileSparingly();
      show(...progress);
    };
    return performRequest(request, {
      signal,
      onProgress,
      onNotice: printNotice,
      onWarning: printWarning,
    });
  });
}

function isWithin(path: string, folder: string): boolean {
  return `${resolve(path)}${sep}`.startsWith(`${resolve(folder)}${sep}`);
}

async function tellWhere(out: string, { workspace, format = 'h5' }: ParsedRequest): Promise<void> {
  printNotice(`Wrote ${typedPath(out)}`);
  if (format !== 'h5' || !isWithin(out, workspace)) return;
  const { resultFolders } = await import('@ektlab/events');
  const isFound = resultFolders(workspace).some(({ path, files }) =>
    [...files.keys()].some((name) => isWithin(join(workspace, path, name), out)),
  );
  if (!isFound) return;
  printNotice(`See it under Events: ${suggestedCommand('dashboard', workspace)}`);
}

function assertNoneFailed({ events }: TransportOutcome): void {
  const failed = events.filter((event) => 'error' in event);
  if (failed.length === 0) return;
  const message =
    `${failed.length} of ${events.length} events failed, and the same command tries only those again. ` +
    `The first is ${failed[0].name}: ${failed[0].error.message}`;
  throw failed.every(({ error }) => isInputError(error))
    ? new InputError(message)
    : new Error(message);
}

async function run(request: ParsedRequest, json?: boolean): Promise<void> {
  const outcome = await interruptibly(
    'Stopped. The same command goes on from what was saved.',
    (signal) => watch(request, signal),
  );
  const { events, out } = outcome;
  const { printOutcome } = await import('../event-output.js');
  printOutcome(outcome, json);
  if (out !== undefined && events.some((event) => 'observables' in event))
    await tellWhere(out, request);
  if (request.table !== undefined && events.some((event) => 'observables' in event))
    printNotice(`Wrote ${typedPath(request.table)}`);
  assertNoneFailed(outcome);
}

export async function transportCommand(): Promise<Subcommand> {
  const command = new Subcommand('transport')
    .description('evolve events in 2+1D or 3+1D, from an initial state to hydrodynamics')
    .addHelpText('after', EXAMPLES);
  // Its flags come from the library, which no other command should have to load.
  // One is enough for the list of commands to show that it has options.
  if (!process.argv.includes('transport')) return command.addOption(jsonOption());
  // A thread takes about as long to start as the library takes to load.
  if (!process.argv.some((word) => word.startsWith('--workers'))) startSpareThread();
  const { requestSchema } = await import('@ektlab/events');
  const { optionsOf, parseFlags } = await import('../schema-options.js');
  for (const option of [...optionsOf(requestSchema), jsonOption().helpGroup('Output:')])
    command.addOption(option.name() === 'queue' ? option.conflicts('workers') : option);
  return command.action(({ json, ...flags }) => run(parseFlags(requestSchema, flags), json));
}
