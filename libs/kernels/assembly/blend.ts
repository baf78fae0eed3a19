// Sets the table at `target` to the sum of the four at `tables`, with the coefficients a, b, c and d,
// or `adds` that sum to it. Each is `bytes` long, a multiple of 16.

// @inline
function term<T>(coefficient: T, address: u32): v128 {
  return v128.mul<T>(v128.splat<T>(coefficient), v128.load(address));
}

// @inline
function blend<T>(target: u32, tables: u32, bytes: u32, adds: bool, a: T, b: T, c: T, d: T): void {
  for (let offset: u32 = 0; offset < bytes; offset += 16) {
    const at = tables + offset;
    const front = v128.add<T>(term(a, at), term(b, at + bytes));
    const back = v128.add<T>(term(c, at + 2 * bytes), term(d, at + 3 * bytes));
    let sum = v128.add<T>(front, back);
    if (adds) sum = v128.add<T>(sum, v128.load(target + offset));
    v128.store(target + offset, sum);
  }
}

export function blendSingle(
  target: u32,
  tables: u32,
  bytes: u32,
  adds: bool,
  a: f32,
  b: f32,
  c: f32,
  d: f32,
): void {
  blend<f32>(target, tables, bytes, adds, a, b, c, d);
}

export function blendDouble(
  target: u32,
  tables: u32,
  bytes: u32,
  adds: bool,
  a: f64,
  b: f64,
  c: f64,
  d: f64,
): void {
  blend<f64>(target, tables, bytes, adds, a, b, c, d);
}
