// From the sums of a tally to yields and ratios, with their errors.
import { jackknife } from '@ektlab/evolution';
import { range } from 'd3-array';
import type { ProbeSettings } from './settings.js';
import { COS_2, COS_3, COUNT, QUADRUPOLE, REPLICAS, WEIGHTS } from './tally.js';
import type { Account, Tally } from './tally.js';

/** A quantity at each momentum or mass, and its standard error. */
type Measured<Name extends string, Value> = Readonly<Record<Name | `${Name}Error`, Value>>;

/** What both probes have. `thermal` is the yield of a plasma in equilibrium, with the same e and flow. */
type Spectrum<Value> = Readonly<Record<'yield' | 'error', Value>> &
  Measured<'thermal', Value> &
  Partial<Measured<'v2' | 'v3', Value>>;

export interface Spectra<Value = readonly number[]> {
  readonly photons?: Spectrum<Value> & Measured<'scattering' | 'collinear', Value>;
  /** `polarisation` is λ in the leptons' 1 + λ cos²θ, in the Collins–Soper frame. */
  readonly dileptons?: Spectrum<Value> & Measured<'polarisation', Value>;
}

/** The angles that v₂ and v₃ are measured from. */
interface Planes {
  readonly psi2: number;
  readonly psi3: number;
}

/** As [size][replica]. */
type Replicas = readonly (readonly number[])[];

/** The sum over these accounts of what `combine` makes of the weights from `at` on. */
function replicasOf(
  accounts: readonly Account[],
  combine = (sums: readonly number[], at: number): number => sums[at + COUNT],
): Replicas {
  return accounts[0].expected.map((_, size) =>
    range(REPLICAS).map((replica) =>
      accounts.reduce(
        (total, { sums }) => total + combine(sums, (size * REPLICAS + replica) * WEIGHTS),
        0,
      ),
    ),
  );
}

function measured<Name extends string>(
  name: Name,
  estimates: readonly { mean: number; error: number }[],
): Measured<Name, number[]> {
  return {
    [name]: estimates.map(({ mean }) => mean),
    [`${name}Error`]: estimates.map(({ error }) => error),
  } as Measured<Name, number[]>;
}

function total<Name extends string>(name: Name, accounts: Account[]): Measured<Name, number[]> {
  return measured(name, replicasOf(accounts).map(jackknife));
}

/** It is 0 where nothing was counted. */
function ratio<Name extends string>(
  name: Name,
  above: Replicas,
  below: Replicas,
): Measured<Name, number[]> {
  const estimates = above.map((values, size) => {
    const divisor = jackknife(below[size]).mean || Infinity;
    const mean = jackknife(values).mean / divisor;
    const { error } = jackknife(values.map((value, at) => value - mean * below[size][at]));
    return { mean, error: error / divisor };
  });
  return measured(name, estimates);
}

function spectrumOf(actual: Account[], thermal: Account[], planes?: Planes): Spectrum<number[]> {
  const { yield: sum, yieldError: error } = total('yield', actual);
  const counts = replicasOf(actual);
  const along = (cosine: number, angle: number): Replicas =>
    replicasOf(
      actual,
      (sums, at) => sums[at + cosine] * Math.cos(angle) + sums[at + cosine + 1] * Math.sin(angle),
    );
  return {
    yield: sum,
    error,
    ...(planes && ratio('v2', along(COS_2, 2 * planes.psi2), counts)),
    ...(planes && ratio('v3', along(COS_3, 3 * planes.psi3), counts)),
    ...total('thermal', thermal),
  };
}

/** Quarks with ⟨P₂(cos θ)⟩ = A give leptons with λ = 3A/(4 − A). */
function polarisationOf(account: Account): Measured<'polarisation', number[]> {
  return ratio(
    'polarisation',
    replicasOf([account], (sums, at) => 3 * sums[at + QUADRUPOLE]),
    replicasOf([account], (sums, at) => 4 * sums[at + COUNT] - sums[at + QUADRUPOLE]),
  );
}

/** The yields so far. */
export function spectraOf(
  { actual, thermal }: Tally,
  { photons, dileptons, harmonics }: ProbeSettings,
  planes: Planes = { psi2: 0, psi3: 0 },
): Spectra {
  const used = harmonics ? planes : undefined;
  const { scattering, collinear, annihilation } = actual;
  return {
    ...(photons && {
      photons: {
        ...spectrumOf([scattering, collinear], [thermal.scattering, thermal.collinear], used),
        ...total('scattering', [scattering]),
        ...total('collinear', [collinear]),
      },
    }),
    ...(dileptons && {
      dileptons: {
        ...spectrumOf([annihilation], [thermal.annihilation], used),
        ...polarisationOf(annihilation),
      },
    }),
  };
}

/** The same quantities as [time][size]. */
export function overTimes(spectra: readonly Spectra[]): Spectra<(readonly number[])[]> {
  const all = spectra as readonly Record<string, Record<string, readonly number[]>>[];
  const probes = Object.entries(all[0]).map(([probe, quantities]) => {
    const series = Object.keys(quantities).map((key) => [key, all.map((each) => each[probe][key])]);
    return [probe, Object.fromEntries(series)];
  });
  return Object.fromEntries(probes);
}
