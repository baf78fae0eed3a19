export type Column = 'p' | 'cos_theta' | 'phi' | 'f' | 't';

const SPELLINGS: readonly (readonly [Column, RegExp])[] = [
  ['p', /^(p|momentum)$/],
  ['cos_theta', /^cos(theta|th|θ)?$/],
  ['phi', /^(phi|φ|ϕ)$/],
  ['f', /^(f|occupancy)$/],
  ['t', /^(t|time|tau|τ)$/],
];

/** The column that a name stands for, in any letter case and with or without a unit or argument. */
export function columnNamed(name: string): Column | undefined {
  const bare = name
    .toLowerCase()
    .replace(/^\d+[:.=]/, '')
    .replace(/^(?!cos)(\P{Z}+?)\s*(\([^()]*\)|\[[^[\]]*\])$/u, '$1')
    .replace(/\/\s*(t|[gm]ev|q_?s?)$/, '')
    .replace(/[\s\p{Cf}_'()\\$-]/gu, '');
  return SPELLINGS.find(([, spelling]) => spelling.test(bare))?.[0];
}

/** Names that show a table to be in other coordinates, which must not be passed over. */
export function isForeignCoordinate(name: string): boolean {
  return /^(theta|θ|p_?[xyz]|mu)\s*([([].*)?$/i.test(name);
}
