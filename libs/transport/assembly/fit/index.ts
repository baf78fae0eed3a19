// The passes over one cell's rays that src/starts/tensor-fit.ts is made of, in double precision.
// A ray's energy is (a·φ)⁻², with φ its harmonics: six that are even in z, and perhaps three odd ones.
// Each is a factor of the ring times one of five waves in the azimuth ψ: 1, cos ψ, sin ψ, cos 2ψ and
// sin 2ψ. So a ray adds to nine sums over its ring, and not to each entry of a matrix. A vector
// holds two rings.

/** The host's parameters a and Newton's step, and the square of sums that it gets back. */
const PARAMETERS = 0;
const STEP = 72;
const MATRIX = 144;
/** The sums over a ring for each two waves, and those over all rings for each two harmonics. */
const BY_WAVES = 896;
const BY_HARMONICS = 1296;
/** From here on, cos mψ and sin mψ for m from 1 to 4, for each azimuth. */
const AZIMUTHS = 2048;
const AZIMUTH_BYTES = 64;
/** After those come the pairs of rings, with nine factors and then a ray's share. */
const SHARE = 144;
const PAIR_BYTES = 160;

let harmonics = 6;
let rings = 0;
let end = 0;

/** The rings lie from `first` to `last`. The rays' energies follow them. */
export function setShape(size: i32, first: i32, last: i32): void {
  harmonics = size;
  rings = first;
  end = last;
}

// @inline
function waveOf(harmonic: i32): i32 {
  return harmonic < 5 ? harmonic : max(harmonic - 6, 0);
}

// @inline
function addTerm(sum: v128, factor: v128, address: i32): v128 {
  return f64x2.add(sum, f64x2.mul(factor, v128.load64_splat(address)));
}

// @inline
function addHarmonic(sum: v128, pair: i32, vector: i32, i: i32): v128 {
  return addTerm(sum, v128.load(pair + 16 * i), vector + 8 * i);
}

/** The amplitude of one wave in vector·φ. Without odd harmonics, the host leaves their entries at 0. */
// @inline
function amplitude(pair: i32, vector: i32, wave: i32): v128 {
  let sum = addHarmonic(f64x2.splat(0), pair, vector, wave);
  if (wave === 0) sum = addHarmonic(sum, pair, vector, 5);
  return wave < 3 ? addHarmonic(sum, pair, vector, 6 + wave) : sum;
}

// @inline
function waves(azimuth: i32, a0: v128, a1: v128, a2: v128, a3: v128, a4: v128): v128 {
  const first = addTerm(addTerm(a0, a1, azimuth), a2, azimuth + 8);
  return addTerm(addTerm(first, a3, azimuth + 16), a4, azimuth + 24);
}

/** Stores vector·φ for each azimuth of a pair of rings, from `to` on. */
function project(pair: i32, vector: i32, to: i32): void {
  const a0 = amplitude(pair, vector, 0);
  const a1 = amplitude(pair, vector, 1);
  const a2 = amplitude(pair, vector, 2);
  const a3 = amplitude(pair, vector, 3);
  const a4 = amplitude(pair, vector, 4);
  for (let azimuth = AZIMUTHS, last = rings; azimuth < last; azimuth += AZIMUTH_BYTES, to += 16) {
    v128.store(to, waves(azimuth, a0, a1, a2, a3, a4));
  }
}

/** What a pair's rays take, at a double each. */
// @inline
function rayBytes(): i32 {
  return (16 * (rings - AZIMUTHS)) / AZIMUTH_BYTES;
}

// @inline
function total(pair: v128): f64 {
  return f64x2.extract_lane(pair, 0) + f64x2.extract_lane(pair, 1);
}

/** Takes twice the weighted sum of the product of two waves. */
// @inline
function storeWaves(a: i32, b: i32, twice: v128): void {
  v128.store(BY_WAVES + 16 * (5 * a + b), twice);
  v128.store(BY_WAVES + 16 * (5 * b + a), twice);
}

/** Sets `BY_WAVES` for the weights share/root³. */
function sumWaves(share: v128, roots: i32): void {
  let all = f64x2.splat(0);
  let c1 = all;
  let s1 = all;
  let c2 = all;
  let s2 = all;
  let c3 = all;
  let s3 = all;
  let c4 = all;
  let s4 = all;
  for (let at = AZIMUTHS, last = rings; at < last; at += AZIMUTH_BYTES, roots += 16) {
    const root = v128.load(roots);
    const weight = f64x2.div(share, f64x2.mul(f64x2.mul(root, root), root));
    all = f64x2.add(all, weight);
    c1 = addTerm(c1, weight, at);
    s1 = addTerm(s1, weight, at + 8);
    c2 = addTerm(c2, weight, at + 16);
    s2 = addTerm(s2, weight, at + 24);
    c3 = addTerm(c3, weight, at + 32);
    s3 = addTerm(s3, weight, at + 40);
    c4 = addTerm(c4, weight, at + 48);
    s4 = addTerm(s4, weight, at + 56);
  }
  storeWaves(0, 0, f64x2.add(all, all));
  storeWaves(0, 1, f64x2.add(c1, c1));
  storeWaves(0, 2, f64x2.add(s1, s1));
  storeWaves(0, 3, f64x2.add(c2, c2));
  storeWaves(0, 4, f64x2.add(s2, s2));
  storeWaves(1, 1, f64x2.add(all, c2));
  storeWaves(1, 2, s2);
  storeWaves(1, 3, f64x2.add(c1, c3));
  storeWaves(1, 4, f64x2.add(s3, s1));
  storeWaves(2, 2, f64x2.sub(all, c2));
  storeWaves(2, 3, f64x2.sub(s3, s1));
  storeWaves(2, 4, f64x2.sub(c1, c3));
  storeWaves(3, 3, f64x2.add(all, c4));
  storeWaves(3, 4, s4);
  storeWaves(4, 4, f64x2.sub(all, c4));
}

/** Sums 2 share φ_i φ_j/(a·φ)³. It leaves each a·φ where the energies go. */
export function sumCurvature(): void {
  const size = harmonics;
  memory.fill(BY_HARMONICS, 0, 8 * size * (size + 1));
  for (let pair = rings, roots = end; pair < end; pair += PAIR_BYTES, roots += rayBytes()) {
    project(pair, PARAMETERS, roots);
    sumWaves(v128.load(pair, SHARE), roots);
    for (let i = 0, to = BY_HARMONICS; i < size; i++) {
      const own = v128.load(pair + 16 * i);
      const row = BY_WAVES + 80 * waveOf(i);
      for (let j = 0; j <= i; j++, to += 16) {
        const factors = f64x2.mul(own, v128.load(pair + 16 * j));
        const term = f64x2.mul(factors, v128.load(row + 16 * waveOf(j)));
        v128.store(to, f64x2.add(v128.load(to), term));
      }
    }
  }
  for (let i = 0, from = BY_HARMONICS; i < size; i++) {
    for (let j = 0; j <= i; j++, from += 16) {
      store<f64>(MATRIX + 8 * (size * i + j), total(v128.load(from)));
      store<f64>(MATRIX + 8 * (size * j + i), total(v128.load(from)));
    }
  }
}

/** The address of a pair's worth of scratch memory, after the energies. */
// @inline
function scratch(): i32 {
  return end + ((end - rings) / PAIR_BYTES) * rayBytes();
}

/** The largest share of its a·φ that the step takes from any ray. It follows `sumCurvature`. */
export function largestFall(): f64 {
  const first = scratch();
  const last = first + rayBytes();
  let least = f64x2.splat(0);
  for (let pair = rings, root = end; pair < end; pair += PAIR_BYTES) {
    project(pair, STEP, first);
    for (let at = first; at < last; at += 16, root += 16) {
      least = f64x2.pmin(least, f64x2.div(v128.load(at), v128.load(root)));
    }
  }
  return -min(f64x2.extract_lane(least, 0), f64x2.extract_lane(least, 1));
}

/** Stores each ray's energy, and returns T^ττ. */
export function setEnergies(): f64 {
  const first = scratch();
  const bytes = rayBytes();
  let sum = f64x2.splat(0);
  for (let pair = rings, ring = end; pair < end; pair += PAIR_BYTES, ring += bytes) {
    project(pair, PARAMETERS, first);
    for (let at = 0; at < bytes; at += 16) {
      const root = v128.load(first + at);
      const energy = f64x2.div(f64x2.splat(1), f64x2.mul(root, root));
      v128.store64_lane(ring + (at >> 1), energy, 0);
      v128.store64_lane(ring + ((at + bytes) >> 1), energy, 1);
      sum = f64x2.add(sum, f64x2.mul(energy, v128.load(pair, SHARE)));
    }
  }
  return total(sum);
}
