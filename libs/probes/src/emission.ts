// Shares out one moment's samples among the processes, the sizes and the places.
import { createRandom } from '@ektlab/base';
import { drawScrambling, SobolSequence } from '@ektlab/kernels';
import { range } from 'd3-array';
import type { Content } from './cells/cell.js';
import { Column, type CellKind } from './cells/column.js';
import { ringsOf } from './cells/directions.js';
import { momentContent } from './cells/moment-cell.js';
import { nodeContent } from './cells/node-cell.js';
import { annihilation } from './processes/annihilation.js';
import { collinear } from './processes/collinear.js';
import { scattering } from './processes/scattering.js';
import { bandsOf } from './sampling/bands.js';
import { demandOf } from './sampling/demand.js';
import { PolarDensity } from './sampling/polar-density.js';
import { surveyOf } from './sampling/survey.js';
import { DEFAULT_SAMPLES, type ProbeSettings } from './settings.js';
import type { Source } from './source.js';
import { Stream } from './stream.js';
import { REPLICAS, type Tally } from './tally.js';

/**
 * Each probe's processes, with their parts of the samples. Dileptons are cheap, so a sample that is
 * not turned is made up for by `unturned` times as many.
 */
const PROCESSES = {
  photons: [
    { name: 'scattering', create: scattering, effort: 0.5, unturned: 1 },
    { name: 'collinear', create: collinear, effort: 0.25, unturned: 1 },
  ],
  dileptons: [{ name: 'annihilation', create: annihilation, effort: 0.75, unturned: 3 }],
} as const;

/** A moment gets at least this share of the samples, in case the survey has underrated it. */
const LEAST_SHARE = 1 / 32;

const knownScramblings = new WeakMap<ProbeSettings, Int32Array[]>();

/** A replica's points go on from one moment to the next, so that each fills the gaps that the last have left. */
function scramblingsOf(settings: ProbeSettings): Int32Array[] {
  const scramblings =
    knownScramblings.get(settings) ??
    range(REPLICAS).map((replica) =>
      drawScrambling(createRandom(settings.seed, 'points', replica)),
    );
  knownScramblings.set(settings, scramblings);
  return scramblings;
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
  const { plasma, lambda, seed, measure, harmonics, samples = DEFAULT_SAMPLES } = settings;
  const { volume, mostShare = 1 } = source;
  const offset = createRandom(seed, 'probes', tally.moments++).uniform();
  const content = contentOf(source, settings);
  const survey = surveyOf(source, content, plasma);
  const column = new Column(source, content, plasma, lambda);
  const rings = ringsOf(source.rays);
  /** For each of the survey's places, the stream of each sample that falls on it. */
  const visitors: Stream[][] = survey.places.map(() => []);

  function open(kind: CellKind, probe: keyof typeof PROCESSES): void {
    const sketch = survey[kind];
    const particles = new PolarDensity(rings, sketch.rings, 0);
    const turns = harmonics && kind === 'actual' ? 4 : 1;
    for (const band of bandsOf(settings[probe] ?? [])) {
      const { total, hardness, shares } = demandOf(probe, sketch, band.middle);
      if (!(total * volume > 0)) continue;
      const isAcross = probe === 'photons' && measure === 'transverse';
      const photons = isAcross ? new PolarDensity(rings, sketch.rings, hardness) : particles;
      for (const { name, create, effort, unturned } of PROCESSES[probe]) {
        const { sums, expected, drawn } = tally[kind][name];
        const [first, before] = [drawn, expected].map((each) => each[band.indices[0]]);
        const share = Math.min((total * volume) / (before + total * volume), mostShare);
        const wanted = samples * effort * (kind === 'actual' && turns === 1 ? unturned : 1);
        const points = Math.ceil((wanted * Math.max(share, LEAST_SHARE)) / REPLICAS);
        for (const at of band.indices) {
          expected[at] += total * volume;
          drawn[at] += points;
        }
        const stream = new Stream({
          process: create(settings, band),
          band,
          sketch,
          shares,
          guide: { hardness: 0.5, mass2: 0.5, particles, photons },
          lambda,
          sequences: scramblingsOf(settings).map((own) => new SobolSequence(own, first)),
          turns,
          column,
          kind,
          sums,
          factor: volume / (points * turns),
        });
        // The samples lie evenly along the sum of the shares.
        for (let at = 0, owed = offset; at < shares.length; at++) {
          for (owed += points * REPLICAS * shares[at]; owed >= 1; owed--) visitors[at].push(stream);
        }
      }
    }
  }

  for (const kind of ['actual', 'thermal'] as const) {
    open(kind, 'photons');
    open(kind, 'dileptons');
  }
  // Place by place, so that each cell is loaded once.
  survey.places.forEach((place, at) => {
    for (const stream of visitors[at]) stream.sample(place, at);
  });
}
