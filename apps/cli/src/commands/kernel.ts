import type { KernelEvaluation, SpeciesRates } from '@ektlab/simulation';
import { printJson, printRow, printTable } from '../print.js';
import { printProbeRates } from '../probe-output.js';
import { printWarning, withProgress } from '../progress.js';
import { addStateOptions, type StateOptions } from '../state-options.js';
import { computeAndSave } from '../state-output.js';
import { Subcommand } from '../subcommand.js';

const EXAMPLES = `
Examples:
  ektlab kernel --f "4*exp(-p^2/9)/p"
  ektlab kernel --f "exp(-px^2-py^2-4*pz^2)" --grid 32x25 --out rates.csv
  ektlab kernel --nf 3 --f "1.5*exp(-p^2/6)/p" --quarks "0.3*exp(-p)"
  ektlab kernel --nf 3 --f "1/(exp(p)-1)" --quarks "1/(exp(p)+1)" --photons 1,2,4 --dileptons 1,2,4`;

function printRates(title: string, { elastic, inelastic }: SpeciesRates): void {
  const names = Object.keys(elastic) as (keyof typeof elastic)[];
  console.log();
  printTable(
    [title, 'elastic', 'error', 'inelastic', 'error'],
    names.map((name) => [
      name,
      ...[elastic[name], inelastic[name]].flatMap(({ value, error }) => [value, error]),
    ]),
  );
}

function print(result: KernelEvaluation): void {
  const { grid, temperature, debyeMass2, quarkMass2, tStar, seconds, quarks } = result;
  printRow({
    grid: grid.shape.filter((count) => count > 1).join('x'),
    pmin: grid.p[0],
    pmax: grid.p.at(-1),
    ...{ temperature, debyeMass2, quarkMass2, tStar },
    seconds: seconds.toFixed(2),
  });
  printRates(quarks ? 'gluons: d/dt of' : 'd/dt of', result);
  if (quarks) printRates('quarks: d/dt of', quarks);
  printProbeRates(result);
}

async function run({ f, out, overwrite, json, ...options }: StateOptions): Promise<void> {
  const { evaluateKernel, saveKernelEvaluation } = await import('@ektlab/simulation');
  const request = { ...options, formula: f };
  const evaluate = (): Promise<KernelEvaluation> =>
    withProgress('kernel', (onProgress) =>
      evaluateKernel(request, { onWarning: printWarning, onProgress }),
    );
  const result = await computeAndSave({ out, overwrite }, request, evaluate, saveKernelEvaluation);
  if (!json) return print(result);
  const { temperature, debyeMass2, quarkMass2, tStar, seconds } = result;
  const { elastic, inelastic, quarks, photons, dileptons } = result;
  const medium = { temperature, debyeMass2, quarkMass2, tStar };
  printJson({ ...medium, seconds, elastic, inelastic, quarks, photons, dileptons });
}

export const kernelCommand = addStateOptions(new Subcommand('kernel'))
  .description('evaluate the collision kernel of a state once')
  .addHelpText('after', EXAMPLES)
  .action(run);
