/** Which observables share a chart. */
import type { Geometry } from '@ektlab/transport';
import type { Axis } from '../chart/chart-spec.js';
import { energyUnit } from './observable-names.js';

export interface ChartGroup {
  /** Names its settings in the URL. */
  readonly id: string;
  readonly title: string;
  /** That of the vertical axis. A ratio has text, and a quantity with a unit depends on the geometry. */
  readonly label: string | ((geometry: Geometry) => string);
  /** That of the vertical axis at first, which then has a switch. */
  readonly scale?: Axis['scale'];
  readonly names: readonly string[];
  /** The names of its curves, where their symbols would say more than is needed. */
  readonly curves?: readonly string[];
  readonly note?: string;
  /** For values of either sign: the axis reaches this far both ways, whatever they are. */
  readonly least?: number;
  /** A value of exactly 0 says that there is none. */
  readonly skipsZero?: boolean;
  /** It means nothing at τ = 0. */
  readonly skipsTimeZero?: boolean;
}

const perSlice =
  (quantity: string) =>
  (geometry: Geometry): string =>
    `${quantity}${geometry === 'box' ? '' : ' per rapidity'} (${energyUnit(geometry)})`;

const ENERGY: ChartGroup = {
  id: 'energy',
  title: 'Energy',
  label: perSlice('Energy'),
  names: ['energy', 'transverseEnergy'],
  curves: ['total', 'transverse'],
};

export const QUARKS: ChartGroup = {
  id: 'quarks',
  title: 'Quarks’ share of the energy',
  label: 'Share',
  names: ['quarkShare'],
};

const FLOW: ChartGroup = {
  id: 'flow',
  title: 'Mean transverse flow',
  label: '⟨v_{T}⟩',
  names: ['meanFlow'],
};

const EQUILIBRIUM: ChartGroup = {
  id: 'equilibrium',
  title: 'Approach to hydrodynamics',
  label: 'Ratio',
  names: ['plOverPt', 'inverseReynolds', 'beyondHydro'],
};

const SHAPE: ChartGroup = {
  id: 'shape',
  title: 'Eccentricities',
  label: 'ε_{n}',
  names: ['eccentricity2', 'eccentricity3'],
};

const HARMONICS: ChartGroup = {
  id: 'harmonics',
  title: 'Flow harmonics',
  label: 'v_{n}',
  names: ['v2', 'v3'],
};

export const OVER_TIME: readonly ChartGroup[] = [
  ENERGY,
  QUARKS,
  FLOW,
  EQUILIBRIUM,
  SHAPE,
  HARMONICS,
  {
    id: 'anisotropy',
    title: 'Momentum anisotropy',
    label: 'ε_{p}',
    names: ['anisotropyRe', 'anisotropyIm'],
  },
  {
    id: 'jumps',
    title: 'Jumps at the hand-over',
    label: 'Relative change',
    names: ['entropyJump', 'energyJump', 'temperatureJump'],
    curves: ['entropy', 'energy', 'mean T'],
    note: 'What a switch to the hydrodynamics’ equation of state would change at each time.',
    least: 0.01,
    skipsTimeZero: true,
  },
];

function decorrelation(of: 'eccentricity' | 'flow', angle: string): ChartGroup {
  return {
    id: `${of}-turn`,
    title: `Decorrelation of the ${of}`,
    label: `cos n Δ${angle}_{n}`,
    names: [`${of}Decorrelation2`, `${of}Decorrelation3`],
    curves: ['n = 2', 'n = 3'],
    note: `Δ${angle}_{n} is the angle against the slice nearest 0. It is not drawn if either has no ${of}.`,
    least: 1,
    skipsZero: true,
  };
}

export const OVER_SLICES: readonly ChartGroup[] = [
  {
    id: 'et',
    title: 'Transverse energy',
    label: (geometry) => `dE_{T}/d${geometry === 'box' ? 'z' : 'η'} (${energyUnit(geometry)})`,
    names: ['dEtdEta'],
    curves: ['E_{T}'],
    note: 'E_{T} is the sum of the particles’ p_{T}.',
  },
  ENERGY,
  {
    id: 'momentum',
    title: 'Momentum',
    label: perSlice('Momentum'),
    names: ['momentumX', 'momentumY', 'longitudinalMomentum'],
    curves: ['along x', 'along y', 'along the beam'],
    least: 1e-3,
  },
  { id: 'directed', title: 'Directed flow', label: 'v_{1}', names: ['v1x', 'v1y'], least: 1e-5 },
  SHAPE,
  decorrelation('eccentricity', 'Φ'),
  FLOW,
  HARMONICS,
  decorrelation('flow', 'Ψ'),
  EQUILIBRIUM,
  QUARKS,
];

function balance(id: string, symbol: string, names: readonly string[]): ChartGroup {
  return {
    id: `laboratory-${id}`,
    title: `${symbol} in the laboratory`,
    label: () => `${symbol} (GeV)`,
    names,
    curves: ['on the lattice', 'escaped'],
  };
}

export const IN_LABORATORY: readonly ChartGroup[] = [
  balance('energy', 'Energy', ['energy', 'escapedEnergy']),
  { ...balance('momentum', 'P_{z}', ['momentum', 'escapedMomentum']), least: 1e-3 },
  {
    id: 'laboratory-imbalance',
    title: 'Imbalance in the laboratory',
    label: 'Share of the first energy',
    names: ['energyImbalance', 'momentumImbalance'],
    curves: ['energy', 'P_{z}'],
    least: 1e-4,
    note: 'The change of what is on the lattice and what has escaped, together.',
  },
];

export function isRatio({ label }: Pick<ChartGroup, 'label'>): boolean {
  return typeof label === 'string';
}
