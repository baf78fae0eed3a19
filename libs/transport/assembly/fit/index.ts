// The passes over one cell's rays that src/starts/tensor-fit.ts is made of, in double precision.
// A ray's energy is (a·φ)⁻², with φ its harmonics: six that are even in z, and perhaps three odd ones.

/** The host's parameters a and Newton's step, and the square of sums that it gets back. */
const PARAMETERS = 0;
const STEP = 72;
const MATRIX = 144;
/** From here on, 176 bytes for every two rays: nine harmonics, and then these fields. */
const RAYS = 896;
const SHARE = 144;
const WEIGHT = 160;
const STRIDE = 176;

let harmonics = 6;

export function useWholeSphere(): void {
  harmonics = 9;
}

// @inline
function addTerm(sum: v128, ray: i32, vector: i32, i: i32): v128 {
  return f64x2.add(sum, f64x2.mul(v128.load64_splat(vector + 8 * i), v128.load(ray + 16 * i)));
}

/** vector·φ. */
// @inline
function project(ray: i32, vector: i32): v128 {
  const flow = addTerm(addTerm(v128.load64_splat(vector), ray, vector, 1), ray, vector, 2);
  const even = addTerm(addTerm(addTerm(flow, ray, vector, 3), ray, vector, 4), ray, vector, 5);
  if (harmonics === 6) return even;
  return addTerm(addTerm(addTerm(even, ray, vector, 6), ray, vector, 7), ray, vector, 8);
}

// @inline
function total(pair: v128): f64 {
  return f64x2.extract_lane(pair, 0) + f64x2.extract_lane(pair, 1);
}

// @inline
function storeSum(i: i32, j: i32, pair: v128): void {
  store<f64>(MATRIX + 8 * (harmonics * i + j), 2 * total(pair));
  store<f64>(MATRIX + 8 * (harmonics * j + i), 2 * total(pair));
}

/** Sums 2 share φ_i φ_j/(a·φ)³. */
export function sumCurvature(end: i32): void {
  for (let ray = RAYS; ray < end; ray += STRIDE) {
    const root = project(ray, PARAMETERS);
    v128.store(
      ray,
      f64x2.div(v128.load(ray, SHARE), f64x2.mul(f64x2.mul(root, root), root)),
      WEIGHT,
    );
  }
  // A row sums its own three columns and the next three, in a circle. Symmetry gives the rest.
  for (let i = 0; i < harmonics; i++) {
    const own = i - (i % 3);
    const next = (own + 3) % harmonics;
    let s0 = f64x2.splat(0);
    let s1 = s0;
    let s2 = s0;
    let s3 = s0;
    let s4 = s0;
    let s5 = s0;
    for (let ray = RAYS; ray < end; ray += STRIDE) {
      const weight = f64x2.mul(v128.load(ray, WEIGHT), v128.load(ray + 16 * i));
      const first = ray + 16 * own;
      const second = ray + 16 * next;
      s0 = f64x2.add(s0, f64x2.mul(weight, v128.load(first)));
      s1 = f64x2.add(s1, f64x2.mul(weight, v128.load(first, 16)));
      s2 = f64x2.add(s2, f64x2.mul(weight, v128.load(first, 32)));
      s3 = f64x2.add(s3, f64x2.mul(weight, v128.load(second)));
      s4 = f64x2.add(s4, f64x2.mul(weight, v128.load(second, 16)));
      s5 = f64x2.add(s5, f64x2.mul(weight, v128.load(second, 32)));
    }
    storeSum(i, own, s0);
    storeSum(i, own + 1, s1);
    storeSum(i, own + 2, s2);
    storeSum(i, next, s3);
    storeSum(i, next + 1, s4);
    storeSum(i, next + 2, s5);
  }
}

/** The largest share of its a·φ that the step takes from any ray. */
export function largestFall(end: i32): f64 {
  let least = f64x2.splat(0);
  for (let ray = RAYS; ray < end; ray += STRIDE) {
    least = f64x2.pmin(least, f64x2.div(project(ray, STEP), project(ray, PARAMETERS)));
  }
  return -min(f64x2.extract_lane(least, 0), f64x2.extract_lane(least, 1));
}

/** Stores each ray's energy from `end` on, and returns T^ττ. */
export function setEnergies(end: i32): f64 {
  let sum = f64x2.splat(0);
  for (let ray = RAYS, to = end; ray < end; ray += STRIDE, to += 16) {
    const root = project(ray, PARAMETERS);
    const energy = f64x2.div(f64x2.splat(1), f64x2.mul(root, root));
    v128.store(to, energy);
    sum = f64x2.add(sum, f64x2.mul(energy, v128.load(ray, SHARE)));
  }
  return total(sum);
}
