/** A momentum x at which x, or else x + shift, is the node of this index. */
export interface Kink {
  readonly x: number;
  readonly node: number;
  readonly isShifted: boolean;
}

/**
 * The kinks, in rising order from x = `nodes[first]` to the x at which x + shift leaves the grid.
 * Between two of them, the wedge functions of both x and x + shift are linear.
 */
export function kinksOf(nodes: Float64Array, shift: number, first: number): Kink[] {
  const start = nodes[first];
  const end = nodes[nodes.length - 1] - shift;
  const kinks: Kink[] = [];
  nodes.forEach((x, node) => {
    if (x >= start && x < end) kinks.push({ x, node, isShifted: false });
    if (x - shift > start) kinks.push({ x: x - shift, node, isShifted: true });
  });
  return kinks.sort((a, b) => a.x - b.x);
}
