// Sets the table at `target` to the sum of the four that follow it, with the coefficients a, b, c
// and d. Each is `bytes` long, a multiple of 16.

// @inline
function term<T>(coefficient: T, address: u32): v128 {
  return v128.mul<T>(v128.splat<T>(coefficient), v128.load(address));
}

// @inline
function blend<T>(target: u32, bytes: u32, a: T, b: T, c: T, d: T): void {
  for (let at = target; at < target + bytes; at += 16) {
    const front = v128.add<T>(term(a, at + bytes), term(b, at + 2 * bytes));
    const back = v128.add<T>(term(c, at + 3 * bytes), term(d, at + 4 * bytes));
    v128.store(at, v128.add<T>(front, back));
  }
}

export function blendSingle(target: u32, bytes: u32, a: f32, b: f32, c: f32, d: f32): void {
  blend<f32>(target, bytes, a, b, c, d);
}

export function blendDouble(target: u32, bytes: u32, a: f64, b: f64, c: f64, d: f64): void {
  blend<f64>(target, bytes, a, b, c, d);
}
