// KoMPoST's setup.ini. Its parser takes the names of keys and sections in any letter case.
import { InputError, rounded } from '@ektlab/base';
import { suggestion } from '@ektlab/base/parse';
import { lineError, parseNumber, quote, readIni, type IniEntry } from '@ektlab/io';
import { MOST_CELLS_ACROSS } from './event.js';
import type { CellRange } from './kompost.js';

/** The keys that have a meaning here. */
const SECTIONS = {
  KoMPoSTInputs: ['tIn', 'tOut', 'InputFile', 'OutputFileTag'],
  EventInput: ['afm', 'Ns', 'xSTART', 'xEND', 'ySTART', 'yEND', 'normFactor'],
  KoMPoSTParameters: [
    'EtaOverS',
    'EtaOverSTemperatureScale',
    'EVOLUTION_MODE',
    'KineticTheory',
    'NuG',
  ],
} as const;
/** Those of KoMPoST's linear response, and of its regulator and smearing. */
const IDLE_KEYS = [
  'ENERGY_PERTURBATIONS',
  'MOMENTUM_PERTURBATIONS',
  'DECOMPOSITION_METHOD',
  'Regulator',
  'SigmaScale',
  'Sigma',
];

/** Of the two plasmas that have a pretrained closure. */
const FREEDOMS = { gluons: 16, threeFlavours: 47.5 };

type Key = (typeof SECTIONS)[keyof typeof SECTIONS][number];

export interface KompostSetup {
  readonly input: string;
  /** The files to write. */
  readonly tensor: string;
  readonly music: string;
  readonly times: readonly [number, number];
  /** `afm`, in fm. */
  readonly step: number;
  /** Those of the input's `cells` across that the tensor's file holds. It refuses another grid than `Ns`. */
  cellsOn(cells: { readonly nx: number; readonly ny: number }): CellRange;
  readonly scale?: number;
  /** Left out for QCD. */
  readonly collisions?: 'none' | 'rta';
  /** A number, or a formula in T. */
  readonly etaOverS: number | string;
  readonly nf?: number;
  readonly warnings: readonly string[];
}

interface Rule {
  /** Follows "Give". */
  readonly wanted: string;
  allows(value: number): boolean;
}

const POSITIVE: Rule = { wanted: 'a positive number', allows: (value) => value > 0 };

function whole(least: number, most: number): Rule {
  return {
    wanted: `a whole number from ${least} to ${most}`,
    allows: (value) => Number.isInteger(value) && value >= least && value <= most,
  };
}

function isSame(a: string, b: string): boolean {
  return a.toLowerCase() === b.toLowerCase();
}

function sectionOf(key: string): string | undefined {
  return Object.entries(SECTIONS).find(([, keys]) => keys.some((own) => isSame(own, key)))?.[0];
}

function isHeeded({ section, key }: IniEntry): boolean {
  return sectionOf(key)?.toLowerCase() === section.toLowerCase();
}

/** The values of a file's keys. A fault names its line. */
class Keys {
  constructor(
    private readonly path: string,
    private readonly entries: readonly IniEntry[],
  ) {}

  find(key: Key): IniEntry | undefined {
    const [first, ...more] = this.entries.filter((each) => isHeeded(each) && isSame(each.key, key));
    const other = more.find(({ value }) => value !== first.value);
    if (!other) return first;
    throw this.fault(
      other,
      `But it is ${quote(first.value)} on line ${first.line.number}. Give it once`,
    );
  }

  fault({ key, value, line }: IniEntry, remedy: string): InputError {
    return lineError(this.path, line, `${key} is ${value ? quote(value) : 'empty'}. ${remedy}.`);
  }

  file(key: Key): string {
    const entry = this.find(key);
    if (entry?.value) return entry.value;
    if (entry) throw this.fault(entry, 'Give the name of a file');
    throw new InputError(`${this.path} has no ${key}. Give it under [${sectionOf(key)}].`);
  }

  number<Usual>(key: Key, { wanted, allows }: Rule, usual: Usual): number | Usual {
    const entry = this.find(key);
    if (!entry) return usual;
    const value = parseNumber(entry.value) ?? NaN;
    if (Number.isFinite(value) && allows(value)) return value;
    throw this.fault(entry, `Give ${wanted}`);
  }
}

function filesOf(keys: Keys): Pick<KompostSetup, 'tensor' | 'music'> {
  const tag = keys.file('OutputFileTag');
  return { tensor: `${tag}.txt`, music: `${tag}.music_init_flowNonLinear_pimunuTransverse.txt` };
}

/** The files that a setup would write and read, even if it has faults elsewhere. */
export function kompostFiles(path: string): { outputs: string[]; inputs: string[] } {
  const { entries } = readIni(path);
  const inputs = entries.filter(({ key }) => isSame(key, 'InputFile')).map(({ value }) => value);
  return { outputs: Object.values(filesOf(new Keys(path, entries))), inputs: [path, ...inputs] };
}

function timesOf(path: string, keys: Keys): KompostSetup['times'] {
  const [start, end] = [
    keys.number('tIn', POSITIVE, 0.2005),
    keys.number('tOut', POSITIVE, 1.2005),
  ];
  if (end > start) return [start, end];
  throw new InputError(`${path}: tOut is ${end}, but tIn is ${start}. Give a later tOut.`);
}

function cellsOf(path: string, keys: Keys): KompostSetup['cellsOn'] {
  const stated = keys.number('Ns', whole(1, MOST_CELLS_ACROSS), undefined);
  return ({ nx, ny }) => {
    if (nx !== ny || nx !== (stated ?? nx)) {
      const remedy =
        nx === ny
          ? `Ns is ${stated}. Set Ns = ${nx}`
          : 'KoMPoST takes a square. Use ektlab transport';
      throw new InputError(
        `${path}: ${keys.file('InputFile')} has ${nx} × ${ny} cells, but ${remedy}.`,
      );
    }
    const [x, y] = (['x', 'y'] as const).map((axis) => {
      const first = keys.number(`${axis}START`, whole(0, nx - 1), 0);
      return [first, keys.number(`${axis}END`, whole(first, nx - 1), nx - 1)] as const;
    });
    return { x, y };
  };
}

/** For a plasma whose T at the same e is `hotter` times KoMPoST's. It then has the same η. */
function viscosityOf(keys: Keys, hotter: number): KompostSetup['etaOverS'] {
  const rule: Rule = { wanted: '0, or a temperature in GeV', allows: (value) => value >= 0 };
  const [constant, scale] = [
    keys.number('EtaOverS', POSITIVE, 2 / (4 * Math.PI)),
    keys.number('EtaOverSTemperatureScale', rule, 0.1),
  ].map((value) => rounded(value * hotter, 12));
  return scale === 0 ? constant : `${constant}*(1+(${scale}/T)^2)`;
}

/** KoMPoST's degrees of freedom only set its T. So gluons can stand for any number of them. */
function plasmaOf(keys: Keys, givenNf?: number): Pick<KompostSetup, 'nf' | 'etaOverS'> {
  const freedoms = keys.number('NuG', POSITIVE, FREEDOMS.gluons);
  const nf = givenNf ?? (freedoms === FREEDOMS.threeFlavours ? 3 : undefined);
  const hotter = nf === undefined ? (freedoms / FREEDOMS.gluons) ** 0.25 : 1;
  return { nf, etaOverS: viscosityOf(keys, hotter) };
}

/** With the keys whose values have no meaning here. */
function theoryOf(keys: Keys): Pick<KompostSetup, 'collisions'> & { idle: string[] } {
  const theory = keys.find('KineticTheory');
  if (theory && !/^(EKT|RTA)$/i.test(theory.value)) throw keys.fault(theory, 'Give EKT or RTA');
  const mode = keys.number('EVOLUTION_MODE', whole(0, 2), 1);
  return {
    collisions: mode === 0 ? 'none' : isSame(theory?.value ?? '', 'RTA') ? 'rta' : undefined,
    idle: mode === 2 ? ['EVOLUTION_MODE = 2 (the kinetic theory is solved in full)'] : [],
  };
}

/** A key that is ignored, with the likely cause if it is not one of KoMPoST's. */
function idleKey({ key, line }: IniEntry): string {
  if (IDLE_KEYS.some((idle) => isSame(idle, key))) return key;
  const section = sectionOf(key);
  if (section) return `${key} (on line ${line.number}; it belongs under [${section}])`;
  const meant = /^Did you mean (.*)/.exec(suggestion(key, Object.values(SECTIONS).flat()))?.[1];
  return `${quote(key)} (on line ${line.number}${meant ? `; did you mean ${meant}` : ''})`;
}

/** What a setup.ini asks for, with KoMPoST's defaults. An `nf` that is given stands in for `NuG`. */
export function readKompostSetup(path: string, given: { readonly nf?: number } = {}): KompostSetup {
  const { entries, others } = readIni(path);
  if (others.length > 0) {
    const remedy = 'Write "key = value" or "[section]", or start a comment with ; or #.';
    throw lineError(path, others[0], `${quote(others[0].text)} is not understood. ${remedy}`);
  }
  const keys = new Keys(path, entries);
  const { idle, ...theory } = theoryOf(keys);
  const ignored = new Set([...idle, ...entries.filter((each) => !isHeeded(each)).map(idleKey)]);
  const subject =
    ignored.size > 1 ? 'these have no meaning here, and are' : 'this has no meaning here, and is';
  return {
    input: keys.file('InputFile'),
    ...filesOf(keys),
    times: timesOf(path, keys),
    step: keys.number('afm', POSITIVE, 0.08),
    cellsOn: cellsOf(path, keys),
    scale: keys.number('normFactor', POSITIVE, undefined),
    ...plasmaOf(keys, given.nf),
    ...theory,
    warnings: ignored.size > 0 ? [`${path}: ${subject} ignored: ${[...ignored].join(', ')}.`] : [],
  };
}
