/** Cubic interpolation through the four nodes about a point: two on either side. */
export interface Stencil {
  readonly index: number[];
  readonly weight: number[];
}

export function createStencil(): Stencil {
  return { index: [0, 1, 2, 3], weight: [NaN, NaN, NaN, NaN] };
}

/** The `i` with `nodes[i] ≤ x < nodes[i + 1]`, or the nearest interval if there is none. */
function intervalOf(nodes: Float64Array, x: number): number {
  let low = 0;
  let high = nodes.length - 1;
  while (high - low > 1) {
    const middle = (low + high) >> 1;
    if (nodes[middle] <= x) low = middle;
    else high = middle;
  }
  return low;
}

/** A point between the nodes `below` and `below + 1`, `fraction` of the way. */
export interface CellPosition {
  readonly below: number;
  readonly fraction: number;
}

export function locate(nodes: Float64Array, x: number): CellPosition {
  const below = intervalOf(nodes, x);
  const fraction = (x - nodes[below]) / (nodes[below + 1] - nodes[below]);
  return { below, fraction: Math.min(Math.max(fraction, 0), 1) };
}

/** Sets the stencil to Lagrange's weights for `x`: quadratic in an end interval. */
export function setStencil({ index, weight }: Stencil, nodes: Float64Array, x: number): void {
  const i = intervalOf(nodes, x);
  const first = Math.max(i - 1, 0);
  const last = Math.min(i + 2, nodes.length - 1);
  for (let slot = 0; slot < 4; slot++) {
    const node = i - 1 + slot;
    index[slot] = Math.min(Math.max(node, first), last);
    weight[slot] = 0;
    if (node < first || node > last) continue;
    let above = 1;
    let below = 1;
    for (let other = first; other <= last; other++) {
      if (other === node) continue;
      above *= x - nodes[other];
      below *= nodes[node] - nodes[other];
    }
    weight[slot] = above / below;
  }
}

/**
 * The cubic through the values a, b, c and d at the stencil's nodes, which count from `start`. It
 * is kept between b and c so that a step does not ring. Only where the values turn may it pass
 * them, by what a smooth extremum needs and never across zero.
 */
export function limitedCubic({ index, weight }: Stencil, values: Float64Array, start = 0): number {
  const a = values[start + index[0]];
  const b = values[start + index[1]];
  const c = values[start + index[2]];
  const d = values[start + index[3]];
  const value = weight[0] * a + weight[1] * b + weight[2] * c + weight[3] * d;
  if ((value - b) * (value - c) <= 0) return value;
  const nearest = Math.abs(value - b) < Math.abs(value - c) ? b : c;
  const side = value > nearest ? 1 : -1;
  const turn = Math.max(Math.min(side * (b - a), side * (c - d)), 0);
  const slack = Math.min(turn, Math.abs(nearest) / 2);
  return nearest + side * Math.min(Math.abs(value - nearest), slack);
}
