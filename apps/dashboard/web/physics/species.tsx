/** A view of a plasma with quarks shows one species at a time, and the same switch picks it. */
import type { ReactNode } from 'react';
import { Subject } from '../chart/subject.js';
import { Switch } from '../design/fields.js';
import { useUrlState } from '../url-state/url-state.js';

/** Gluons alone leave no choice, and go unnamed. */
export type ShownSpecies = 'gluons' | 'quarks' | undefined;

const OPTIONS = [
  ['gluons', 'Gluons'],
  ['quarks', 'Quarks'],
] as const;

/** The species that the URL names, and the switch for it. */
export function useSpecies(
  hasQuarks: boolean,
  usual: ShownSpecies = 'gluons',
): [ShownSpecies, ReactNode] {
  const [wanted, choose] = useUrlState('species', usual);
  if (!hasQuarks) return [undefined, null];
  const species = wanted === 'quarks' ? wanted : 'gluons';
  return [species, <Switch label="Species" value={species} options={OPTIONS} onChange={choose} />];
}

/** The figures within are not of the species on show, but of the whole plasma. */
export function OfWholePlasma({ children }: { children: ReactNode }): ReactNode {
  return <Subject of={{ species: undefined }}>{children}</Subject>;
}
