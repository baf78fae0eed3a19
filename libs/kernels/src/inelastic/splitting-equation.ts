// The integral equation of Arnold, Moore and Yaffe for g → gg, in impact-parameter space:
//   u″ + 3u′/r = (1 − iV) u,   V = (η/M²) [D(r/M) + D(zr/M) + D((1−z)r/M)],   M² = (1 − z + z²)/2.
// The rate is proportional to Im c, where the decaying solution tends to 1/r² + c at small r.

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

/** Im c, for η = λT* p z(1−z)/m_D² and the momentum fraction z. */
export function solveSplittingEquation(eta: number, z: number): number {
  const mass2 = (1 - z + z * z) / 2;
  const potential = (r: number): number => {
    const x = r / Math.sqrt(mass2);
    return (eta / mass2) * (dipole(x) + dipole(z * x) + dipole((1 - z) * x));
  };

  // Start ten decay lengths out, where u ∝ e^{−κr} with κ² = 1 − iV; errors there die inwards.
  let r = 10;
  while (r * Math.hypot(1, potential(r)) ** 0.5 > 13) r *= 0.8;
  let v = potential(r);
  const kappa = Math.hypot(1, v) ** 0.5;
  let re = (0.5 / r - kappa * Math.cos(Math.atan(v) / 2)) / r;
  let im = (kappa * Math.sin(Math.atan(v) / 2)) / r;

  // Y = (r u′/u + 2)/r² obeys dY/d ln r = 1 − iV − r²Y², and Im Y → 2 Im c. Classical Runge-Kutta.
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
      slopeRe = 1 - radius * radius * (yRe * yRe - yIm * yIm);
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
