// The closure in the cells of an event, as one thread runs it. A ray's channels are each species'
// three moments, in the units of its energy times powers of GeV.
import { HBAR_C, startSpectrum } from '@ektlab/transport';
import type { Collisions, Outside, RunOutline } from '@ektlab/transport';
import { CHANNELS, ENERGY, NUMBER, P2 } from '../../../../assembly/closure/layout.js';
import type { CellRange } from '../../../family/model.js';
import type { CoreProgram } from '../cell/program.js';
import { createRangeCheck } from '../cell/range.js';
import { SimdCore } from '../cell/simd-core.js';

export interface ClosureSettings {
  readonly program: CoreProgram;
  readonly lambda: number;
  readonly cells: CellRange;
  /** The factor on the kernel's rates. */
  readonly speed: number;
}

/** What `collide` takes as its tolerance: in most cells, and in the faint ones. */
const TOLERANCE = 0.002;
const MINOR_TOLERANCE = 0.1;

function createFill({ plasma, start }: RunOutline, lambda: number): Collisions['fill'] {
  const spectra = plasma.species.map((species) => {
    const { moment, scale } = startSpectrum(species, start, lambda);
    return { scale, number: moment(2) / moment(3), p2: moment(4) / moment(3) };
  });
  return (values, energies) => {
    const count = energies.length / spectra.length;
    for (let species = 0; species < spectra.length; species++) {
      const { scale, number, p2 } = spectra[species];
      for (let ray = 0, at = CHANNELS * count * species; ray < count; ray++, at++) {
        const energy = energies[count * species + ray];
        const momentum = scale(energy);
        values[at + NUMBER * count] = momentum > 0 ? (energy * number) / momentum : 0;
        values[at + ENERGY * count] = energy;
        values[at + P2 * count] = energy * p2 * momentum;
      }
    }
  };
}

export function createClosureCollisions(settings: ClosureSettings, run: RunOutline): Collisions {
  const { program, lambda, speed, cells } = settings;
  const core = new SimdCore(program);
  const check = createRangeCheck(cells);
  return {
    fill: createFill(run, lambda),
    prepare({ rays, duration }) {
      core.setRays(rays);
      return (block, paces, minor) => {
        const outside: Outside[] = [];
        for (let at = 0; at < block.length; at++) {
          const isFilled = core.load(block[at]);
          outside.push(isFilled ? check(core.describe()) : 1);
          const span = ((paces?.[at] ?? 1) * speed * duration) / HBAR_C;
          if (isFilled) core.collide(span, block[at], minor?.[at] ? MINOR_TOLERANCE : TOLERANCE);
        }
        return outside;
      };
    },
  };
}
