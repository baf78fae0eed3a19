// Between a state, f64 as [shell][ray], and a network's rows, f32 as [ray][shell], by radial stencils.
// A stencil entry is the i32 index of the first of four sources, padded to 8 bytes, and 4 f64 weights.

const ENTRY: usize = 40;

function entriesOf(stencils: usize, choice: usize, ray: i32, count: i32): usize {
  return stencils + <usize>(load<i32>(choice + <usize>ray * 4) * count) * ENTRY;
}

function weigh(entry: usize, a: f64, b: f64, c: f64, d: f64): f64 {
  return (
    load<f64>(entry, 8) * a +
    load<f64>(entry, 16) * b +
    load<f64>(entry, 24) * c +
    load<f64>(entry, 32) * d
  );
}

/** Fills `count` of the `columns` of each row with `gain` times the interpolated state. */
export function gatherRays(
  stencils: usize,
  choice: usize,
  state: usize,
  rows: usize,
  rays: i32,
  count: i32,
  columns: i32,
  gain: f64,
): void {
  const stride = <usize>rays * 8;
  for (let ray = 0; ray < rays; ray++) {
    let entry = entriesOf(stencils, choice, ray, count);
    const row = rows + <usize>(ray * columns) * 4;
    for (let i = 0; i < count; i++, entry += ENTRY) {
      const at = state + <usize>ray * 8 + <usize>load<i32>(entry) * stride;
      const value = weigh(
        entry,
        load<f64>(at),
        load<f64>(at + stride),
        load<f64>(at + 2 * stride),
        load<f64>(at + 3 * stride),
      );
      store<f32>(row + <usize>i * 4, <f32>(gain * value));
    }
    memory.fill(row + <usize>count * 4, 0, <usize>(columns - count) * 4);
  }
}

/** Fills the `count` shells of the state with `gain` times the interpolated rows. */
export function scatterRays(
  stencils: usize,
  choice: usize,
  rows: usize,
  state: usize,
  rays: i32,
  count: i32,
  columns: i32,
  gain: f64,
): void {
  for (let ray = 0; ray < rays; ray++) {
    let entry = entriesOf(stencils, choice, ray, count);
    const row = rows + <usize>(ray * columns) * 4;
    for (let i = 0; i < count; i++, entry += ENTRY) {
      const at = row + <usize>load<i32>(entry) * 4;
      const value = weigh(
        entry,
        load<f32>(at),
        load<f32>(at, 4),
        load<f32>(at, 8),
        load<f32>(at, 12),
      );
      store<f64>(state + <usize>(i * rays + ray) * 8, gain * value);
    }
  }
}
