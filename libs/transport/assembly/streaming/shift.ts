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

/** What four cells hand to those `step` bytes further. The caller holds the stencil in registers. */
// @inline
function fluxOf(
  cell: i32,
  step: i32,
  w0: v128,
  w1: v128,
  w2: v128,
  w3: v128,
  w4: v128,
  least: v128,
  most: v128,
): v128 {
  const value = v128.load(cell);
  let flux = f32x4.mul(value, w2);
  flux = addProduct(flux, v128.load(cell - 2 * step), w0);
  flux = addProduct(flux, v128.load(cell - step), w1);
  flux = addProduct(flux, v128.load(cell + step), w3);
  flux = addProduct(flux, v128.load(cell + 2 * step), w4);
  return f32x4.pmin(f32x4.pmax(flux, f32x4.mul(value, least)), f32x4.mul(value, most));
}

// @inline
function moved(value: v128, inflow: v128, outflow: v128, floor: v128): v128 {
  const sum = f32x4.add(value, f32x4.sub(inflow, outflow));
  return v128.and(sum, f32x4.gt(sum, floor));
}

// @inline
function lose(slice: i32, amount: f64): void {
  if (shift().periodic) return;
  const address = shift().losses + 8 * slice;
  store<f64>(address, load<f64>(address) + amount);
}

/** Moves a column by whole cells, and returns what left it. */
function moveColumn(field: i32, cells: i32, step: i32, length: i32): v128 {
  const at = shift();
  const whole = min(at.whole, length);
  let lost = f32x4.splat(0);
  for (let i = 0; i < length; i++)
    v128.store(at.line + 16 * i, v128.load(field + load<i32>(cells + i * step)));
  for (let i = 0; i < length; i++) {
    let value = v128.load(at.line + 16 * (i < whole ? i - whole + length : i - whole));
    if (i < whole && !at.periodic) {
      lost = f32x4.add(lost, value);
      value = f32x4.splat(0);
    }
    v128.store(field + load<i32>(cells + i * step), value);
  }
  return lost;
}

/**
 * Shifts the line into a column, and returns what would leave through an open edge. The table has the
 * column's cells `step` bytes apart, in the order of the flight.
 */
function shiftColumn(field: i32, cells: i32, step: i32, length: i32): f64 {
  const at = shift();
  const line = at.line;
  setGhosts<v128>(line, 16, length, f32x4.splat(0));
  const w0 = f32x4.splat(at.farBehind);
  const w1 = f32x4.splat(at.behind);
  const w2 = f32x4.splat(at.centre);
  const w3 = f32x4.splat(at.ahead);
  const w4 = f32x4.splat(at.farAhead);
  const least = f32x4.splat(at.least);
  const most = f32x4.splat(at.most);
  const floor = f32x4.splat(at.floor);
  let inflow = fluxOf(line - 16, 16, w0, w1, w2, w3, w4, least, most);
  for (
    let cell = line, end = line + 16 * length, target = cells;
    cell < end;
    cell += 16, target += step
  ) {
    const flux = fluxOf(cell, 16, w0, w1, w2, w3, w4, least, most);
    v128.store(field + load<i32>(target), moved(v128.load(cell), inflow, flux, floor));
    inflow = flux;
  }
  return (
    sumOfLanes(inflow) + (at.whole > 0 ? sumOfLanes(moveColumn(field, cells, step, length)) : 0)
  );
}

/** Shifts a field along the columns that the table has from `lines` to `end`. */
export function shiftColumns(field: i32, lines: i32, end: i32): void {
  const at = shift();
  const line = at.line;
  const step = 4 * at.direction;
  while (lines < end) {
    const length = load<i32>(lines);
    const cells = lines + 8 + (step > 0 ? 0 : 4 * (length - 1));
    let any = f32x4.splat(0);
    for (
      let to = line, last = line + 16 * length, from = cells;
      to < last;
      to += 16, from += step
    ) {
      const value = v128.load(field + load<i32>(from));
      any = v128.or(any, value);
      v128.store(to, value);
    }
    if (v128.any_true(any)) {
      const further = at.alongBeam && step > 0 ? length - 1 : 0;
      lose(load<i32>(lines, 4) + further, shiftColumn(field, cells, step, length));
    }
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
// @inline
function shiftRow(row: i32, length: i32, forward: bool): f64 {
  const at = shift();
  const line = at.line;
  const step = forward ? 4 : -4;
  const bytes = 4 * length;
  const lastVector = (bytes - 4) & ~15;
  setGhosts<f32>(forward ? line : line + bytes - 4, step, length, 0);
  const w0 = f32x4.splat(at.farBehind);
  const w1 = f32x4.splat(at.behind);
  const w2 = f32x4.splat(at.centre);
  const w3 = f32x4.splat(at.ahead);
  const w4 = f32x4.splat(at.farAhead);
  const least = f32x4.splat(at.least);
  const most = f32x4.splat(at.most);
  const floor = f32x4.splat(at.floor);
  let x = forward ? 0 : lastVector;
  let flux = fluxOf(line + x - 4 * step, step, w0, w1, w2, w3, w4, least, most);
  for (const end = forward ? lastVector + 16 : -16; x !== end; x += 4 * step) {
    const behind = flux;
    flux = fluxOf(line + x, step, w0, w1, w2, w3, w4, least, most);
    const inflow = forward
      ? f32x4.shuffle(behind, flux, 3, 4, 5, 6)
      : f32x4.shuffle(flux, behind, 1, 2, 3, 4);
    v128.store(row + x, moved(v128.load(line + x), inflow, flux, floor));
  }
  for (let padding = bytes; padding < lastVector + 16; padding += 4) store<f32>(row + padding, 0);
  v128.store(line, flux);
  const outflow: f64 = load<f32>(forward ? line + bytes - 4 - lastVector : line);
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
    const lost = shift().direction > 0 ? shiftRow(row, length, true) : shiftRow(row, length, false);
    lose(load<i32>(lines, 4), lost);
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
