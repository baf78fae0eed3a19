import type { KernelEvaluation } from '@ektlab/simulation';
import { printJson, printTable } from '../print.js';
import { printWarning, withProgress } from '../progress.js';
import { addStateOptions, type StateOptions } from '../state-options.js';
import { computeAndSave } from '../state-output.js';
import { Subcommand } from '../subcommand.js';

const EXAMPLES = `
Examples:
  ektlab kernel --f "4*exp(-p^2/9)/p"
  ektlab kernel --f "exp(-px^2-py^2-4*pz^2)" --grid 32x25 --out rates.csv`;

function print(result: KernelEvaluation): void {
  const { grid, temperature, debyeMass2, tStar, seconds, elastic, inelastic } = result;
  const shape = grid.shape.filter((count) => count > 1).join('x');
  printTable(
    ['grid', 'pmin', 'pmax', 'temperature', 'debyeMass2', 'tStar', 'seconds'],
    [[shape, grid.p[0], grid.p.at(-1), temperature, debyeMass2, tStar, seconds.toFixed(2)]],
  );
  console.log();
  const names = Object.keys(elastic) as (keyof typeof elastic)[];
  printTable(
    ['d/dt of', 'elastic', 'error', 'inelastic', 'error'],
    names.map((name) => [
      name,
      ...[elastic[name], inelastic[name]].flatMap(({ value, error }) => [value, error]),
    ]),
  );
}

async function run({ f, out, overwrite, json, ...options }: StateOptions): Promise<void> {
  const { evaluateKernel, saveKernelEvaluation } = await import('@ektlab/simulation');
  const request = { ...options, formula: f };
  const evaluate = (): Promise<KernelEvaluation> =>
    withProgress('kernel', (onProgress) =>
      evaluateKernel(request, { onWarning: printWarning, onProgress }),
    );
  const result = await computeAndSave({ out, overwrite }, request, evaluate, saveKernelEvaluation);
  const { temperature, debyeMass2, tStar, seconds, elastic, inelastic } = result;
  if (json) printJson({ temperature, debyeMass2, tStar, seconds, elastic, inelastic });
  else print(result);
}

export const kernelCommand = addStateOptions(new Subcommand('kernel'))
  .description('evaluate the collision kernel of a state once')
  .addHelpText('after', EXAMPLES)
  .action(run);
