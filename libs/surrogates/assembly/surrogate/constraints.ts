// The passes over the nodes of src/families/structured/constraints.ts. All arrays are f64.
// A state is [shell][ray], and `p`, `volume` and `sign`, the ± of 1 ± f, have a value for each shell.

const TWO_TO_52: f64 = 4503599627370496;

function at(array: usize, index: i32): f64 {
  return load<f64>(array + <usize>index * 8);
}

function put(array: usize, index: i32, value: f64): void {
  store<f64>(array + <usize>index * 8, value);
}

/** f (1 ± f), and zero where a stepper's trial state is out of bounds. */
function susceptibility(f: f64, sign: f64): f64 {
  const product = f * (1 + sign * f);
  return f > 0 && product > 0 ? product : 0;
}

function horner(sum: v128, x: v128, coefficient: f64): v128 {
  return f64x2.add(f64x2.mul(sum, x), f64x2.splat(coefficient));
}

/** ln x to a relative 1e-10, as e ln 2 + 2 artanh((m − 1)/(m + 1)) with √½ ≤ m < √2. */
function logarithm(x: v128): v128 {
  const one = f64x2.splat(1);
  const biased = i64x2.shr_u(i64x2.add(x, i64x2.splat(0x00095f619980c433)), 52);
  const mantissa = i64x2.add(i64x2.sub(x, i64x2.shl(biased, 52)), one);
  // An integer below 2^52 in the low bits of 2^52 is that much more than 2^52.
  const exponent = f64x2.sub(
    v128.or(biased, f64x2.splat(TWO_TO_52)),
    f64x2.splat(TWO_TO_52 + 1023),
  );
  const s = f64x2.div(f64x2.sub(mantissa, one), f64x2.add(mantissa, one));
  const s2 = f64x2.mul(s, s);
  let series = horner(f64x2.splat(2.0 / 11), s2, 2.0 / 9);
  series = horner(horner(series, s2, 2.0 / 7), s2, 2.0 / 5);
  series = horner(horner(series, s2, 2.0 / 3), s2, 2);
  return f64x2.add(f64x2.mul(s, series), f64x2.mul(exponent, f64x2.splat(Math.LN2)));
}

/**
 * χ = ξ − ξ_eq of one species, as the logarithm of one ratio. An odd `size` touches one value past
 * the ends.
 */
export function entropicDeviation(
  f: usize,
  thermal: usize,
  chi: usize,
  size: i32,
  sign: f64,
  floor: f64,
): void {
  const one = f64x2.splat(1);
  const signs = f64x2.splat(sign);
  const floors = f64x2.splat(floor);
  for (let offset: usize = 0; offset < <usize>size * 8; offset += 16) {
    const own = f64x2.pmax(v128.load(f + offset), floors);
    const final = f64x2.pmax(v128.load(thermal + offset), f64x2.splat(1e-280));
    const ratio = f64x2.div(
      f64x2.mul(f64x2.pmax(f64x2.add(one, f64x2.mul(signs, own)), floors), final),
      f64x2.mul(f64x2.add(one, f64x2.mul(signs, final)), own),
    );
    v128.store(chi + offset, logarithm(ratio));
  }
}

/**
 * Keeps each rate above −(flat + soft/p) f, and a fermion's below (flat + soft/p)(1 − f). It may
 * also undo the rate at `other`, unless that address is 0.
 */
export function limitRate(
  rate: usize,
  other: usize,
  f: usize,
  p: usize,
  sign: usize,
  shells: i32,
  rays: i32,
  flat: f64,
  soft: f64,
): void {
  for (let i = 0; i < shells; i++) {
    const fastest = flat + soft / at(p, i);
    const isFermion = at(sign, i) < 0;
    for (let node = i * rays; node < (i + 1) * rays; node++) {
      const beside = other ? at(other, node) : 0;
      const least = -fastest * at(f, node) - (beside > 0 ? beside : 0);
      if (at(rate, node) < least) put(rate, node, least);
      if (!isFermion) continue;
      const most = fastest * (1 - at(f, node)) - (beside < 0 ? beside : 0);
      if (at(rate, node) > most) put(rate, node, most);
    }
  }
}

/** Writes the nine sums of `RaySums`, in its order, as [sum][ray]. */
export function sumAlongRays(
  rate: usize,
  f: usize,
  chi: usize,
  p: usize,
  sign: usize,
  volume: usize,
  sums: usize,
  shells: i32,
  rays: i32,
): void {
  for (let ray = 0; ray < rays; ray++) {
    let w = 0.0,
      wP = 0.0,
      wPP = 0.0,
      wChi = 0.0,
      wChiP = 0.0,
      wChiChi = 0.0,
      r = 0.0,
      rP = 0.0,
      rChi = 0.0;
    for (let i = 0, node = ray; i < shells; i++, node += rays) {
      const momentum = at(p, i);
      const deviation = at(chi, node);
      const weight = at(volume, i) * susceptibility(at(f, node), at(sign, i));
      const flow = at(volume, i) * at(rate, node);
      w += weight;
      wP += weight * momentum;
      wPP += weight * momentum * momentum;
      wChi += weight * deviation;
      wChiP += weight * deviation * momentum;
      wChiChi += weight * deviation * deviation;
      r += flow;
      rP += flow * momentum;
      rChi += flow * deviation;
    }
    put(sums, ray, w);
    put(sums, rays + ray, wP);
    put(sums, 2 * rays + ray, wPP);
    put(sums, 3 * rays + ray, wChi);
    put(sums, 4 * rays + ray, wChiP);
    put(sums, 5 * rays + ray, wChiChi);
    put(sums, 6 * rays + ray, r);
    put(sums, 7 * rays + ray, rP);
    put(sums, 8 * rays + ray, rChi);
  }
}

/** Adds f(1 ± f) (alpha χ − constant − slope p) to the rate, with a slope for each ray. */
export function correctRate(
  rate: usize,
  f: usize,
  chi: usize,
  p: usize,
  sign: usize,
  slope: usize,
  shells: i32,
  rays: i32,
  alpha: f64,
  constant: f64,
): void {
  for (let i = 0, node = 0; i < shells; i++) {
    const momentum = at(p, i);
    const statistics = at(sign, i);
    for (let ray = 0; ray < rays; ray++, node++) {
      const shape = alpha * at(chi, node) - constant - at(slope, ray) * momentum;
      put(rate, node, at(rate, node) + susceptibility(at(f, node), statistics) * shape);
    }
  }
}
