// Packs samples into the rows that loss.ts reads.
import { dot } from '@ektlab/base';
import { GLUON_PLASMA } from '@ektlab/grids';
import { joined, type Rows } from '@ektlab/networks';
import { inverse } from 'ml-matrix';
import { BANDS, CHANNELS } from '../../../../assembly/closure/layout.js';
import { CLOSURE_SHAPE, outputRates, type LinearRates } from '../cell/closure.js';
import { GROUPING, partsOf, ROW_RAYS, SLOTS } from './loss.js';
import type { Sample } from './samples.js';

const WIDTH = CLOSURE_SHAPE.inputs;
/** For each l, how much more a squared error counts in a harmonic than on single rays. */
const BAND_WEIGHTS = [25, 5, 25, 8, 5];
/** A rough sample says nothing of the harmonics, and so more of its rays. */
const ROUGH_WEIGHT = 5;

/** A row, with the numbers of its rays and slots that are taken. */
interface Row {
  readonly inputs: Float32Array;
  readonly targets: Float32Array;
  rays: number;
  slots: number;
}

/** The rays that matter most, if not all fit. */
function keptRays({ share, scale }: Sample): number[] {
  return [...share.keys()]
    .sort((a, b) => share[b] * scale[b] - share[a] * scale[a])
    .slice(0, ROW_RAYS);
}

function put(row: Row, sample: Sample, toOutputs: readonly (readonly number[])[]): void {
  const { inputs, missing, scale, share, harmonics, trust, say, isRough } = sample;
  const part = partsOf((start) => row.targets.subarray(start));
  const kept = keptRays(sample);
  kept.forEach((ray, index) => {
    const at = row.rays + index;
    row.inputs.set(inputs.subarray(ray * WIDTH, (ray + 1) * WIDTH), at * WIDTH);
    const lacking = toOutputs.map((_, n) => missing[n * share.length + ray]);
    toOutputs.forEach((factors, k) => (part.missing[at * CHANNELS + k] = dot(factors, lacking)));
    part.scale[at] = scale[ray];
    part.share[at] = share[ray];
    part.rayWeight[at] = ((isRough ? ROUGH_WEIGHT : 1) * say * say * share[ray]) / scale[ray];
  });
  harmonics.forEach(({ degree, values, emphasis }, index) => {
    const slot = row.slots + index;
    kept.forEach((ray, k) => (part.harmonics[slot * ROW_RAYS + row.rays + k] = values[ray]));
    part.band[slot * BANDS + degree] = degree === 0 ? 1 : trust;
    part.slotWeight[slot] = isRough ? 0 : emphasis * say * say * BAND_WEIGHTS[degree];
  });
  row.rays += kept.length;
  row.slots += harmonics.length;
}

export function rowsOf(linear: LinearRates, samples: Iterable<Sample>): Rows {
  const toOutputs = inverse(outputRates({ plasma: GLUON_PLASMA, linear })).to2DArray();
  const rows: Row[] = [];
  let open: Row | undefined;
  for (const sample of samples) {
    const fits = ({ rays, slots }: Row): boolean =>
      rays + sample.share.length <= ROW_RAYS && slots + sample.harmonics.length <= SLOTS;
    if (open && fits(open)) {
      put(open, sample, toOutputs);
      continue;
    }
    const inputs = new Float32Array(ROW_RAYS * WIDTH);
    const row = { inputs, targets: new Float32Array(GROUPING.targets), rays: 0, slots: 0 };
    put(row, sample, toOutputs);
    rows.push(row);
    if (fits(row)) open = row;
  }
  return {
    inputs: joined(rows.map(({ inputs }) => inputs)),
    targets: joined(rows.map(({ targets }) => targets)),
  };
}
