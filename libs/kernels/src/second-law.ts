// Screening weakens only the positive term of q q ↔ g g, so its element is negative for momenta
// below about m_q. Elastic scattering alone then lowers the entropy of quite ordinary states, such as
// thermal gluons with too few quarks at λ = 20. To forbid that would make quarks appear too fast.
// Splitting outweighs it in all but extreme states, and so only the sum of both rates is held.
import { dot } from '@ektlab/base';
import { mapState, xiOf, type Grid } from '@ektlab/grids';
import type { Physics, Rates } from './collision-kernel.js';
import { conservationOn } from './conservation.js';
import { scatteringsOf } from './scatterings.js';

/** Corrects the elastic rate in place, if the whole rate would lower the entropy of `f`. */
type SecondLaw = (f: Float64Array, rates: Rates) => void;

/** There is none for linear interpolation, and none is needed without quark exchange. */
export function secondLawOn(grid: Grid, physics: Physics): SecondLaw | undefined {
  const isNeeded = scatteringsOf(grid.plasma).some(({ quarkExchange }) => quarkExchange[1] !== 0);
  if (!isNeeded || physics.interpolation !== 'entropic') return undefined;
  const { volume } = grid;
  const correctionsFor = conservationOn(grid);

  return (f, { elastic, inelastic }) => {
    const gains = mapState(grid, f, (species, value, node) => volume[node] * xiOf(species, value));
    const allowed = dot(gains, inelastic);
    if (!(dot(gains, elastic) + allowed < 0)) return;
    const flows = elastic.map((rate, node) => rate * volume[node]);
    const departure = gains.map((gain, node) => -gain / volume[node]);
    correctionsFor(f, flows).keepEntropy(flows, departure, allowed);
    flows.forEach((flow, node) => (elastic[node] = flow / volume[node]));
  };
}
