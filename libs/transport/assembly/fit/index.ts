// The passes over one cell's rays that src/starts/tensor-fit.ts is made of, in double precision.
// A ray's energy is (a·φ)⁻², with φ its six harmonics.

/** The host's six parameters a and Newton's step, and the 6 × 6 sums that it gets back. */
const PARAMETERS = 0;
const STEP = 48;
const MATRIX = 96;
/** From here on, 128 bytes for every two rays: the harmonics, and then these fields. */
const RAYS = 384;
const SHARE = 96;
const WEIGHT = 112;
const STRIDE = 128;

// @inline
function addTerm(sum: v128, ray: i32, vector: i32, i: i32): v128 {
  return f64x2.add(sum, f64x2.mul(v128.load64_splat(vector + 8 * i), v128.load(ray + 16 * i)));
}

/** vector·φ. */
// @inline
function project(ray: i32, vector: i32): v128 {
  const flow = addTerm(addTerm(v128.load64_splat(vector), ray, vector, 1), ray, vector, 2);
  return addTerm(addTerm(addTerm(flow, ray, vector, 3), ray, vector, 4), ray, vector, 5);
}

// @inline
function total(pair: v128): f64 {
  return f64x2.extract_lane(pair, 0) + f64x2.extract_lane(pair, 1);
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
  for (let i = 0; i < 6; i++) {
    let s0 = f64x2.splat(0);
    let s1 = s0;
    let s2 = s0;
    let s3 = s0;
    let s4 = s0;
    let s5 = s0;
    for (let ray = RAYS; ray < end; ray += STRIDE) {
      const weight = f64x2.mul(v128.load(ray, WEIGHT), v128.load(ray + 16 * i));
      s0 = f64x2.add(s0, weight);
      s1 = f64x2.add(s1, f64x2.mul(weight, v128.load(ray, 16)));
      s2 = f64x2.add(s2, f64x2.mul(weight, v128.load(ray, 32)));
      s3 = f64x2.add(s3, f64x2.mul(weight, v128.load(ray, 48)));
      s4 = f64x2.add(s4, f64x2.mul(weight, v128.load(ray, 64)));
      s5 = f64x2.add(s5, f64x2.mul(weight, v128.load(ray, 80)));
    }
    const row = MATRIX + 48 * i;
    store<f64>(row, 2 * total(s0));
    store<f64>(row, 2 * total(s1), 8);
    store<f64>(row, 2 * total(s2), 16);
    store<f64>(row, 2 * total(s3), 24);
    store<f64>(row, 2 * total(s4), 32);
    store<f64>(row, 2 * total(s5), 40);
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
