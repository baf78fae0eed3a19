import type { Grid } from '@ektlab/grids';
import { addEmission } from '../emission.js';
import type { ProbeSettings } from '../settings.js';
import { spectraOf, type Spectra } from '../spectra.js';
import { createTally } from '../tally.js';
import { gridSource } from './sources.js';

/** The yields of a state in a unit of volume and of time. */
export function ratesOf(grid: Grid, f: Float64Array, settings: ProbeSettings): Spectra {
  const tally = createTally(settings);
  addEmission(tally, settings, gridSource(grid, f));
  return spectraOf(tally, settings);
}
