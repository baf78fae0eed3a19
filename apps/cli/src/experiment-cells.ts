import { rounded } from '@ektlab/base';
import type { ExperimentOverview } from '@ektlab/workspace';

/** A measured figure, as far as a reader needs it. */
export function figureCell(value: number | null | undefined): string {
  if (typeof value !== 'number') return '';
  return value !== 0 && Math.abs(value) < 1e-3 ? value.toExponential(2) : String(rounded(value, 3));
}

/** The best value of each study, which is named if there are several. */
export function bestCell(best: ExperimentOverview['bestLoss']): string {
  const studies = Object.entries(best);
  return studies
    .map(([name, value]) => `${studies.length > 1 ? `${name} ` : ''}${figureCell(value) || 'none'}`)
    .join(', ');
}

/** A field's value as `--set` takes it. */
export function fieldCell(value: unknown): string {
  if (value === null) return 'not set';
  return typeof value === 'string' ? value : JSON.stringify(value);
}
