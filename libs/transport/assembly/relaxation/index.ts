// The passes over one cell's rays that src/collisions/rta.ts is made of. The equilibrium of a ray
// is (a + b·n)⁻⁴, and the ray goes the part `progress` of the way there.
import { addProduct, sumOfLanes } from '../lanes';

/** Six sums go to address 0, four with a factor z to `ALONG_BEAM`, and four more to `RESIDUALS`. */
const ALONG_BEAM = 48;
const RESIDUALS = 80;
/** From here on, 128 bytes for every four rays, with these fields. */
const RAYS = 128;
const X = 0;
const Y = 16;
const Z = 32;
const SHARE = 48;
const PROGRESS = 64;
const EQUILIBRIUM = 80;
const INVERSE = 96;
const WEIGHT = 112;
const STRIDE = 128;

let wholeSphere = false;

/** Without this the rays stand for their images in z too, and every term with z is left out. */
export function useWholeSphere(): void {
  wholeSphere = true;
}

// @inline
function linear(ray: i32, hasZ: bool, a: v128, bx: v128, by: v128, bz: v128): v128 {
  const across = addProduct(addProduct(a, bx, v128.load(ray, X)), by, v128.load(ray, Y));
  if (hasZ) return addProduct(across, bz, v128.load(ray, Z));
  return across;
}

/** Stores the sums of WEIGHT × z × (1, x, y, z). */
function sumAlongBeam(bytes: i32): void {
  let tz = f32x4.splat(0);
  let xz = tz;
  let yz = tz;
  let zz = tz;
  for (let at = 0, ray = RAYS; at < bytes; at += 16, ray += STRIDE) {
    const z = v128.load(ray, Z);
    const alongZ = f32x4.mul(v128.load(ray, WEIGHT), z);
    tz = f32x4.add(tz, alongZ);
    xz = addProduct(xz, alongZ, v128.load(ray, X));
    yz = addProduct(yz, alongZ, v128.load(ray, Y));
    zz = addProduct(zz, alongZ, z);
  }
  store<f64>(ALONG_BEAM, sumOfLanes(tz));
  store<f64>(ALONG_BEAM + 8, sumOfLanes(xz));
  store<f64>(ALONG_BEAM + 16, sumOfLanes(yz));
  store<f64>(ALONG_BEAM + 24, sumOfLanes(zz));
}

/** Stores the sums of WEIGHT × (1, x, y, x², xy, y²), and those along the beam. */
function sumWeights(bytes: i32): void {
  let t = f32x4.splat(0);
  let tx = t;
  let ty = t;
  let xx = t;
  let xy = t;
  let yy = t;
  for (let at = 0, ray = RAYS; at < bytes; at += 16, ray += STRIDE) {
    const weight = v128.load(ray, WEIGHT);
    const x = v128.load(ray, X);
    const y = v128.load(ray, Y);
    const alongX = f32x4.mul(weight, x);
    const alongY = f32x4.mul(weight, y);
    t = f32x4.add(t, weight);
    tx = f32x4.add(tx, alongX);
    ty = f32x4.add(ty, alongY);
    xx = addProduct(xx, alongX, x);
    xy = addProduct(xy, alongX, y);
    yy = addProduct(yy, alongY, y);
  }
  store<f64>(0, sumOfLanes(t));
  store<f64>(8, sumOfLanes(tx));
  store<f64>(16, sumOfLanes(ty));
  store<f64>(24, sumOfLanes(xx));
  store<f64>(32, sumOfLanes(xy));
  store<f64>(40, sumOfLanes(yy));
  if (wholeSphere) sumAlongBeam(bytes);
}

/** Sets `to` to the energy of each ray, from that of so many species in turn. */
export function sumSpecies(values: i32, bytes: i32, species: i32, to: i32): void {
  memory.copy(to, values, bytes);
  for (let own = values + bytes; own < values + species * bytes; own += bytes) {
    for (let at = 0; at < bytes; at += 16) {
      v128.store(to + at, f32x4.add(v128.load(to + at), v128.load(own + at)));
    }
  }
}

/** Sums the cell's T^μν. */
export function sumTensor(values: i32, bytes: i32): void {
  for (let at = 0, ray = RAYS; at < bytes; at += 16, ray += STRIDE) {
    v128.store(ray, f32x4.mul(v128.load(ray, SHARE), v128.load(values + at)), WEIGHT);
  }
  sumWeights(bytes);
}

/** How far a ray gets in x collision times: min(x/(1 + x/2), 1). */
// @inline
function progressOf(x: v128): v128 {
  const two = f32x4.splat(2);
  return f32x4.pmin(f32x4.div(f32x4.add(x, x), f32x4.add(two, x)), f32x4.splat(1));
}

/** Sets each ray's progress, for a + b·n collision times. */
export function setProgress(bytes: i32, a: f32, bx: f32, by: f32, bz: f32): void {
  const hasZ = wholeSphere;
  const a4 = f32x4.splat(a);
  const bx4 = f32x4.splat(bx);
  const by4 = f32x4.splat(by);
  const bz4 = f32x4.splat(bz);
  for (let at = 0, ray = RAYS; at < bytes; at += 16, ray += STRIDE) {
    const x = linear(ray, hasZ, a4, bx4, by4, bz4);
    v128.store(ray, progressOf(x), PROGRESS);
  }
}

/** Sums the change in T^μν that this equilibrium would make in `pace` × (a + b·n) collision times. */
export function sumChange(
  values: i32,
  bytes: i32,
  pace: f32,
  a: f32,
  bx: f32,
  by: f32,
  bz: f32,
): void {
  const pace4 = f32x4.splat(pace);
  const hasZ = wholeSphere;
  const a4 = f32x4.splat(a);
  const bx4 = f32x4.splat(bx);
  const by4 = f32x4.splat(by);
  const bz4 = f32x4.splat(bz);
  for (let at = 0, ray = RAYS; at < bytes; at += 16, ray += STRIDE) {
    const base = linear(ray, hasZ, a4, bx4, by4, bz4);
    const square = f32x4.mul(base, base);
    const equilibrium = f32x4.div(f32x4.splat(1), f32x4.mul(square, square));
    const weight = f32x4.mul(v128.load(ray, SHARE), progressOf(f32x4.mul(pace4, base)));
    v128.store(ray, f32x4.mul(weight, f32x4.sub(equilibrium, v128.load(values + at))), WEIGHT);
  }
  sumWeights(bytes);
}

/** Sets the equilibrium. Sums its change in T^τμ, and −¼ of that change's derivative by (a, b). */
export function setEquilibrium(values: i32, bytes: i32, a: f32, bx: f32, by: f32, bz: f32): void {
  const hasZ = wholeSphere;
  const a4 = f32x4.splat(a);
  const bx4 = f32x4.splat(bx);
  const by4 = f32x4.splat(by);
  const bz4 = f32x4.splat(bz);
  let t = f32x4.splat(0);
  let tx = t;
  let ty = t;
  let tz = t;
  for (let at = 0, ray = RAYS; at < bytes; at += 16, ray += STRIDE) {
    const base = linear(ray, hasZ, a4, bx4, by4, bz4);
    const inverse = f32x4.div(f32x4.splat(1), base);
    const square = f32x4.mul(inverse, inverse);
    const equilibrium = f32x4.mul(square, square);
    const weight = f32x4.mul(v128.load(ray, SHARE), v128.load(ray, PROGRESS));
    const change = f32x4.mul(weight, f32x4.sub(equilibrium, v128.load(values + at)));
    v128.store(ray, equilibrium, EQUILIBRIUM);
    v128.store(ray, inverse, INVERSE);
    v128.store(ray, f32x4.mul(f32x4.mul(weight, inverse), equilibrium), WEIGHT);
    t = f32x4.add(t, change);
    tx = addProduct(tx, change, v128.load(ray, X));
    ty = addProduct(ty, change, v128.load(ray, Y));
    if (hasZ) tz = addProduct(tz, change, v128.load(ray, Z));
  }
  store<f64>(RESIDUALS, sumOfLanes(t));
  store<f64>(RESIDUALS + 8, sumOfLanes(tx));
  store<f64>(RESIDUALS + 16, sumOfLanes(ty));
  store<f64>(RESIDUALS + 24, sumOfLanes(tz));
  sumWeights(bytes);
}

/**
 * Relaxes a species towards its `part` of the equilibrium, corrected to first order for a change of
 * (a, b) by ¼ of this.
 */
export function relax(values: i32, bytes: i32, part: f32, a: f32, bx: f32, by: f32, bz: f32): void {
  const hasZ = wholeSphere;
  const a4 = f32x4.splat(a);
  const bx4 = f32x4.splat(bx);
  const by4 = f32x4.splat(by);
  const bz4 = f32x4.splat(bz);
  const part4 = f32x4.splat(part);
  for (let at = 0, ray = RAYS; at < bytes; at += 16, ray += STRIDE) {
    const change = linear(ray, hasZ, a4, bx4, by4, bz4);
    const equilibrium = f32x4.mul(v128.load(ray, EQUILIBRIUM), part4);
    const correction = f32x4.mul(equilibrium, f32x4.mul(change, v128.load(ray, INVERSE)));
    const value = v128.load(values + at);
    const way = f32x4.sub(f32x4.sub(equilibrium, value), correction);
    const relaxed = addProduct(value, way, v128.load(ray, PROGRESS));
    v128.store(values + at, f32x4.pmax(relaxed, f32x4.splat(0)));
  }
}
