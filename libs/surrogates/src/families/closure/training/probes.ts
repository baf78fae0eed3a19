// No ray sees its neighbours, so nothing smooths a ray that has strayed from them, and the data holds
// no such rays. So each cell gets probes: rays with no share of the sphere, far from the ones that
// they are copied from. The loss asks only that they return, and not how.
import type { Random } from '@ektlab/base';
import { bisect, cumsum, range, sum } from 'd3-array';
import { FAINT } from '../../../../assembly/closure/constants.js';
import { ENERGY, NUMBER, P2 } from '../../../../assembly/closure/layout.js';
import { POWERS } from '../cell/channels.js';

export const PROBES = 8;
/** The widest scatter in the logarithms of a probe's energy, hardness and width, and how far a dense ray may grow. */
const SCATTER = { energy: 0.8, hardness: 0.8, width: 0.35, spike: 3 };
/** The slowest return of a probe's energy, and of its number and p² over that, in units of the cell's rate of shear. */
const RETURN = { energy: 2.5, number: 2, p2: 0.15 };
/** The quarks' G over the gluons', below which their shape hardly counts. */
const FEW_QUARKS = 0.3;
/** M₂M₄/M₃² over its thermal value is at least this, for any f. */
const LEAST_WIDTH = 0.75;

/** Each row has a value for each source, and then for each probe. */
export interface Probes {
  /** The ray that it is copied from. */
  readonly rays: number[];
  /** These have a row for each channel. */
  readonly moments: number[][];
  /** The factors on the rates of a source and its probe. Their sum is below −1 if the probe returns fast enough. */
  readonly energyTest: number[][];
  readonly shapeTest: number[][];
}

function strayed(
  source: readonly number[],
  reach: number,
  isDense: boolean,
  random: Random,
): number[] {
  const size = reach * random.uniform(0.2, 1);
  const common = isDense ? SCATTER.spike * Math.sqrt(reach) * random.uniform() : 0;
  return range(0, source.length, POWERS.length).flatMap((first) => {
    const [energy, hardness, width] = [SCATTER.energy, SCATTER.hardness, SCATTER.width].map(
      (most) => most * size * random.normal(),
    );
    const [number, middle, p2] = [width - hardness, 0, width + hardness].map(
      (change, n) => source[first + n] * Math.exp(common + energy + change),
    );
    return [number, middle, Math.max(p2, (LEAST_WIDTH * middle ** 2) / number || 0)];
  });
}

type Pair = [source: number[], probe: number[]];

function energyTest([source, probe]: Pair, rate: number): Pair {
  const gaps = probe.map((value, at) => (at % POWERS.length === ENERGY ? value - source[at] : 0));
  const norm = RETURN.energy * rate * (sum(gaps, (gap) => gap ** 2) + FAINT ** 2);
  return [gaps.map((gap) => -gap / norm), gaps.map((gap) => gap / norm)];
}

function shapeTest(pair: Pair, rate: number): Pair {
  // A few quarks have the shape of those that the gluons are making, whatever they had before.
  const floor = (moments: number[], at: number): number =>
    FAINT + (at < POWERS.length ? 0 : FEW_QUARKS * moments[ENERGY]);
  const [source, probe] = pair.map((moments) =>
    moments.map((value, at) => value + floor(moments, at)),
  );
  const tests: Pair = [source.map(() => 0), probe.map(() => 0)];
  let norm = 1e-3;
  for (let first = 0; first < source.length; first += POWERS.length) {
    const energy = first + ENERGY;
    for (const [at, least] of [
      [first + NUMBER, RETURN.number],
      [first + P2, RETURN.p2],
    ]) {
      const gap = Math.log((probe[at] * source[energy]) / (probe[energy] * source[at]));
      norm += least * gap ** 2;
      [source, probe].forEach((own, isProbe) => {
        const signed = isProbe ? gap : -gap;
        tests[isProbe][at] += signed / own[at];
        tests[isProbe][energy] -= signed / own[energy];
      });
    }
  }
  return tests.map((test) => test.map((factor) => factor / (norm * rate))) as Pair;
}

/** `energies` are those of the rays, by which half of the probes are drawn. `rate` is the cell's rate of shear, and `reach` the share of the widest scatter that is taken. */
export function probesOf(
  moments: readonly Float32Array[],
  energies: Float32Array,
  { rate, reach }: Record<'rate' | 'reach', number>,
  random: Random,
): Probes {
  const reached = cumsum(energies);
  const rays = range(PROBES).map((at) =>
    at % 2
      ? bisect(reached, random.uniform(0, reached[energies.length - 1]))
      : random.integer(0, energies.length - 1),
  );
  const pairs = rays.map((ray, at): Pair => {
    const source = moments.map((row) => row[ray]);
    return [source, strayed(source, reach, at % 2 > 0, random)];
  });
  const asRows = (given: Pair[]): number[][] =>
    moments.map((_, channel) => [0, 1].flatMap((side) => given.map((pair) => pair[side][channel])));
  return {
    rays: [...rays, ...rays],
    moments: asRows(pairs),
    energyTest: asRows(pairs.map((pair) => energyTest(pair, rate))),
    shapeTest: asRows(pairs.map((pair) => shapeTest(pair, rate))),
  };
}
