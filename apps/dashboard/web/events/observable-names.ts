import type { Geometry } from '@ektlab/transport';

const SYMBOLS = new Map(
  Object.entries({
    v1x: 'v_{1} along x',
    v1y: 'v_{1} along y',
    v2: 'v_{2}',
    v3: 'v_{3}',
    eccentricity2: 'ε_{2}',
    eccentricity3: 'ε_{3}',
    meanFlow: '⟨v_{T}⟩',
    plOverPt: 'P_{L}/P_{T}',
    inverseReynolds: 'Re^{−1}',
    anisotropyRe: 'Re ε_{p}',
    anisotropyIm: 'Im ε_{p}',
    transverseEnergy: 'transverse energy',
    quarkShare: 'quarks’ share',
    centralTtt: 'central T^{ττ} (GeV/fm^{3}; at τ = 0 times τ)',
    entropyJump: 'jump in entropy',
    energyJump: 'jump in energy',
    temperatureJump: 'jump in mean T',
    beyondHydro: 'energy beyond hydrodynamics',
    outsideValidity: 'energy outside validity',
    withoutRestFrame: 'energy without a rest frame',
    'laboratory.energy': 'laboratory’s energy (GeV)',
    'laboratory.momentum': 'laboratory’s P_{z} (GeV)',
    'laboratory.escapedEnergy': 'escaped energy in the laboratory (GeV)',
    'laboratory.escapedMomentum': 'escaped P_{z} in the laboratory (GeV)',
  }),
);

const ENERGIES = ['energy', 'transverseEnergy', 'work', 'escaped'];

export function symbolOf(name: string): string {
  return SYMBOLS.get(name) ?? name;
}

export function energyUnit(geometry: Geometry): string {
  return geometry === 'box' ? 'GeV/fm' : 'GeV';
}

/** An observable's symbol, with its unit in these geometries. */
export function labelOf(name: string, geometries: readonly Geometry[]): string {
  if (!ENERGIES.includes(name)) return symbolOf(name);
  const unit = geometries.length === 1 ? energyUnit(geometries[0]) : 'GeV; in a box GeV/fm';
  return `${symbolOf(name)} (${unit})`;
}
