import { locate } from '@ektlab/grids';
import type { Ring } from '../cells/directions.js';

/** The part of the samples that is spread evenly, for what the rings' weights do not show. */
const EVEN_PART = 0.08;

/** A density in cos θ that is constant about each ring. */
export class PolarDensity {
  private readonly edges: Float64Array;
  private readonly cumulative: Float64Array;
  /** Over that of an even spread. */
  private readonly heights: Float64Array;

  /** `hardness` is the p_T of the probes over the plasma's scale. It keeps them away from the beam. */
  constructor(rings: readonly Ring[], weights: Float64Array, hardness: number) {
    const between = rings.slice(1).map((next, at) => (next.latitude + rings[at].latitude) / 2);
    const edges = Float64Array.of(-1, ...between.map(Math.sin), 1);
    const widths = rings.map((_, at) => (edges[at + 1] - edges[at]) / 2);
    const wanted = rings.map(({ ring, latitude }) => {
      const boost = 1 / Math.max(Math.cos(latitude), 1e-3) - 1;
      return weights[ring] / (1 + (hardness * boost) / 4) ** 3;
    });
    const total = wanted.reduce((sum, each, at) => sum + each * widths[at], 0);
    this.edges = edges;
    this.heights = Float64Array.from(wanted, (each) =>
      total > 0 ? EVEN_PART + ((1 - EVEN_PART) * each) / total : 1,
    );
    this.cumulative = new Float64Array(edges.length);
    widths.forEach((width, at) => {
      this.cumulative[at + 1] = this.cumulative[at] + width * this.heights[at];
    });
  }

  /** cos θ, from a number between 0 and 1. */
  draw(uniform: number): number {
    const { below, fraction } = locate(this.cumulative, uniform);
    return this.edges[below] + fraction * (this.edges[below + 1] - this.edges[below]);
  }

  /** The density at cos θ, over that of an even spread. */
  at(cos: number): number {
    return this.heights[locate(this.edges, cos).below];
  }
}
