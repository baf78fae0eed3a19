// The kinetic theory has P = e/3, and hydrodynamics may not. So the switch cannot keep both the
// energy and the entropy. It always keeps u and π.
import type { Plasma } from '@ektlab/grids';
import { tensorOfFluid, type FluidField } from '../fields/landau.js';
import { ratio } from '../fields/statistics.js';
import { mapTensor, type TensorField } from '../fields/tensor.js';
import { temperatureOf } from '../fields/units.js';
import { stateWith, type EquationOfState } from './equation-of-state.js';

export const MATCHES = ['energy', 'entropy'] as const;

/** How hydrodynamics takes a plasma over. Plain data. */
export interface HandOver {
  readonly plasma: Plasma;
  /** Left out if it is the plasma's own. */
  readonly eos?: EquationOfState;
  /** `energy` keeps all of T^μν, with the bulk pressure Π = e/3 − P(e). `entropy` keeps s = 4e/3T, with Π = 0. */
  readonly match: (typeof MATCHES)[number];
}

/** A fluid with another equation of state than P = e/3 has these too, in GeV and fm. */
export type HydroFluid = FluidField &
  Partial<Readonly<Record<'pressure' | 'bulk' | 'entropy' | 'temperature', Float64Array>>>;

function ownEntropy(plasma: Plasma, e: number): number {
  return ratio(4 * e, 3 * temperatureOf(plasma, e));
}

export function handOverFluid({ plasma, eos, match }: HandOver, fluid: FluidField): HydroFluid {
  if (!eos) return fluid;
  const keepsEnergy = match === 'energy';
  const e = keepsEnergy ? fluid.e : new Float64Array(fluid.e.length);
  const [pressure, bulk, entropy, temperature] = [0, 1, 2, 3].map(() => new Float64Array(e.length));
  fluid.e.forEach((own, cell) => {
    if (!(own > 0)) return;
    const state = keepsEnergy
      ? stateWith(eos, 'e', own)
      : stateWith(eos, 'entropy', ownEntropy(plasma, own));
    if (keepsEnergy) bulk[cell] = own / 3 - state.pressure;
    else e[cell] = state.e;
    pressure[cell] = state.pressure;
    entropy[cell] = state.entropy;
    temperature[cell] = state.temperature;
  });
  return { ...fluid, e, pressure, bulk, entropy, temperature };
}

/** T^μν = (e + P + Π) u^μ u^ν − (P + Π) g^μν + π^μν. */
export function tensorOfHydro(fluid: HydroFluid): TensorField {
  const { e, pressure, bulk } = fluid;
  const conformal = tensorOfFluid(fluid);
  if (!pressure || !bulk) return conformal;
  return mapTensor(conformal, (values, name) => {
    const [first, second] = [...name].map((index) => fluid[`u${index}` as 'uz']);
    const metric = name === 'tt' ? 1 : name[0] === name[1] ? -1 : 0;
    return values.map((value, cell) => {
      const flow = first && second ? first[cell] * second[cell] : 0;
      return value + (pressure[cell] + bulk[cell] - e[cell] / 3) * (flow - metric);
    });
  });
}

/** What hydrodynamics has over what the plasma had, less 1: of ∫ s u^τ, of ∫ T^ττ, and of the mean T, weighted with the plasma's e. */
export function jumpsOf(
  plasma: Plasma,
  before: FluidField,
  { e, ut, pressure, bulk, entropy, temperature }: HydroFluid,
): Record<'entropyJump' | 'energyJump' | 'temperatureJump', number> {
  const [had, gained] = [0, 1].map(() => ({ entropy: 0, energy: 0, temperature: 0 }));
  if (pressure && bulk && entropy && temperature) {
    before.e.forEach((own, cell) => {
      const [ownT, ownS, gamma] = [temperatureOf(plasma, own), ownEntropy(plasma, own), ut[cell]];
      const more = { e: e[cell] - own, pressure: pressure[cell] + bulk[cell] - own / 3 };
      had.entropy += ownS * gamma;
      gained.entropy += (entropy[cell] - ownS) * gamma;
      had.energy += (own * (4 * gamma ** 2 - 1)) / 3 + before.pi.tt[cell];
      gained.energy += (more.e + more.pressure) * gamma ** 2 - more.pressure;
      had.temperature += own * ownT;
      gained.temperature += own * (temperature[cell] - ownT);
    });
  }
  // What is kept would else show its rounding.
  const jump = (name: keyof typeof had): number =>
    Number(ratio(gained[name], had[name]).toFixed(12)) || 0;
  return {
    entropyJump: jump('entropy'),
    energyJump: jump('energy'),
    temperatureJump: jump('temperature'),
  };
}
