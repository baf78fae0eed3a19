import { addTo, type OpenProcess, type ProcessSetting } from '../process.js';
import { createIsotropicElastic } from './isotropic-elastic.js';

const LEAST_TRANSFERS = 8;
const MOST_TRANSFERS = 512;

/** On an isotropic grid. The error is the distance from a rule with twice as many transfers. */
export function createQuadratureElastic(setting: ProcessSetting): OpenProcess {
  const { grid, physics, scatterings } = setting;
  const momenta = grid.p.length;
  const usual = Math.min(Math.max(32, momenta / 2), 96);
  const wanted = scatterings === undefined ? usual : scatterings / momenta ** 2;
  const transfers = 2 * Math.round(Math.min(Math.max(wanted, LEAST_TRANSFERS), MOST_TRANSFERS) / 2);
  const rule = createIsotropicElastic(grid, physics, transfers);
  let finerRule: typeof rule | undefined;
  return {
    async rate(f, { errors = false } = {}) {
      const values = rule(f);
      if (!errors) return { values };
      finerRule ??= createIsotropicElastic(grid, physics, 2 * transfers);
      return { values, deviations: [addTo(finerRule(f), values, -1)] };
    },
  };
}
