// A cell that has f at nodes along each ray. What is interpolated is ξ, as in the solver.
import { OCCUPANCY_FLOOR, occupancyAt, statisticsSign, wedgeWidths, xiOf } from '@ektlab/grids';
import type { Plasma } from '@ektlab/grids';
import { createResampling, type Flow, type Rays } from '@ektlab/transport';
import { range } from 'd3-array';
import type { NodeContent, Source } from '../source.js';
import { AT_REST, mediumFrom, NO_MEDIUM, type Band, type Cell, type Content } from './cell.js';
import { Neighbourhood, type Direction } from './directions.js';

/** Past this ξ, f is only the floor. */
const EMPTY_XI = -Math.log(1.01 * OCCUPANCY_FLOOR);

interface Setting extends NodeContent {
  readonly plasma: Plasma;
  readonly lambda: number;
  readonly rays: Rays;
  readonly near: Neighbourhood;
  /** The nodes of ray 0, and their weights in ∫ d ln p. */
  readonly nodes: Float64Array;
  readonly widths: Float64Array;
}

class NodeCell implements Cell {
  flow = AT_REST;
  medium = NO_MEDIUM;
  /** As [species][ray]. */
  private readonly spectra: Float64Array[][];
  private readonly resamples: ReturnType<typeof createResampling>[];
  /** ξ of the neighbouring rays, as [size][neighbour]. */
  private neighbours = new Float64Array(0);
  private species = 0;

  constructor(private readonly setting: Setting) {
    const { plasma, rays, nodes } = setting;
    this.spectra = plasma.species.map(() =>
      range(rays.count).map(() => new Float64Array(nodes.length)),
    );
    this.resamples = plasma.species.map((species) => createResampling(species, nodes));
  }

  /** Sets one species' ξ, and gives its `MediumIntegrals`. */
  private fill(values: ArrayLike<number>, index: number): [number, number] {
    const { plasma, rays, p, widths, perOccupancy } = this.setting;
    const { ut, ux, uy, uz } = this.flow;
    const species = plasma.species[index];
    const sign = statisticsSign(species);
    let [soft, scattering] = [0, 0];
    this.spectra[index].forEach((xi, ray) => {
      const doppler = ut - ux * rays.x[ray] - uy * rays.y[ray] - uz * rays.z[ray];
      for (let node = 0, at = ray; node < xi.length; node++, at += rays.count) {
        const f = Math.max(values[index * p.length + at] / perOccupancy[index][at], 0);
        // Below the first node, the gluons' f goes on as 1/p, and so both integrands as p.
        const width = widths[node] + (node === 0 && sign > 0 ? 1 : 0);
        const weight = rays.share[ray] * width * p[at] * p[at] * f;
        xi[node] = xiOf(species, f);
        soft += weight;
        scattering += weight * doppler * p[at] * Math.max(1 + sign * f, 0);
      }
    });
    return [soft, scattering];
  }

  load(values: ArrayLike<number>, flow: Flow): void {
    const { plasma, lambda } = this.setting;
    this.flow = flow;
    const integrals = plasma.species.map((_, species) => this.fill(values, species));
    this.medium = mediumFrom(plasma, integrals, lambda);
  }

  aim(species: number, direction: Direction, turns: number): void {
    this.species = species;
    this.setting.near.aim(direction, turns);
  }

  read(ratio: number, { sizes }: Band, to: Float64Array): void {
    const { near, p, plasma } = this.setting;
    const { species } = this;
    const count = 4 * near.width;
    if (this.neighbours.length < count * sizes.length) {
      this.neighbours = new Float64Array(count * sizes.length);
    }
    for (let ring = 0, neighbour = 0; ring < 4; ring++) {
      for (let k = 0; k < near.width; k++, neighbour++) {
        const ray = near.rings[ring] + near.around.index[k];
        this.resamples[species](this.spectra[species][ray], sizes, (ratio * p[0]) / p[ray], to);
        for (let at = 0; at < sizes.length; at++) this.neighbours[at * count + neighbour] = to[at];
      }
    }
    for (let at = 0; at < sizes.length; at++) {
      const xi = near.ofNeighbours(this.neighbours, at * count);
      to[at] = xi < EMPTY_XI ? occupancyAt(plasma.species[species], xi) : 0;
    }
  }
}

export function nodeContent(
  { rays, isAxial }: Source,
  content: NodeContent,
  plasma: Plasma,
  lambda: number,
): Content {
  const { p, perOccupancy } = content;
  const { count } = rays;
  const nodes = p.filter((_, at) => at % count === 0);
  const widths = wedgeWidths(nodes.map(Math.log));
  const near = new Neighbourhood(rays, isAxial);
  const setting = { ...content, plasma, lambda, rays, near, nodes, widths };
  const to = new Float64Array(3 * plasma.species.length * count);
  return {
    units: Array(3 * plasma.species.length).fill(1),
    moments(values) {
      to.fill(0);
      perOccupancy.forEach((unit, species) => {
        for (let node = 0, at = 0; node < nodes.length; node++) {
          for (let sum = 3 * species * count, end = at + count; at < end; at++, sum++) {
            const f = values[species * p.length + at] / unit[at];
            const number = widths[node] * p[at] * p[at] * p[at] * f;
            to[sum] += number;
            to[sum + count] += number * p[at];
            to[sum + 2 * count] += number * p[at] * p[at];
          }
        }
      });
      return to;
    },
    createCell: () => new NodeCell(setting),
  };
}
