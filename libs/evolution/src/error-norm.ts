import type { Grid } from '@ektlab/grids';

/**
 * A species may start from nothing. So it counts as if it also held this share of the others' f, up
 * to f = 1: beside far denser gluons, quarks would otherwise go unwatched.
 */
const BORROWED = 0.1;

/**
 * The size of `change` against the state `y`, which is `yPerF` × f: the root mean square of the
 * shares of ⟨1/p⟩ and ⟨p²⟩ that it misplaces, in the species where that is largest. Those two moments
 * watch the soft and the hard end of the spectrum.
 */
export function relativeSize(grid: Grid, change: Float64Array, y: Float64Array, yPerF = 1): number {
  const { shells, rays, volume } = grid;
  const momenta = grid.p.length;
  const moved = new Float64Array(shells.length);
  const held = new Float64Array(shells.length);
  shells.forEach(({ start }, i) => {
    for (let node = start; node < start + rays; node++) {
      moved[i] += volume[node] * Math.abs(change[node]);
      held[i] += volume[node] * y[node];
    }
  });

  const sizes = grid.plasma.species.map((_, species) => {
    let [softChange, hardChange, soft, hard] = [0, 0, 0, 0];
    for (let i = species * momenta; i < (species + 1) * momenta; i++) {
      const { p } = shells[i];
      let scale = held[i];
      for (let other = i % momenta; other < shells.length; other += momenta) {
        if (other === i) continue;
        scale += BORROWED * shells[i].volume * Math.min(held[other] / shells[other].volume, yPerF);
      }
      softChange += moved[i] / p;
      soft += scale / p;
      hardChange += moved[i] * p * p;
      hard += scale * p * p;
    }
    return Math.hypot(softChange / soft, hardChange / hard) / Math.SQRT2;
  });
  return Math.max(...sizes);
}
