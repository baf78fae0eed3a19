// The integral equation of Arnold, Moore and Yaffe, with the impact parameter r in units of 1/m_D:
//   u″ + 3u′/r = (M² − iV) u,   V = η [c₁ D(r) + c₂ D(zr) + c₃ D((1−z)r)].
// The rate is proportional to the limit of Im u at small r, for the decaying solution u → 1/r².
// In this form it holds for M² ≤ 0 too, where a gluon is heavy enough to decay into quarks.
import { effectiveMass2, type Channel } from './channels.js';

const EULER_GAMMA = 0.5772156649015329;

/** The dipole cross section D(x) = (γ_E + ln(x/2) + K₀(x))/2π. */
function dipole(x: number): number {
  const log = EULER_GAMMA + Math.log(x / 2);
  if (x > 10) return (log + Math.sqrt(Math.PI / (2 * x)) * Math.exp(-x)) / (2 * Math.PI);
  // The series of K₀ without its first term, which cancels the logarithm.
  let sum = 0;
  let harmonic = 0;
  let term = 1;
  for (let k = 1; term > 1e-10 * Math.abs(sum); k++) {
    term *= (x * x) / (4 * k * k);
    harmonic += 1 / k;
    sum += term * (harmonic - log);
  }
  return sum / (2 * Math.PI);
}

/** Im u(0), for η = λT* p z(1−z)/m_D², the momentum fraction z and `massRatio` = m_q²/m_D². */
export function solveSplittingEquation(
  channel: Channel,
  eta: number,
  z: number,
  massRatio: number,
): number {
  const mass2 = effectiveMass2(channel, z, massRatio);
  const [c1, c2, c3] = channel.colours;
  const potential = (r: number): number =>
    eta * (c1 * dipole(r) + c2 * dipole(z * r) + c3 * dipole((1 - z) * r));

  // Start ten decay lengths out, where u ∝ e^{−κr} with κ² = M² − iV; errors there die inwards.
  let r = 10 / Math.sqrt(Math.max(Math.abs(mass2), 1e-12));
  while (r * Math.hypot(mass2, potential(r)) ** 0.5 > 13) r *= 0.8;
  let v = potential(r);
  const kappa = Math.hypot(mass2, v) ** 0.5;
  const phase = Math.atan2(v, mass2) / 2;
  let re = (0.5 / r - kappa * Math.cos(phase)) / r;
  let im = (kappa * Math.sin(phase)) / r;

  // Y = (r u′/u + 2)/r² obeys dY/d ln r = M² − iV − r²Y², and tends to 2 Im u in its imaginary part.
  // Classical Runge-Kutta.
  const innermost = 1e-4 * r;
  while (r > innermost) {
    const step = -Math.min(0.25, 0.5 / (1 + r * r * Math.hypot(re, im)));
    const middle = r * Math.exp(step / 2);
    const end = r * Math.exp(step);
    const vMiddle = potential(middle);
    const vEnd = potential(end);
    let slopeRe = 0;
    let slopeIm = 0;
    let sumRe = 0;
    let sumIm = 0;
    for (let stage = 0; stage < 4; stage++) {
      const isMiddle = stage === 1 || stage === 2;
      const radius = isMiddle ? middle : stage === 0 ? r : end;
      const yRe = re + (isMiddle ? step / 2 : step) * slopeRe;
      const yIm = im + (isMiddle ? step / 2 : step) * slopeIm;
      slopeRe = mass2 - radius * radius * (yRe * yRe - yIm * yIm);
      slopeIm = -(isMiddle ? vMiddle : stage === 0 ? v : vEnd) - 2 * radius * radius * yRe * yIm;
      sumRe += isMiddle ? 2 * slopeRe : slopeRe;
      sumIm += isMiddle ? 2 * slopeIm : slopeIm;
    }
    re += (step * sumRe) / 6;
    im += (step * sumIm) / 6;
    r = end;
    v = vEnd;
  }
  return im / 2;
}
