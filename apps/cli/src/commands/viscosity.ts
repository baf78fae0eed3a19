import type { ViscosityOptions } from '@ektlab/kernels';
import { jsonOption, workersOption } from '../options.js';
import { printJson, printRow } from '../print.js';
import { withProgress } from '../progress.js';
import { flavoursOption, lambdaOption, screeningOption, seedOption } from '../state-options.js';
import { Subcommand } from '../subcommand.js';

const EXAMPLES = `
Examples:
  ektlab viscosity --lambda 10 --screening debye
  ektlab viscosity --lambda 10 --nf 3`;

async function run({ json, ...options }: ViscosityOptions & { json?: boolean }): Promise<void> {
  const { DEFAULT_PHYSICS, shearViscosity } = await import('@ektlab/kernels');
  const request = { ...DEFAULT_PHYSICS, ...options };
  const { etaOverS, error } = await withProgress('viscosity', (onProgress) =>
    shearViscosity({ ...request, onProgress }),
  );
  if (json) return printJson({ etaOverS, error });
  const { lambda, screening, nf } = request;
  printRow({ lambda, screening, nf, etaOverS, error });
}

export const viscosityCommand = new Subcommand('viscosity')
  .description('compute the shear viscosity over the entropy density, η/s')
  .addOptions(lambdaOption(), screeningOption(), flavoursOption())
  .addOptions(seedOption(), workersOption(), jsonOption())
  .addHelpText('after', EXAMPLES)
  .action(run);
