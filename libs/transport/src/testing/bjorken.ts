// What a uniform event is checked against at late times. Units are GeV and fm.
import { HBAR_C } from '../fields/units.js';

/**
 * The C of τ^(4/3) e → C (4π η/s)^(4/9) (π²ν/30)^(1/9) (τe)₀^(8/9), from the e of a time at which
 * first-order hydrodynamics holds: G. Giacalone, A. Mazeliauskas and S. Schlichting, arXiv:1908.02866.
 */
export function attractorConstant(
  first: number,
  { time, e }: { time: number; e: number },
  etaOverS: number,
  nf = 0,
): number {
  const perT4 = (Math.PI ** 2 * (16 + 10.5 * nf)) / 30;
  const [tau, energy] = [time / HBAR_C, e * HBAR_C ** 3];
  // In Navier-Stokes theory T = Λ (Λτ)^(−1/3) − 2 (η/s)/(3τ).
  const asymptotic = perT4 * ((energy / perT4) ** 0.25 + (2 * etaOverS) / (3 * tau)) ** 4;
  const unit = (4 * Math.PI * etaOverS) ** (4 / 9) * perT4 ** (1 / 9);
  return (tau ** (4 / 3) * asymptotic) / (unit * (first * HBAR_C ** 2) ** (8 / 9));
}

/** The fit of arXiv:1407.6387 at one temperature, without the tables of the hand-over. */
export function hotQcdAt(temperature: number) {
  function pressureAt(own: number): number {
    const x = 0.154 / own;
    const top = 5.208958 + x * (-8.7704 + x * (3.92 + 0.3419 * x * x));
    const bottom = 1 + x * (-1.26 + x * (0.8425 - 0.0475 * x * x));
    return (
      (top / bottom / (1 + Math.exp(-2 * 3.8706 * (1 / x - 0.9761)))) * own * (own / HBAR_C) ** 3
    );
  }
  const pressure = pressureAt(temperature);
  const entropy = (pressureAt(temperature + 1e-6) - pressureAt(temperature - 1e-6)) / 2e-6;
  return { e: temperature * entropy - pressure, pressure, entropy, temperature };
}

function hotQcdWith(e: number) {
  let [low, high] = [0.1, 3];
  while (high - low > 1e-9) {
    if (hotQcdAt((low + high) / 2).e < e) low = (low + high) / 2;
    else high = (low + high) / 2;
  }
  return hotQcdAt(low);
}

/**
 * τs at `end` in second-order Bjorken hydrodynamics with that equation of state, by the midpoint rule.
 * `shear` is −τ²π^ηη. It relaxes in the time 5η/(e + P), with δ_ππ = 4/3 and τ_ππ = 10/7 of that.
 */
export function finalEntropy(
  start: { time: number; e: number; shear: number },
  etaOverS: number,
  end: number,
): number {
  function rates(time: number, [e, shear]: number[]): number[] {
    const { pressure, entropy } = hotQcdWith(e);
    const viscosity = etaOverS * entropy * HBAR_C;
    const relaxation = (5 * viscosity) / (e + pressure);
    return [
      (shear - e - pressure) / time,
      ((4 * viscosity) / (3 * time) - shear) / relaxation - ((38 / 21) * shear) / time,
    ];
  }
  const steps = 400;
  const duration = (end - start.time) / steps;
  let state = [start.e, start.shear];
  for (let step = 0; step < steps; step++) {
    const time = start.time + step * duration;
    const moved = (by: number[], share: number) =>
      state.map((own, at) => own + share * duration * by[at]);
    state = moved(rates(time + duration / 2, moved(rates(time, state), 0.5)), 1);
  }
  return end * hotQcdWith(state[0]).entropy;
}

/** τ₀ for this τe. The Kurkela-Zhu state has e = (5.73/λ) Q_s⁴ at τ₀ = 1/(r Q_s), with the rates scaled by r. */
export function glasmaTime(first: number, speed: number, lambda = 10): number {
  return HBAR_C / (speed * Math.cbrt((first * HBAR_C ** 2 * speed * lambda) / 5.73));
}
