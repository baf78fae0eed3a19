import type { Collisions, RunOutline } from '../collisions/collisions.js';
import { rayCount } from '../rays/rays.js';
import { startSpectrum } from '../starts/spectrum.js';
import { nodeMomenta, type Nodes } from './nodes.js';
import { createPauliBound } from './pauli.js';

/** Spreads the first energy of each species on each ray over so many nodes, by the start's spectrum. */
export function createFill(run: RunOutline, nodes: number, lambda: number): Collisions['fill'] {
  const spectra = run.plasma.species.map((species) => startSpectrum(species, run.start, lambda));
  const rays = rayCount(run.fan);
  function nodesAt(time: number): { momenta: Nodes; bound: ReturnType<typeof createPauliBound> } {
    const momenta = nodeMomenta(run, nodes, time);
    return { momenta, bound: createPauliBound(run.plasma, momenta, rays) };
  }
  const first = nodesAt(run.from);
  const shape = new Float64Array(nodes);
  return (values, energies, time) => {
    const { momenta, bound } = time === undefined ? first : nodesAt(time);
    energies.forEach((energy, at) => {
      const [index, ray] = [Math.floor(at / rays), at % rays];
      const scale = spectra[index].scale(energy);
      let total = 0;
      for (let node = 0; node < nodes; node++) {
        const x = momenta.p[node * rays + ray] / scale;
        total += shape[node] = x < 100 ? x ** 4 * spectra[index].occupancy(x) : 0;
      }
      // A ray too cold for every node holds its energy in the first.
      if (!(total > 0)) total = shape[0] = 1;
      for (let node = 0; node < nodes; node++) {
        values[(index * nodes + node) * rays + ray] = (energy * shape[node]) / total;
      }
    });
    bound(values);
  };
}
