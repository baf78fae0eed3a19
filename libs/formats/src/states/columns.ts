export type Column = 'p' | 'cos_theta' | 'phi' | 'f' | 'f_q' | 't';

/** The position of each column in a list of names, or in a row. */
export type ColumnCells = Partial<Record<Column, number>>;

type Spellings = readonly (readonly [Column, RegExp])[];

const SPELLINGS: Spellings = [
  ['p', /^(p|momentum)$/],
  ['cos_theta', /^cos(theta|th|θ)?$/],
  ['phi', /^(phi|φ|ϕ)$/],
  ['f', /^(f|occupancy)$/],
  ['f_q', /^f(q|quarks?)$/],
  ['t', /^(t|time|tau|τ)$/],
];

/** These count only where no name above is there: beside p, k may well be an index. */
const RARER_SPELLINGS: Spellings = [
  ['p', /^(k|\|[pk]\||pabs|absp|momenta)$/],
  ['cos_theta', /^cos(t|thetap|θp)$/],
  ['phi', /^(varphi|phip|azimuth)$/],
  ['f', /^(f(p|k|g|gluons?)|occupation(number)?|distribution)$/],
];

const LONGEST_NAME = 100;
const NAME_AND_BRACKETS = /^(?!\\?cos)(.+?)\s*(\(.*\)|\[.*\])$/u;
/** R turns brackets, commas and spaces into dots: `f.p..cos.theta..` and `p..GeV.`. */
const NAME_AND_DOTS = /^(?!cos)([a-z]+)(\..+\.)$/;
/** As in `p/T` and `p_GeV`. */
const UNIT_SUFFIX = /(?<=^(?:p|k|momentum))(\/\s*(t|q_?s?)|[/_]\s*[gm]ev)$/;
/** In the brackets after a name, these make it another quantity. */
const TRANSFORMATION = /log|\bln\b|%|10\s*(\^|\*\*)|\de[-+]?\d|[x×*]\s*10|err|\)\s*[-+*/]/;
/** f has no dimension, so with one it is a spectrum or a density. */
const DIMENSION = /^.\s*(1\s*\/\s*)?([gm]ev|fm)/;

/** A name without its letter case, unit, arguments and markup. Empty if those change its meaning. */
function bareName(name: string): string {
  const text = name
    .toLowerCase()
    .replace(/^'(.*)'$/, '$1')
    .replace(/[\p{Cf}$]/gu, '')
    .replace(/\\\[(\w+)\]/g, '$1')
    .trim();
  const [, stem = text, brackets = ''] =
    NAME_AND_BRACKETS.exec(text) ?? NAME_AND_DOTS.exec(text) ?? [];
  if (TRANSFORMATION.test(brackets) || (/^f(_q)?$/.test(stem) && DIMENSION.test(brackets)))
    return '';
  return stem.replace(UNIT_SUFFIX, '').replace(/(?<=cos)-|[\s_.()[\]{}\\]/g, '');
}

function spelledAs(spellings: Spellings, name: string): Column | undefined {
  const bare = name.length > LONGEST_NAME ? '' : bareName(name);
  return spellings.find(([, spelling]) => spelling.test(bare))?.[0];
}

/** The column that a name stands for, in any letter case and with or without a unit or argument. */
export function columnNamed(name: string): Column | undefined {
  return spelledAs(SPELLINGS, name) ?? spelledAs(RARER_SPELLINGS, name);
}

/** The column that each of a file's names stands for, given the others. */
export function columnsNamed(names: readonly string[]): (Column | undefined)[] {
  const usual = names.map((name) => spelledAs(SPELLINGS, name));
  return names.map((name, i) => {
    const rarer = spelledAs(RARER_SPELLINGS, name);
    return usual[i] ?? (usual.includes(rarer) ? undefined : rarer);
  });
}

/** What columns with no names are taken for, by how many there are: from two to four. */
export function columnsInOrder(count: number): Column[] {
  const coordinates: Column[] = ['p', 'cos_theta', 'phi'];
  return count < 2 || count > 4 ? [] : [...coordinates.slice(0, count - 1), 'f'];
}

/** Names that show a table to be in other coordinates, which must not be passed over. */
export function isForeignCoordinate(name: string): boolean {
  return /^(theta|θ|p_?[xyz]|mu)\s*([([].*)?$/i.test(name);
}
