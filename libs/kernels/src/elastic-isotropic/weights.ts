// W = ∫ dq ⟨9 + 2𝒯 + (t−u)²/s²⟩, averaged over the azimuth, from q = ω to x. Here x ≤ y are the
// sums 2a + ω of the two transitions. W is a short series in y with coefficients that depend on x:
//   W = exchange₀ y² + exchange₁ + contact₀ + contact₁/y + contact₂/y² + contact₃/y³,
// so running sums give the integral over the partner in one pass, in place of a double loop.
import type { Screening } from '../collision-kernel.js';
import { squaredPropagators } from '../screening.js';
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
 * The two exchange coefficients of each transition, times Δω. They are exact, because
 * ⟨𝒯⟩ = x²y² electric + (x² − q²)(y² − q²) magnetic/2.
 */
export function exchangeCoefficients(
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

  if (transfer.isDiffusive) {
    // The effect of a small transfer goes as ω². The range reaches below m_D however small that is.
    const least = Math.max(Math.min(transfer.width, Math.sqrt(debyeMass2)), 1e-12) / 30;
    integrateInLog(least, transfer.width, (omega, width) =>
      addTransfer(omega, width * (omega / transfer.omega) ** 2),
    );
  } else {
    addTransfer(transfer.omega, transfer.width);
  }
  return coefficients;
}

/** ∫ dq ⟨9 + (t−u)²/s²⟩, in closed form, at the ratio r = x/y. */
function contactTerm(omega: number, x: number, r: number): number {
  const share = r / (1 + r);
  const span = (x * x - omega * omega) / x;
  const quartic = 4 * span * (1 + (omega / x) ** 2) * share ** 3;
  return 10 * (x - omega) - 4 * span * share + (8 * span * share ** 2) / (1 + r) + quartic;
}

/** The four contact coefficients, times Δω, from a cubic in x/y that errs by less than 0.3%. */
export function contactCoefficients({ omega, width }: Transfer, x: number): number[] {
  const [w0, w1, w2, w3] = [0, 0.25, 0.75, 1].map((r) => width * contactTerm(omega, x, r));
  return [
    w0,
    (x * (-19 * w0 + 24 * w1 - 8 * w2 + 3 * w3)) / 3,
    (x * x * (32 * w0 - 56 * w1 + 40 * w2 - 16 * w3)) / 3,
    (x * x * x * (-16 * w0 + 32 * w1 - 32 * w2 + 16 * w3)) / 3,
  ];
}
