import type { Screening } from '@ektlab/kernels';
import type { Command } from 'commander';
import { jsonOption, workersOption } from '../options.js';
import { printJson, printTable } from '../print.js';
import { withProgress } from '../progress.js';
import { lambdaOption, screeningOption, seedOption } from '../state-options.js';

interface ViscosityOptions {
  readonly lambda?: number;
  readonly screening?: Screening;
  readonly seed?: number;
  readonly workers?: number;
  readonly json?: boolean;
}

const EXAMPLE = `
Example:
  ektlab viscosity --lambda 10 --screening debye`;

async function run({ json, ...options }: ViscosityOptions): Promise<void> {
  const { DEFAULT_PHYSICS, shearViscosity } = await import('@ektlab/kernels');
  const request = { ...DEFAULT_PHYSICS, ...options };
  const { etaOverS, error } = await withProgress('viscosity', (onProgress) =>
    shearViscosity({ ...request, onProgress }),
  );
  if (json) return printJson({ etaOverS, error });
  printTable(
    ['lambda', 'screening', 'etaOverS', 'error'],
    [[request.lambda, request.screening, etaOverS, error]],
  );
}

export function viscosityCommand(program: Command): void {
  program
    .command('viscosity')
    .description('compute the shear viscosity over the entropy density, η/s')
    .addOption(lambdaOption())
    .addOption(screeningOption())
    .addOption(seedOption())
    .addOption(workersOption())
    .addOption(jsonOption())
    .addHelpText('after', EXAMPLE)
    .action(run);
}
