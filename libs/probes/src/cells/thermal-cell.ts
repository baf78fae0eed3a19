import { landauTemperature, degeneracyOf, statisticsSign, type Plasma } from '@ektlab/grids';
import type { Flow } from '@ektlab/transport';
import { AT_REST, dopplerOf, mediumFrom, NO_MEDIUM, type Band, type Cell } from './cell.js';
import type { Direction } from './directions.js';

/** A plasma in equilibrium, with the e and the flow of another. */
export class ThermalCell implements Cell {
  flow = AT_REST;
  medium = NO_MEDIUM;
  private temperature = 1;
  /** ξ/p and the ± of the ray in hand. */
  private slope = 1;
  private sign = 1;

  constructor(
    private readonly plasma: Plasma,
    private readonly lambda: number,
  ) {}

  load(flow: Flow): void {
    const { plasma } = this;
    const temperature = landauTemperature(flow.e / degeneracyOf(plasma), plasma);
    const integrals = plasma.species.map(({ statistics }) => {
      const soft = (Math.PI * temperature) ** 2 / (statistics === 'bose' ? 6 : 12);
      return [soft, 2 * temperature * soft] as const;
    });
    this.flow = flow;
    this.temperature = temperature;
    this.medium = mediumFrom(plasma, integrals, this.lambda);
  }

  aim(species: number, direction: Direction, turns: number): void {
    this.slope = dopplerOf(this.flow, direction, turns) / this.temperature;
    this.sign = statisticsSign(this.plasma.species[species]);
  }

  read(ratio: number, { sizes }: Band, to: Float64Array): void {
    for (let at = 0; at < sizes.length; at++) {
      to[at] = 1 / (Math.exp(this.slope * ratio * sizes[at]) - this.sign);
    }
  }
}
