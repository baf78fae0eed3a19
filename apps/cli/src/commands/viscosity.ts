import type { ViscosityOptions } from '@ektlab/kernels';
import { jsonOption, workersOption } from '../options.js';
import { printJson, printTable } from '../print.js';
import { withProgress } from '../progress.js';
import { lambdaOption, screeningOption, seedOption } from '../state-options.js';
import { Subcommand } from '../subcommand.js';

async function run({ json, ...options }: ViscosityOptions & { json?: boolean }): Promise<void> {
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

export const viscosityCommand = new Subcommand('viscosity')
  .description('compute the shear viscosity over the entropy density, η/s')
  .addOptions(lambdaOption(), screeningOption())
  .addOptions(seedOption(), workersOption(), jsonOption())
  .addHelpText('after', '\nExample:\n  ektlab viscosity --lambda 10 --screening debye')
  .action(run);
