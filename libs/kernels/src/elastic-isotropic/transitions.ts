// An elastic scattering with energy transfer ω > 0 is a pair of transitions: one particle goes up
// from a to a + ω, and its partner comes down from b + ω to b. A transition's kind X says which
// species is at each end. With U = f(a)(1 ± f(a + ω)) and D = f(a + ω)(1 ± f(a)), the net rate at
// which particles go up from a, in a unit volume, is
//   g⁴/(2¹¹π⁵) Σ_Y ∫ dω da db W_XY(ω, a, b) (U_X(a) D_Y(b) − D_X(a) U_Y(b)).
import { locate, type CellPosition } from '@ektlab/grids';
import { kinksOf } from '../kinks.js';

interface Transition {
  readonly from: CellPosition;
  readonly to: CellPosition;
  /** Δa. */
  readonly width: number;
  /** 2a + ω, the sum of both momenta and so the largest momentum transfer q. */
  readonly sum: number;
}

/** One node of the quadrature in ω, with its transitions in rising order. */
export interface Transfer {
  readonly omega: number;
  /** Δω. */
  readonly width: number;
  /** The lowest node stands for all transfers up to `width`. */
  readonly isLowest: boolean;
  readonly transitions: readonly Transition[];
}

/** Nodes are uniform in ln ω + STRETCH √(ω/ω_max): geometric when soft, and closer when hard. */
const STRETCH = 16;

/** The midpoint rule between the kinks of the wedge functions. */
function transitionsOf(nodes: Float64Array, omega: number): Transition[] {
  const kinks = kinksOf(nodes, omega, 0);
  return kinks.slice(1).map(({ x }, i) => {
    const a = (kinks[i].x + x) / 2;
    const width = x - kinks[i].x;
    return { from: locate(nodes, a), to: locate(nodes, a + omega), width, sum: 2 * a + omega };
  });
}

/** `count` energy transfers, from the smallest to the width of the grid. */
export function transfersOf(nodes: Float64Array, count: number): Transfer[] {
  const largest = nodes[nodes.length - 1] - nodes[0];
  const smallest = Math.min(nodes[1] - nodes[0], 2 * nodes[0]) / 2;
  const stretch = (omega: number): number => STRETCH * Math.sqrt(omega / largest);
  const start = Math.log(smallest) + stretch(smallest);
  const step = (Math.log(largest) + STRETCH - start) / (count - 1);

  const rule = [{ omega: smallest / 2, width: smallest, isLowest: true }];
  for (let n = 1; n < count; n++) {
    let omega = largest;
    for (let newton = 0; newton < 30; newton++) {
      const excess = Math.log(omega) + stretch(omega) - start - (n - 0.5) * step;
      omega *= Math.exp(-excess / (1 + stretch(omega) / 2));
    }
    rule.push({ omega, width: (step * omega) / (1 + stretch(omega) / 2), isLowest: false });
  }
  return rule.map((node) => ({ ...node, transitions: transitionsOf(nodes, node.omega) }));
}
