// What a plasma is made of, and every formula that depends on its particles' statistics.
// Below, ± is + for bosons and − for fermions.
// The dashboard's page imports this file, which must therefore need nothing of Node.
import { InputError } from '@ektlab/base/input-error';

/** A kind of massless particle. Its spins, colours, flavours and antiparticles share one f. */
export interface Species {
  readonly name: string;
  /** ν, the number of degrees of freedom that share its f. */
  readonly degeneracy: number;
  readonly statistics: 'bose' | 'fermi';
  /** C_R of its colour, by which it screens. Left out for a species without colour. */
  readonly casimir?: number;
}

/** The species that a state holds, in their order. It is plain data, to store or to send. */
export interface Plasma {
  readonly species: readonly Species[];
}

export const GLUON: Required<Species> = {
  name: 'gluon',
  degeneracy: 16,
  statistics: 'bose',
  casimir: 3,
};

/** Gluons alone, which is the plasma wherever no other is given. */
export const GLUON_PLASMA: Plasma = { species: [GLUON] };

/** One massless flavour: its quarks and antiquarks, at zero net density. */
export const QUARK: Required<Species> = {
  name: 'quark',
  degeneracy: 12,
  statistics: 'fermi',
  casimir: 4 / 3,
};

/** Gluons, and `nf` flavours of quarks that share one f. */
export function plasmaOf(nf: number): Plasma {
  if (nf === 0) return GLUON_PLASMA;
  return { species: [GLUON, { ...QUARK, degeneracy: nf * QUARK.degeneracy }] };
}

/** N_f, the number of flavours of quarks. */
export function flavoursOf({ species }: Plasma): number {
  return (species.find(({ name }) => name === QUARK.name)?.degeneracy ?? 0) / QUARK.degeneracy;
}

/** How near f may come to 0, or a fermion's to 1, when ξ is taken: there it is infinite. */
export const OCCUPANCY_FLOOR = 1e-14;

/** The ± of 1 ± f, for a loop that cannot afford to ask for it at each node. */
export function statisticsSign(species: Species): 1 | -1 {
  return species.statistics === 'bose' ? 1 : -1;
}

/** The largest f that the species can have. */
export function mostOccupancy(species: Species): number {
  return species.statistics === 'bose' ? Infinity : 1;
}

/** 1 ± f: Bose enhancement or Pauli blocking of a final state. */
export function finalStateFactor(species: Species, f: number): number {
  return 1 + statisticsSign(species) * f;
}

/** f (1 ± f) = −∂f/∂ξ. */
export function susceptibility(species: Species, f: number): number {
  return f * finalStateFactor(species, f);
}

/** f = 1/(e^ξ ∓ 1). In equilibrium ξ = p/T. */
export function occupancyAt(species: Species, xi: number): number {
  return 1 / (species.statistics === 'bose' ? Math.expm1(xi) : Math.exp(xi) + 1);
}

/** ξ = ln(1/f ± 1), with f kept `OCCUPANCY_FLOOR` inside its bounds. */
export function xiOf(species: Species, f: number): number {
  const held = f < OCCUPANCY_FLOOR ? OCCUPANCY_FLOOR : f;
  if (species.statistics === 'bose') return Math.log1p(1 / held);
  return Math.log(Math.max(1 - held, OCCUPANCY_FLOOR) / held);
}

/** ξ at `share` of a soft momentum that has `xi`. Bosons' f goes on as 1/p, and fermions' stays. */
export function softerXi(species: Species, xi: number, share: number): number {
  return species.statistics === 'bose' ? Math.log1p(Math.expm1(xi) * share) : xi;
}

/** The entropy of one mode, ±(1 ± f) ln(1 ± f) − f ln f. */
export function modeEntropy(species: Species, f: number): number {
  if (!(f > 0 && f < mostOccupancy(species))) return 0;
  const sign = statisticsSign(species);
  return sign * (1 + sign * f) * Math.log1p(sign * f) - f * Math.log(f);
}

/** ν of all the species together. */
export function degeneracyOf(plasma: Plasma): number {
  return plasma.species.reduce((sum, species) => sum + species.degeneracy, 0);
}

/** The ν of bosons that would hold the same energy in equilibrium. */
function bosonicDegeneracy(plasma: Plasma): number {
  return plasma.species.reduce(
    (sum, { degeneracy, statistics }) => sum + degeneracy * (statistics === 'bose' ? 1 : 7 / 8),
    0,
  );
}

/** e/T⁴ in equilibrium. The pressure is e/3, and the entropy density is 4e/3T. */
export function stefanBoltzmann(plasma: Plasma): number {
  return (bosonicDegeneracy(plasma) * Math.PI ** 2) / 30;
}

/** The continuum's temperature for the energy ⟨p⟩ per degree of freedom. */
export function landauTemperature(energy: number, plasma = GLUON_PLASMA): number {
  const perBoson = energy * (degeneracyOf(plasma) / bosonicDegeneracy(plasma));
  return ((30 * perBoson) / Math.PI ** 2) ** 0.25;
}

/** Refuses a plasma with a species that is not among the `names` that `taker` knows. */
export function assertTakes(taker: string, names: readonly string[], plasma: Plasma): void {
  const other = plasma.species.find(({ name }) => !names.includes(name));
  if (!other) return;
  throw new InputError(
    `${taker} does not take the species ${other.name}. Give a plasma of ${names.join(' and ')} alone.`,
  );
}
