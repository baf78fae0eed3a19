import type { StateRequest } from '@ektlab/simulation';
import { InvalidArgumentError, Option } from 'commander';
import { jsonOption, overwriteOption, wholeNumber, workersOption } from './options.js';
import type { Subcommand } from './subcommand.js';

/** What commander makes of the options of `addStateOptions`. */
export interface StateOptions extends Omit<StateRequest, 'formula'> {
  readonly f?: string;
  readonly out?: string;
  readonly overwrite?: boolean;
  readonly json?: boolean;
}

/** NaN unless the text is a finite decimal number. */
export function decimal(text: string): number {
  const value = /^\s*[+-]?[\d.]+(e[+-]?\d+)?\s*$/i.test(text) ? Number(text) : NaN;
  return Number.isFinite(value) ? value : NaN;
}

function positiveNumber(text: string): number {
  if (decimal(text) > 0) return decimal(text);
  throw new InvalidArgumentError('Give a positive number, such as 0.5 or 1e-3.');
}

function time(text: string): number {
  if (decimal(text) >= 0) return decimal(text);
  throw new InvalidArgumentError('Give one of the times in the file, such as 0.5.');
}

function itemsOf(text: string): string[] {
  return text.trim().split(/\s*,\s*|\s+/);
}

function sizeList(text: string): number[] {
  const items = itemsOf(text);
  if (items.length > 200)
    throw new InvalidArgumentError(`It has ${items.length} values. Give at most 200.`);
  const at = items.findIndex((item) => !(decimal(item) > 0));
  if (at < 0) return items.map(decimal);
  throw new InvalidArgumentError(
    `Value ${at + 1} is "${items[at]}". Give positive numbers, such as 0.5,1,2.`,
  );
}

export function timeList(text: string): number[] {
  const items = itemsOf(text);
  const times = items.map(decimal);
  const at = times.findIndex((t, i) => !(i === 0 ? t >= 0 : t > times[i - 1]));
  if (at < 0) return times;
  throw new InvalidArgumentError(
    `Time ${at + 1} is "${items[at]}". Give rising times that are not negative, such as 0,0.5,1.`,
  );
}

function gridShape(text: string): number[] {
  if (/^\d+([x×]\d+){0,2}$/i.test(text.trim())) return text.split(/[x×]/i).map(Number);
  throw new InvalidArgumentError('Give N, NPxNC or NPxNCxNF, such as 64 or 32x25x25.');
}

/** One of `choices`, in any letter case. */
export function oneOf(choices: readonly string[]): (text: string) => string {
  return (text) => {
    const choice = choices.find((known) => known.toLowerCase() === text.toLowerCase());
    if (choice) return choice;
    throw new InvalidArgumentError(`Use ${choices.join(' or ')}.`);
  };
}

export function lambdaOption(usual = '10'): Option {
  return new Option('--lambda <λ>', `the 't Hooft coupling (default: ${usual})`).argParser(
    positiveNumber,
  );
}

export function screeningOption(): Option {
  return new Option('--screening <kind>', 'isoHTL (default) or debye').argParser(
    oneOf(['isoHTL', 'debye']),
  );
}

export function flavoursOption(usual = '0'): Option {
  return new Option(
    '--nf <n>',
    `flavours of massless quarks, 0 to 6 (default: ${usual})`,
  ).argParser(wholeNumber(0, 6));
}

export function seedOption(): Option {
  return new Option('--seed <n>', 'seed of the random scatterings (default: 0)').argParser(
    wholeNumber(0, Number.MAX_SAFE_INTEGER),
  );
}

/** The options that `kernel` and `evolve` share. Defaults are left to the runner: a model has its own. */
export function addStateOptions(command: Subcommand): Subcommand {
  return command
    .optionsGroup('State:')
    .option('--f <formula>', "the gluons' f as a formula in p, px, py, pz, cos_theta and phi")
    .option('--quarks <formula>', 'f of one quark state, from 0 to 1; needs --nf (default: 0)')
    .addOptions(flavoursOption("a model's or a saved state's, else 0"))
    .option('--input <file>', 'f, and any f_q, as a table or an HDF5 file')
    .option('--input-time <t>', 'the time to take from a file that holds several', time)
    .option('--columns <list>', "the file's columns in order, as p,_,f, or picked, as p=1,f=gluons")
    .optionsGroup('Grid:')
    .option(
      '--grid <shape>',
      "N, NPxNC or NPxNCxNF (default: a file's own; 64 if isotropic, else 32x25x25)",
      gridShape,
    )
    .option(
      '--pmin <p>',
      'least momentum (default: 0.01 T if isotropic, else 0.1 T; less for a soft state)',
      positiveNumber,
    )
    .option(
      '--pmax <p>',
      'greatest momentum (default: 15 T, or more for a hard state)',
      positiveNumber,
    )
    .optionsGroup('Kernel:')
    .option(
      '--model <model>',
      "isotropic, isotropic-qcd, anisotropic, closure, closure-qcd, paper-isotropic, paper-anisotropic or an ensemble's folder (default: the solver)",
    )
    .option('--extrapolate', 'use the model outside its range too, where it may be far off')
    .addOptions(lambdaOption("a saved state's, else 10"), screeningOption())
    .option('--interpolation <kind>', 'entropic (default) or linear', oneOf(['entropic', 'linear']))
    .option(
      '--events <n>',
      'elastic scatterings in one evaluation (default: by grid)',
      wholeNumber(1, 1e10),
    )
    .addOptions(seedOption(), workersOption())
    .optionsGroup('Photons and dileptons:')
    .option(
      '--photons <p,…>',
      "their momenta, or p_T under expansion, in the state's units; needs --nf",
      sizeList,
    )
    .option('--dileptons <M,…>', "their masses, in the state's units; needs --nf", sizeList)
    .option(
      '--probe-samples <n>',
      'Monte Carlo effort for both (default: 16384)',
      wholeNumber(16, 2 ** 26),
    )
    .optionsGroup('Output:')
    .option('--out <file>', 'write the values on the grid, as .csv or .h5')
    .addOptions(overwriteOption(), jsonOption());
}
