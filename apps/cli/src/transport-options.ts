import { InvalidArgumentError, type Command } from 'commander';
import {
  jsonOption,
  openQueueOption,
  overwriteOption,
  queueOption,
  wholeNumber,
  workersOption,
  workspaceOption,
} from './options.js';
import {
  decimal,
  interpolationOption,
  lambdaOption,
  oneOf,
  positiveNumber,
  screeningOption,
  seedOption,
  timeList,
} from './state-options.js';

function cellCounts(text: string): number[] {
  if (/^[1-9]\d*([x×][1-9]\d*)?$/i.test(text.trim())) return text.split(/[x×]/i).map(Number);
  throw new InvalidArgumentError('Give N, or Nx1 for an event that is uniform in y, such as 100.');
}

function reynoldsLimit(text: string): number {
  if (decimal(text) >= 0) return decimal(text);
  throw new InvalidArgumentError('Give the largest inverse Reynolds number, such as 0.75.');
}

function addEventOptions(command: Command): void {
  command
    .optionsGroup('Event:')
    .option('--input <file...>', 'events of TRENTo, KoMPoST, IP-Glasma or ektlab, gzipped or not')
    .option('--step <fm>', 'the size of a cell, for a file that does not give it', positiveNumber)
    .option('--energy <formula>', 'T^ττ in GeV/fm³ at the first time, in x, y, r and phi')
    .option('--size <fm>', "the side of the formula's square", positiveNumber)
    .option('--cells <n>', 'its cells: N, or Nx1 for an event that is uniform in y', cellCounts)
    .option('--start <kind>', 'glasma (default) or thermal', oneOf(['glasma', 'thermal']))
    .option('--squeeze <ξ>', 'the anisotropy of the glasma start (default: 10)', positiveNumber);
}

function addEvolutionOptions(command: Command): void {
  command
    .optionsGroup('Evolution:')
    .requiredOption(
      '--times <t0,t1,…>',
      'when to report, in fm; the event is given at t0',
      timeList,
    )
    .option('--collisions <kind>', 'closure (default), solver, rta or none', (text) =>
      text.toLowerCase(),
    )
    .option('--model <folder>', "the closure's ensemble (default: the pretrained one, at λ = 10)")
    .option('--error-bars', 'run all its members, and give their mean with errors')
    .option('--eta-over-s <x>', "η/s; rta needs it (default: the kernel's own)", positiveNumber)
    .option('--geometry <kind>', 'bjorken (default) or box', oneOf(['bjorken', 'box']))
    .option('--periodic', 'join opposite edges (default: vacuum surrounds the event)')
    .option('--fixed-grid', "keep the input's grid (default: it grows with the event)")
    .optionsGroup('Resolution:')
    .option('--time-step <x>', 'the step over the shortest scale (default: 0.1)', positiveNumber)
    .option(
      '--azimuths <n>',
      'rays in each ring, a multiple of 4 (default: chosen from the event)',
      wholeNumber(4, 1024),
    )
    .option(
      '--polar-step <x>',
      'the spacing of the rings in rapidity (default: chosen from the event)',
      positiveNumber,
    )
    .optionsGroup('Solver:')
    .addOption(lambdaOption())
    .addOption(screeningOption())
    .addOption(interpolationOption())
    .option('--nodes <n>', 'nodes in p_T on each ray (default: 28)', wholeNumber(12, 128))
    .option('--momenta <n>', "nodes in p in a cell's rest frame (default: 24)", wholeNumber(12, 64))
    .option(
      '--events <n>',
      'elastic events in one evaluation (default: 32768)',
      wholeNumber(256, 2 ** 21),
    )
    .addOption(seedOption());
}

function addOutputOptions(command: Command): void {
  command
    .optionsGroup('Output:')
    .option('--out <path>', 'a file or, for several events, a folder')
    .option(
      '--format <kind>',
      'h5 (default) with every time; kompost or music with the last',
      oneOf(['h5', 'kompost', 'music']),
    )
    .option('--regulator <limit>', 'scale π down to this inverse Reynolds number', reynoldsLimit)
    .option('--run <name>', 'keep the results in the workspace, for the dashboard')
    .addOption(overwriteOption())
    .addOption(workspaceOption())
    .addOption(jsonOption())
    .optionsGroup('Cores:')
    .addOption(workersOption())
    .addOption(queueOption())
    .addOption(openQueueOption());
}

/** Defaults are left to the libraries, which refuse some options for some events. */
export function addTransportOptions(command: Command): Command {
  addEventOptions(command);
  addEvolutionOptions(command);
  addOutputOptions(command);
  return command;
}
