// Photons and dileptons of a homogeneous plasma: what a request may ask, and how they are reported.
import { InputError, rounded } from '@ektlab/base';
import { angularMean, radialMoments, type Grid } from '@ektlab/grids';
import { beyondClosure, ratesOf, type ProbeSettings, type Spectra } from '@ektlab/probes';
import type { PreparedRequest } from './prepare.js';
import { objectTo } from './range-guard.js';
import { REMEDIES } from './remedies.js';
import type { PlacementRequest, ProbeRates, ProbeYields } from './request.js';

/** It gives errors below 1%. */
const DEFAULT_SAMPLES = 16_384;
/** The share of the energy that may differ from its mean over directions, as noise in a table does. */
const MOST_ANISOTROPY = 0.01;

/** Beyond the grid, f would only be a guess. */
function assertOnGrid({ photons, dileptons }: PlacementRequest, { p }: Grid): void {
  const [pmin, pmax] = [p[0], p[p.length - 1]];
  for (const [option, sizes] of Object.entries({ photons, dileptons })) {
    const size = sizes?.find((each) => each < pmin * (1 - 1e-9) || each > pmax * (1 + 1e-9));
    if (size === undefined) continue;
    throw new InputError(
      `--${option} has ${size}, and the grid's momenta run from ${rounded(pmin, 3)} to ${rounded(pmax, 3)}, ` +
        `in the state's units. Leave it out${size < pmin ? REMEDIES.reachLower : REMEDIES.reachHigher}.`,
    );
  }
}

function objectionsToMoments(request: PlacementRequest, { grid, f }: PreparedRequest): string[] {
  const [energy, p2] = radialMoments(grid, f, [1, 2]);
  return beyondClosure(request, p2 / energy).map(
    ({ probe, size, least, most }) =>
      `--${probe} has ${size}. For this state, the three moments that the closure keeps on a ray give ` +
      `${probe} only from ${least} to ${most}. ${REMEDIES.solverForProbes}.`,
  );
}

/** Undefined if the request asks for no probes. */
export function probeSettings(
  request: PlacementRequest,
  prepared: PreparedRequest,
): ProbeSettings | undefined {
  const { grid, kernels, reducedTo, warn } = prepared;
  const { photons, dileptons, expansion, seed = 0, probeSamples = DEFAULT_SAMPLES } = request;
  if (!photons && !dileptons) {
    if (request.probeSamples)
      warn('--probe-samples has no effect without --photons or --dileptons.');
    return undefined;
  }
  if (reducedTo && request.times && request.collisions !== false) {
    for (const objection of objectionsToMoments(request, prepared))
      warn(objectTo(objection, request));
  }
  assertOnGrid(request, grid);
  return {
    photons,
    dileptons,
    plasma: grid.plasma,
    lambda: kernels[0].physics.lambda,
    seed,
    measure: expansion ? 'transverse' : 'total',
    samples: request.times ? probeSamples / kernels.length : probeSamples,
  };
}

function assertIsotropic(grid: Grid, f: Float64Array): void {
  const means = angularMean(grid, f);
  let [uneven, whole] = [0, 0];
  grid.shells.forEach(({ p, start }, shell) => {
    for (let at = start; at < start + grid.rays; at++) {
      uneven += p * grid.volume[at] * Math.abs(f[at] - means[shell]);
      whole += p * grid.volume[at] * f[at];
    }
  });
  if (uneven <= MOST_ANISOTROPY * whole) return;
  throw new InputError(
    'The rates of photons and dileptons need an isotropic state, and this one depends on the direction. Use `evolve`, which gives the yields of any state.',
  );
}

export function probeRates({ grid, f }: PreparedRequest, settings: ProbeSettings): ProbeRates {
  assertIsotropic(grid, f);
  const { photons, dileptons } = ratesOf(grid, f, settings);
  const rates: { -readonly [Probe in keyof ProbeRates]: ProbeRates[Probe] } = {};
  if (photons && settings.photons) {
    const { yield: rate, ...parts } = photons;
    rates.photons = { p: settings.photons, rate, ...parts };
  }
  if (dileptons && settings.dileptons) {
    const { yield: rate, error, thermal, thermalError } = dileptons;
    rates.dileptons = { mass: settings.dileptons, rate, error, thermal, thermalError };
  }
  return rates;
}

/** Adds the momenta and the masses. */
export function labelled<Value>(
  { photons, dileptons }: Spectra<Value>,
  { photons: momenta = [], dileptons: mass = [], measure }: ProbeSettings,
): ProbeYields<Value> {
  const axis = measure === 'transverse' ? { pt: momenta } : { p: momenta };
  return {
    ...(photons && { photons: { ...axis, ...photons } }),
    ...(dileptons && { dileptons: { mass, ...dileptons } }),
  };
}
