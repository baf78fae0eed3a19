import { splitKey } from '@ektlab/grids/keys';
import type { Check, Worst } from '@ektlab/workspace';
import { formatNumber } from '../design/format.js';
import { isOfWholePlasma, momentSymbol } from '../physics/quantities.js';

export function isOfEvents({ name }: Check): boolean {
  return ['cellError', 'transverseEnergyError', 'anisotropyError', 'eventQuarkShareError'].includes(
    name,
  );
}

/** Whether it names where it is worst. */
export function isPlaced(check: Check): boolean {
  return Boolean(check.worst) || isOfEvents(check);
}

function quantityText(key: string, hasQuarks: boolean): string {
  const { name, isQuarks } = splitKey(key);
  if (!hasQuarks || isOfWholePlasma(name)) return momentSymbol(name);
  return `${momentSymbol(name)} of ${isQuarks ? 'quarks' : 'gluons'}`;
}

/** Such as "plateau-1, ⟨p²⟩, t = 0.3". */
export function describeWorst({ state, quantity, member, t }: Worst, hasQuarks: boolean): string {
  const parts = [
    state,
    quantity && quantityText(quantity, hasQuarks),
    member === undefined ? '' : `member ${member}`,
    t === undefined ? '' : `t = ${formatNumber(t, 3)}`,
  ];
  return parts.filter(Boolean).join(', ');
}

/** A breakdown comes first, as it spoils the other figures. Then come the failed, and the judged. */
export function byUrgency(checks: readonly Check[]): Check[] {
  const rankOf = ({ name, passed, worst }: Check): number =>
    name === 'failedEvolutions' && worst ? 0 : passed === false ? 1 : passed ? 2 : 3;
  return checks.toSorted((a, b) => rankOf(a) - rankOf(b));
}

/** The most urgent check. Of equally urgent ones, it is one that names where it is worst. */
export function leadingCheck(checks: readonly Check[]): Check | undefined {
  return byUrgency([...checks.filter(isPlaced), ...checks]).at(0);
}
