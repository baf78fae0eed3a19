// The shift of src/streaming/stencil.ts along the lines of src/streaming/lines.ts: a row at a time,
// or four columns at once. Each is first copied to where it has three ghost cells at either end.
import { addProduct, sumOfLanes } from '../lanes';

/** The host writes this at the start of memory. */
@unmanaged
class Shift {
  farBehind: f32;
  behind: f32;
  centre: f32;
  ahead: f32;
  farAhead: f32;
  least: f32;
  most: f32;
  floor: f32;
  whole: i32;
  direction: i32;
  periodic: i32;
  alongBeam: i32;
  line: i32;
  fluxes: i32;
  /** A double for each slice, to which what leaves a line's end there is added. */
  losses: i32;
}

/** Sums are kept in single precision over this many bytes. */
const SUMMED_BYTES = 512;

// @inline
function shift(): Shift {
  return changetype<Shift>(0);
}

/** Nothing comes in through an open edge, and what leaves sees no step there. */
// @inline
function setGhosts<T>(first: i32, step: i32, length: i32, zero: T): void {
  const last = first + (length - 1) * step;
  const periodic = shift().periodic;
  for (let ghost = 1; ghost <= 3; ghost++) {
    store<T>(first - ghost * step, periodic ? load<T>(last - (ghost - 1) * step) : zero);
    store<T>(last + ghost * step, load<T>(periodic ? first + (ghost - 1) * step : last));
  }
}

/** What four cells hand to those that lie `step` bytes further. */
// @inline
function fluxOf(value: v128, cell: i32, step: i32): v128 {
  let flux = f32x4.mul(value, v128.load32_splat(0, 8));
  flux = addProduct(flux, v128.load(cell - 2 * step), v128.load32_splat(0, 0));
  flux = addProduct(flux, v128.load(cell - step), v128.load32_splat(0, 4));
  flux = addProduct(flux, v128.load(cell + step), v128.load32_splat(0, 12));
  flux = addProduct(flux, v128.load(cell + 2 * step), v128.load32_splat(0, 16));
  flux = f32x4.pmax(flux, f32x4.mul(value, v128.load32_splat(0, 20)));
  return f32x4.pmin(flux, f32x4.mul(value, v128.load32_splat(0, 24)));
}

// @inline
function lose(slice: i32, amount: f64): void {
  const address = shift().losses + 8 * slice;
  store<f64>(address, load<f64>(address) + amount);
}

/** Shifts the line into the vectors of the field that `targets` lists. */
function shiftColumn(field: i32, targets: i32, length: i32, slice: i32): void {
  const at = shift();
  const direction = at.direction;
  const step = 16 * direction;
  const start = direction > 0 ? 0 : length - 1;
  const first = at.line + 16 * start;
  const zero = f32x4.splat(0);
  setGhosts<v128>(first, step, length, zero);
  const floor = f32x4.splat(at.floor);
  const whole = min(at.whole, length);
  const staying = length - whole;
  let inflow = fluxOf(v128.load(first - step), first - step, step);
  let lost = zero;
  let target = targets + 4 * (start + direction * whole);
  for (let i = 0, cell = first; i < length; i++, cell += step) {
    const value = v128.load(cell);
    let moved = inflow;
    if (v128.any_true(value)) {
      const flux = fluxOf(value, cell, step);
      moved = f32x4.add(value, f32x4.sub(inflow, flux));
      inflow = flux;
    } else inflow = zero;
    moved = v128.and(moved, f32x4.gt(moved, floor));
    if (i >= staying) {
      if (i === staying) target = targets + 4 * start;
      if (!at.periodic) {
        lost = f32x4.add(lost, moved);
        moved = zero;
      }
    }
    v128.store(field + load<i32>(target), moved);
    target += 4 * direction;
  }
  if (at.periodic) return;
  lose(slice + at.alongBeam * (length - 1 - start), sumOfLanes(f32x4.add(lost, inflow)));
}

/** Shifts a field along the columns that the table has from `lines` to `end`. */
export function shiftColumns(field: i32, lines: i32, end: i32): void {
  const line = shift().line;
  while (lines < end) {
    const length = load<i32>(lines);
    let any = f32x4.splat(0);
    for (let i = 0; i < length; i++) {
      const value = v128.load(field + load<i32>(lines + 4 * i, 8));
      any = v128.or(any, value);
      v128.store(line + 16 * i, value);
    }
    if (v128.any_true(any)) shiftColumn(field, lines + 8, length, load<i32>(lines, 4));
    lines += 8 + 4 * length;
  }
}

/** Moves a row by whole cells, and returns what left it. */
function moveRow(row: i32, length: i32): f64 {
  const at = shift();
  const whole = 4 * min(at.whole, length);
  const staying = 4 * length - whole;
  const forward = at.direction > 0;
  const entering = forward ? row : row + staying;
  memory.copy(at.line, forward ? row + staying : row, whole);
  memory.copy(forward ? row + whole : row, forward ? row : row + whole, staying);
  let lost: f64 = 0;
  for (let cell = 0; cell < whole; cell += 4) {
    const value = load<f32>(at.line + cell);
    store<f32>(entering + cell, at.periodic ? value : 0);
    lost += value;
  }
  return lost;
}

/** Shifts the line into a row, and returns what would leave through an open edge. */
function shiftRow(row: i32, length: i32): f64 {
  const at = shift();
  const line = at.line;
  const fluxes = at.fluxes;
  const bytes = 4 * length;
  const step = 4 * at.direction;
  const last = step > 0 ? bytes - 4 : 0;
  setGhosts<f32>(line + bytes - 4 - last, step, length, 0);
  // The ghost before the first cell supplies the first inflow.
  for (let x = step > 0 ? -16 : 0, end = step > 0 ? bytes : bytes + 4; x < end; x += 16) {
    v128.store(fluxes + x, fluxOf(v128.load(line + x), line + x, step));
  }
  const floor = f32x4.splat(at.floor);
  for (let x = 0; x < bytes; x += 16) {
    const gain = f32x4.sub(v128.load(fluxes + x - step), v128.load(fluxes + x));
    const moved = f32x4.add(v128.load(line + x), gain);
    v128.store(row + x, v128.and(moved, f32x4.gt(moved, floor)));
  }
  for (let padding = bytes; padding % 16 !== 0; padding += 4) store<f32>(row + padding, 0);
  const outflow: f64 = load<f32>(fluxes + last);
  return at.whole > 0 ? outflow + moveRow(row, length) : outflow;
}

/** Shifts a field along the rows that the table has from `lines` to `end`. */
export function shiftRows(field: i32, lines: i32, end: i32): void {
  const line = shift().line;
  for (; lines < end; lines += 12) {
    const length = load<i32>(lines);
    const row = field + load<i32>(lines, 8);
    let any = f32x4.splat(0);
    for (let x = 0; x < 4 * length; x += 16) {
      const value = v128.load(row + x);
      any = v128.or(any, value);
      v128.store(line + x, value);
    }
    if (!v128.any_true(any)) continue;
    const lost = shiftRow(row, length);
    if (!shift().periodic) lose(load<i32>(lines, 4), lost);
  }
}

/** Multiplies the values from `from` to `end` by `factor`, and returns their sum. */
export function scaleAndSum(from: i32, end: i32, factor: f32): f64 {
  const factors = f32x4.splat(factor);
  let total: f64 = 0;
  while (from < end) {
    let sum = f32x4.splat(0);
    for (const stop = min(from + SUMMED_BYTES, end); from < stop; from += 16) {
      const value = f32x4.mul(v128.load(from), factors);
      v128.store(from, value);
      sum = f32x4.add(sum, value);
    }
    total += sumOfLanes(sum);
  }
  return total;
}
