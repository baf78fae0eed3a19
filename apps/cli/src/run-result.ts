// `run` imports this when it has a result, so the runner is loaded by then.
import { adviceFor, describeThreshold, describeWorst } from '@ektlab/runner';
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

function printVerdict({ checks, outcome }: Verdict): void {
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

/** The verdict on stdout, and where to go from it on stderr. */
export function printResult(
  { verdict, ensemble, version }: RunResult,
  experiment: Experiment,
  workspace: string,
): void {
  if (verdict) printVerdict(verdict);
  if (version)
    console.error(`\nEnsemble ${version.number} is kept in ${typedPath(version.folder)}`);
  if (ensemble && experiment.ensemble.members === 1)
    console.error('Its one member gives no error bars.');
  if (verdict?.outcome === 'failed') {
    console.error('\nWhat to try next:');
    for (const { reason, set } of adviceFor(verdict, experiment)) {
      const words = ['run', experiment.name, '--resume', ...set.flatMap((text) => ['--set', text])];
      const command = suggestedCommand(words.map(typedWord).join(' '), workspace);
      console.error(`  ${reason}:\n    ${command}`);
    }
  } else if (ensemble) console.error(`Use the ensemble: ${modelExample(ensemble)}`);
  console.error(`See the results:  ${suggestedCommand('dashboard', workspace)}`);
}
