// Shares out one moment's samples among the processes, the sizes and the places.
import { createRandom } from '@ektlab/base';
import { drawScrambling, SobolSequence } from '@ektlab/kernels';
import { groups, range, sort } from 'd3-array';
import type { Band, Content } from './cells/cell.js';
import { Column, type CellKind } from './cells/column.js';
import { momentContent } from './cells/moment-cell.js';
import { nodeContent } from './cells/node-cell.js';
import { annihilation } from './processes/annihilation.js';
import { collinear } from './processes/collinear.js';
import { scattering } from './processes/scattering.js';
import { PolarDensity } from './sampling/polar-density.js';
import { surveyOf, type Sketch } from './sampling/survey.js';
import { DEFAULT_SAMPLES, type ProbeSettings } from './settings.js';
import type { Source } from './source.js';
import { Stream } from './stream.js';
import { PROBE_OF, PROCESS_NAMES, REPLICAS, WEIGHTS } from './tally.js';
import type { Account, ProcessName, Tally } from './tally.js';

/** Each process, and its part of the samples. */
const PROCESSES = {
  scattering: { create: scattering, effort: 1 },
  collinear: { create: collinear, effort: 0.25 },
  annihilation: { create: annihilation, effort: 0.75 },
};

const CAUTION = 0.15;

/** Bands have fixed edges, this factor apart, so that no yield depends on which others are asked for. */
const BAND_WIDTH = Math.SQRT2;

interface PlacedBand extends Band {
  readonly middle: number;
  /** The place of each of its sizes in the request. */
  readonly places: readonly number[];
}

function bandsOf(all: readonly number[]): PlacedBand[] {
  const rising = sort(range(all.length), (at) => all[at]);
  const rung = (at: number): number => Math.round(Math.log(all[at]) / Math.log(BAND_WIDTH));
  return groups(rising, rung).map(([power, places]) => {
    const sizes = Float64Array.from(places, (at) => all[at]);
    return { sizes, logs: sizes.map(Math.log), middle: BAND_WIDTH ** power, places };
  });
}

/** Each place's rate, up to a factor, with their sum and the mean of size over scale. */
function roughRates(
  name: ProcessName,
  { weight, occupancy, scale, mass2 }: Sketch,
  size: number,
): { rates: Float64Array; total: number; hardness: number } {
  const rates = new Float64Array(scale.length);
  let [total, hardness] = [0, 0];
  for (let place = 0; place < rates.length; place++) {
    if (!(occupancy[place] > 0)) continue;
    const x = size / scale[place];
    const partners = name === 'annihilation' ? occupancy[place] * scale[place] ** 2 : mass2[place];
    // The tail is a power, since a spectrum may be harder than its moments show.
    let tail = 1 + x / 32;
    for (let squarings = 0; squarings < 5; squarings++) tail *= tail;
    rates[place] = (weight[place] * occupancy[place] * partners) / tail;
    total += rates[place];
    hardness += rates[place] * x;
  }
  return { rates, total, hardness: hardness / total };
}

/** Shares out `count` samples. Some go by the root of the rate, so that none has a huge weight. */
function demandOf(rates: Float64Array, total: number, count: number): Float64Array {
  let roots = 0;
  for (const rate of rates) roots += Math.sqrt(rate / total);
  const demand = new Float64Array(rates.length);
  for (let place = 0; place < rates.length; place++) {
    const share = rates[place] / total;
    demand[place] = count * ((1 - CAUTION) * share + (CAUTION * Math.sqrt(share)) / roots);
  }
  return demand;
}

function contentOf(source: Source, { plasma, lambda }: ProbeSettings): Content {
  const { content } = source;
  return content.kind === 'moments'
    ? momentContent(source, content, plasma, lambda)
    : nodeContent(source, content, plasma, lambda);
}

/**
 * Adds the probes of one moment to a tally. The moment gets samples by its share of the yield so
 * far, so the relative error is about the same at every time, however many moments there are.
 */
export function addEmission(tally: Tally, settings: ProbeSettings, source: Source): void {
  const { plasma, lambda, seed, measure, samples = DEFAULT_SAMPLES } = settings;
  const { rays, volume, mostShare = 1 } = source;
  const random = createRandom(seed, 'probes', tally.moments++);
  const scramblings = range(REPLICAS).map(() => drawScrambling(random));
  const offset = random.uniform();
  const content = contentOf(source, settings);
  const sketches = surveyOf(source, content, plasma);
  const column = new Column(source, content, plasma, lambda);

  function open(kind: CellKind, name: ProcessName, band: PlacedBand): Stream | undefined {
    const [sketch, { expected }] = [sketches[kind], tally[kind][name]];
    const { rates, total, hardness } = roughRates(name, sketch, band.middle);
    if (!(total * volume > 0)) return undefined;
    for (const at of band.places) expected[at] += total * volume;
    const share = Math.min((total * volume) / expected[band.places[0]], mostShare);
    const { effort } = PROCESSES[name];
    const count = REPLICAS * Math.ceil((samples * effort * share) / REPLICAS);
    const particles = new PolarDensity(rays, sketch.rings, 0);
    const photons = new PolarDensity(rays, sketch.rings, measure === 'transverse' ? hardness : 0);
    return new Stream({
      process: PROCESSES[name].create(settings, band),
      band,
      middle: band.middle,
      sketch,
      guide: { hardness: 0.5, mass2: 0.5, particles, photons },
      lambda,
      demand: demandOf(rates, total, count),
      offset,
      sequences: scramblings.map((scrambling) => new SobolSequence(scrambling, 0)),
      turns: settings.harmonics && kind === 'actual' ? 4 : 1,
      column,
      kind,
    });
  }

  const opened: { stream: Stream; account: Account; band: PlacedBand }[] = [];
  for (const kind of ['actual', 'thermal'] as const) {
    for (const name of PROCESS_NAMES) {
      for (const band of bandsOf(settings[PROBE_OF[name]] ?? [])) {
        const stream = open(kind, name, band);
        if (stream) opened.push({ stream, account: tally[kind][name], band });
      }
    }
  }
  for (let place = 0; place < source.places; place++) {
    for (const { stream } of opened) stream.visit(place);
  }
  const perSize = REPLICAS * WEIGHTS;
  for (const { stream, account, band } of opened) {
    stream.sums.forEach((sum, at) => {
      account.sums[band.places[Math.floor(at / perSize)] * perSize + (at % perSize)] +=
        volume * sum;
    });
  }
}
