import type { Experiment, RunResult } from '@ektlab/runner';
import type { Check, Verdict } from '@ektlab/workspace';
import { figureCell } from './experiment-cells.js';
import { modelExample, suggestedCommand, typedPath, typedWord } from './invocation.js';
import { printTable } from './print.js';

const UNJUDGED =
  'No check failed, but the checks do not show that the ensemble is accurate. Give its errors ' +
  'tighter validation.thresholds, or compare at later validation.times.';

function resultCell({ passed, note }: Check): string {
  if (passed !== null) return passed ? 'pass' : 'FAIL';
  return note ? `not judged: ${note}` : '';
}

async function printVerdict({ checks, outcome }: Verdict): Promise<void> {
  const { describeThreshold, describeWorst } = await import('@ektlab/runner');
  const rows = checks.map((check) => [
    check.label,
    figureCell(check.value) || 'not measurable',
    describeThreshold(check),
    resultCell(check),
    check.passed === false ? describeWorst(check) : '',
  ]);
  const worst = rows.some((row) => row[4]) ? 'Worst at' : '';
  printTable(['Figure', 'Value', 'Threshold', 'Result', worst], rows);
  console.log(`\nVerdict: ${outcome === 'failed' ? 'FAILED' : outcome}`);
  if (outcome === 'unjudged') console.error(UNJUDGED);
}

async function printAdvice(
  verdict: Verdict,
  experiment: Experiment,
  workspace: string,
): Promise<void> {
  const { adviceFor } = await import('@ektlab/runner');
  console.error('\nWhat to try next:');
  for (const { reason, set } of adviceFor(verdict, experiment)) {
    const words = ['run', experiment.name, '--resume', ...set.flatMap((text) => ['--set', text])];
    console.error(
      `  ${reason}:\n    ${suggestedCommand(words.map(typedWord).join(' '), workspace)}`,
    );
  }
}

/** The verdict on stdout, and where to go from it on stderr. */
export async function printResult(
  { verdict, ensemble, version }: RunResult,
  experiment: Experiment,
  workspace: string,
): Promise<void> {
  if (verdict) await printVerdict(verdict);
  if (version)
    console.error(`\nEnsemble ${version.number} is kept in ${typedPath(version.folder)}`);
  if (ensemble && experiment.ensemble.members === 1)
    console.error('Its one member gives no error bars.');
  if (verdict?.outcome === 'failed') await printAdvice(verdict, experiment, workspace);
  else if (ensemble) console.error(`Use the ensemble: ${modelExample(ensemble)}`);
  console.error(`See the results:  ${suggestedCommand('dashboard', workspace)}`);
}
