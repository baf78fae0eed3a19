// The sum of four tables with the coefficients a, b, c and d. They lie one after another from
// `tables`, and each is `bytes` long, a multiple of 16.

// @inline
function blend<T>(target: u32, tables: u32, bytes: u32, a: T, b: T, c: T, d: T): void {
  for (let offset: u32 = 0; offset < bytes; offset += 16) {
    const first = tables + offset;
    const front = v128.add<T>(
      v128.mul<T>(v128.splat<T>(a), v128.load(first)),
      v128.mul<T>(v128.splat<T>(b), v128.load(first + bytes)),
    );
    const back = v128.add<T>(
      v128.mul<T>(v128.splat<T>(c), v128.load(first + 2 * bytes)),
      v128.mul<T>(v128.splat<T>(d), v128.load(first + 3 * bytes)),
    );
    v128.store(target + offset, v128.add<T>(front, back));
  }
}

export function blendSingle(
  target: u32,
  tables: u32,
  bytes: u32,
  a: f32,
  b: f32,
  c: f32,
  d: f32,
): void {
  blend<f32>(target, tables, bytes, a, b, c, d);
}

export function blendDouble(
  target: u32,
  tables: u32,
  bytes: u32,
  a: f64,
  b: f64,
  c: f64,
  d: f64,
): void {
  blend<f64>(target, tables, bytes, a, b, c, d);
}
