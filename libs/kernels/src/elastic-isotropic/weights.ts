// W = ∫ dq ⟨|M|²⟩/g⁴, averaged over the azimuth, from q = ω to x. Here x ≤ y are the sums 2a + ω of
// the two transitions. W is a short series in y with coefficients that depend on x:
//   W = exchange₀ yⁿ + exchange₁ + contact₀ + contact₁ v + contact₂ v² + contact₃ v³,
// so running sums give the integral over the partner in one pass, in place of a double loop.
// n and v = 1/y^exponent depend on what is exchanged: see exchanges.ts.
import { solve } from 'ml-matrix';
import type { Screening } from '../collision-kernel.js';
import type { MatrixElement } from '../scatterings.js';
import { QUARK_XI2, squaredPropagators } from '../screening.js';
import type { Transfer } from './transitions.js';

const GAUSS_NODE = 0.5 / Math.sqrt(3);
const WIDEST_PANEL = 0.3;

/** Calls `add` at the points of two-point Gauss panels in ln x. */
function integrateInLog(low: number, high: number, add: (x: number, dx: number) => void): void {
  const range = Math.log(high / low);
  const panels = Math.ceil(range / WIDEST_PANEL);
  for (let point = 0; point < 2 * panels; point++) {
    const position = (point >> 1) + 0.5 + (point & 1 ? GAUSS_NODE : -GAUSS_NODE);
    const x = low * Math.exp((range * position) / panels);
    add(x, (x * range) / (2 * panels));
  }
}

/**
 * The two exchange coefficients of 2𝒯 for each transition, times Δω. They are exact, because
 * ⟨𝒯⟩ = x²y² electric + (x² − q²)(y² − q²) magnetic/2.
 */
export function gluonExchangeCoefficients(
  transfer: Transfer,
  debyeMass2: number,
  screening: Screening,
): Float64Array {
  const coefficients = new Float64Array(2 * transfer.transitions.length);

  function addTransfer(omega: number, width: number): void {
    let [both, either, neither] = [0, 0, 0];
    // Panels crowd towards q = ω, where weak screening leaves the magnetic part a sharp edge.
    const origin = 0.98 * omega;
    const addPoint = (distance: number, dq: number): void => {
      const q = origin + distance;
      const { electric, magnetic } = squaredPropagators(q, omega, debyeMass2, screening);
      both += dq * (2 * electric + magnetic);
      either -= dq * magnetic * q * q;
      neither += dq * magnetic * q * q * q * q;
    };
    let reached = omega;
    transfer.transitions.forEach(({ sum }, i) => {
      integrateInLog(reached - origin, sum - origin, addPoint);
      reached = sum;
      coefficients[2 * i] += width * (both * sum * sum + either);
      coefficients[2 * i + 1] += width * (either * sum * sum + neither);
    });
  }

  if (transfer.isLowest) {
    // Small transfers act as a diffusion, which goes as ω². They reach below m_D however small it is.
    const least = Math.max(Math.min(transfer.width, Math.sqrt(debyeMass2)), 1e-12) / 30;
    integrateInLog(least, transfer.width, (omega, width) =>
      addTransfer(omega, width * (omega / transfer.omega) ** 2),
    );
  } else {
    addTransfer(transfer.omega, transfer.width);
  }
  return coefficients;
}

/**
 * The same two for −s𝒬. They are those of u𝒬 too, with the sign of the second turned, because
 * −⟨s𝒬⟩ and ⟨u𝒬⟩ are (xy ± q²)/2(q² + μ²), where μ = ξ_q m_q.
 */
export function quarkExchangeCoefficients(transfer: Transfer, quarkMass2: number): Float64Array {
  const { omega, width, isLowest, transitions } = transfer;
  const mu = Math.sqrt(QUARK_XI2 * quarkMass2);
  // A transfer changes the species however small it is, so the lowest node takes the mean over ω.
  const atOmega = isLowest
    ? Math.atan(mu / width) + (mu / (2 * width)) * Math.log1p((width / mu) ** 2)
    : Math.atan(mu / omega);
  const coefficients = new Float64Array(2 * transitions.length);
  transitions.forEach(({ sum }, i) => {
    const integral = (atOmega - Math.atan(mu / sum)) / mu;
    coefficients[2 * i] = (width * sum * integral) / 2;
    coefficients[2 * i + 1] = (width * (sum - omega - mu * mu * integral)) / 2;
  });
  return coefficients;
}

/** The contact terms are interpolated by a cubic in (x/y)^exponent, through these values of x/y. */
export interface ContactFit {
  readonly exponent: number;
  readonly ratios: readonly number[];
}

/**
 * Gives a transition's contact coefficient n, times Δω, from its x and its v. As ⟨w⟩ = 2q/(x + y) and
 * ⟨w²⟩ = 4q(xy + q²)/(x + y)³, their integrals over q are (x² − ω²)/x times A(x/y) + B(x/y) ω²/x².
 */
export function contactSeries(
  [constant, linear, square]: MatrixElement['contact'],
  { exponent, ratios }: ContactFit,
): (transfer: Transfer, x: number, v: number, n: number) => number {
  const powers = ratios.map((r) => ratios.map((_, n) => r ** (exponent * n)));
  const values = ratios.map((r) => {
    const share = r / (1 + r);
    const cube = square * share ** 3;
    return [linear * share + (2 * square * share ** 2) / (1 + r) + cube, cube];
  });
  const [a, b] = solve(powers, values).transpose().to2DArray();
  return ({ omega, width }, x, v, n) => {
    const span = (x * x - omega * omega) / x;
    let term = span * (a[n] + (b[n] * omega * omega) / (x * x));
    for (let power = 0; power < n; power++) term /= v;
    return width * (n === 0 ? term + constant * (x - omega) : term);
  };
}
