// The gradient of the errors of whole evolutions. The SIMD core runs them forward, and the errors
// are then carried back through the graph of the rates. That way back takes longer steps, of first
// order, which slows the descent a little and does not move its goal.
import { dot } from '@ektlab/base';
import type { Plasma } from '@ektlab/grids';
import {
  loadEngine,
  type Blocks,
  type EngineName,
  type Network,
  type Program,
} from '@ektlab/networks';
import type { Tensor } from '@tensorflow/tfjs-core';
import { range, sum } from 'd3-array';
import { ENERGY, NUMBER } from '../../../../assembly/closure/layout.js';
import { POWERS, thermalShares } from '../cell/channels.js';
import { shapeOf } from '../cell/graph-inputs.js';
import { graphRates, tableShape, type GraphForm } from '../cell/graph.js';
import type { SolvedEvolution } from '../data/evolutions.js';
import { createEvolver, type CollisionStep } from '../homogeneous/evolution.js';
import { pullBackToWeights } from './loss.js';
import type { Coupling } from './samples.js';
import { errorSlopes, frameError } from './score.js';

/** A step back spans at most so many steps forward, so long in units of the fastest slow rate, and so much turnover. */
const SPAN = { steps: 4, time: 1.1, turnover: 0.25 };
/** Where a step leaves less than this share of a moment, the core's bounds have decided that, and not the rates. */
const BOUNDED = 0.5;
/** A few evolutions are far longer than the rest. Their ends, in hydrodynamics, are left out. */
const MOST_STEPS = 48;
/** How implicit the way back is in the number, whose rates are stiff. */
const IMPLICIT = 0.7;
/**
 * An unstable evolution would drown the others. So one ends where its error passes this many
 * tolerances, and its sensitivity to the state is bounded.
 */
const LOST = 25;
const LARGEST_SENSITIVITY = 1000;

/** A step at T = 1, and how the loss changes with the logarithms of the moments at the time that follows it. */
interface Step extends CollisionStep {
  readonly spanned: number;
  /** The share of the number, the energy or p² that it moves, whichever is largest. */
  readonly turnover: number;
  errors?: ReturnType<typeof errorSlopes>;
}

interface EvolutionGradient {
  /** The mean loss of a frame and its gradient, for `size` evolutions of axially symmetric plasmas. */
  of(
    network: Network,
    evolutions: readonly SolvedEvolution[],
  ): Promise<{ loss: number; gradient: Float32Array }>;
  close(): Promise<void>;
}

function adjointProgram(
  form: GraphForm,
  size: Record<'cells' | 'rays' | 'weights', number>,
): Program {
  const { plasma, spec } = form;
  const [channels] = tableShape(plasma);
  const [perChannel, direction, share] = [channels, 3, 1].map((rows) => [
    size.cells,
    rows,
    size.rays,
  ]);
  const table = [size.cells, ...tableShape(plasma)];
  return {
    inputs: {
      moments: perChannel,
      cotangent: perChannel,
      direction,
      share,
      table,
      duration: [size.cells, 1, 1],
      weights: [size.weights],
    },
    compute(tf, { moments: given, cotangent, duration, weights, ...cells }) {
      const perRow = (of: (moment: number) => number): Tensor =>
        tf.tensor(
          range(channels).map((at) => of(at % POWERS.length)),
          [1, channels, 1],
        );
      const diagonal = tf.tensor([
        range(channels).map((to) => range(channels).map((from) => Number(to === from))),
      ]);
      /** Near T = 1, but a change of the moments changes T too. */
      function change(blocks: Blocks, moments: Tensor): Tensor {
        const energy = tf.sum(tf.mul(shapeOf(tf, plasma, 'energy', moments), cells.share), 2, true);
        const units = tf.exp(
          tf.mul(
            tf.log(energy),
            perRow((n) => (POWERS[n] + 1) / 4),
          ),
        );
        const h = tf.mul(duration, tf.sqrt(tf.sqrt(energy)));
        const { rates, fine } = graphRates(tf, form, blocks, {
          ...cells,
          moments: tf.div(moments, units),
        } as never);
        const stiff = tf.mul(
          tf.mul(fine, h),
          perRow((n) => (n === NUMBER ? IMPLICIT : 0)),
        );
        const pulls = tf.div(stiff, tf.add(tf.sum(tf.mul(stiff, diagonal), 2, true), 1));
        return tf.mul(tf.sub(rates, tf.matMul(pulls, rates)), tf.mul(units, h));
      }
      const [forMoments, gradient] = pullBackToWeights(tf, { spec, weights }, change, {
        cotangent,
        others: [given],
      });
      return { forMoments, gradient };
    },
  };
}

/** In the unit of the temperature at its end. */
function atUnitTemperature(plasma: Plasma, { rays, duration, before, after }: CollisionStep): Step {
  const count = rays.share.length;
  const energy = thermalShares(plasma).reduce(
    (total, share, at) =>
      at % POWERS.length === ENERGY
        ? total + share * dot(rays.share, after.subarray(at * count))
        : total,
    0,
  );
  const temperature = energy ** 0.25;
  const [moved, held] = [0, 1].map(() => POWERS.map(() => 0));
  for (let channel = 0; channel * count < after.length; channel++) {
    const factor = temperature ** -(POWERS[channel % POWERS.length] + 1);
    for (let at = channel * count; at < (channel + 1) * count; at++) {
      before[at] *= factor;
      after[at] *= factor;
      moved[channel % POWERS.length] += rays.share[at % count] * Math.abs(after[at] - before[at]);
      held[channel % POWERS.length] += rays.share[at % count] * after[at];
    }
  }
  const turnover = Math.max(...moved.map((each, n) => each / held[n]));
  return { rays, duration: duration * temperature, before, after, spanned: 1, turnover };
}

/** As if `later` had come before the flight that lies between them. */
function joinedSteps(earlier: Step, later: Step): Step {
  // A ray that is being filled gains the same again, and one that is being emptied loses the same share.
  const after = earlier.after.map((value, at) =>
    later.after[at] >= later.before[at]
      ? value + later.after[at] - later.before[at]
      : (value * later.after[at]) / later.before[at],
  );
  return {
    ...earlier,
    after,
    duration: earlier.duration + later.duration,
    spanned: earlier.spanned + 1,
    turnover: earlier.turnover + later.turnover,
  };
}

/** `rays` is the most that any evolution has. */
export async function createEvolutionGradient(
  form: Omit<GraphForm, 'coverage'>,
  couplingAt: (lambda: number) => Coupling,
  {
    size,
    rays,
    weights,
    engine,
  }: Record<'size' | 'rays' | 'weights', number> & { engine?: EngineName },
): Promise<EvolutionGradient> {
  const { plasma, design } = form;
  const { compile } = await loadEngine(engine);
  const program = await compile(
    adjointProgram({ ...form, coverage: 'rings' }, { cells: size, rays, weights }),
  );
  const [channels, columns] = tableShape(plasma);

  function runForward(network: Network, { lambda, start, solver }: SolvedEvolution): Step[] {
    const { closure, rate } = couplingAt(lambda);
    const steps: Step[] = [];
    function onStep(taken: CollisionStep): void {
      const [last, step] = [steps.at(-1), atUnitTemperature(plasma, taken)];
      const fits =
        last &&
        !last.errors &&
        last.spanned < SPAN.steps &&
        last.turnover + step.turnover < SPAN.turnover &&
        (last.duration + step.duration) * rate < SPAN.time;
      if (fits) steps[steps.length - 1] = joinedSteps(last, step);
      else steps.push(step);
    }
    const advanceTo = createEvolver({ ...closure, lambda, design, network }, { onStep })(start);
    for (let at = 1, reached = 0; at < start.times.length; at++, reached = steps.length) {
      const frame = advanceTo(start.times[at]);
      const isLost = !(frameError(frame.moments, solver[at]) < LOST);
      if (isLost || steps.length > MOST_STEPS || steps.length === reached)
        return steps.slice(0, reached);
      steps[steps.length - 1].errors = errorSlopes(plasma, frame, solver[at]);
    }
    return steps;
  }

  const of: EvolutionGradient['of'] = async (network, evolutions) => {
    const courses = evolutions.map((evolution) => runForward(network, evolution));
    const frames = evolutions.reduce((count, { solver }) => count + solver.length - 1, 0);
    const gradient = new Float32Array(weights);
    const width = channels * rays;
    const given = {
      moments: new Float32Array(size * width).fill(1),
      cotangent: new Float32Array(size * width),
      direction: new Float32Array(size * 3 * rays),
      share: new Float32Array(size * rays).fill(1 / rays),
      table: new Float32Array(size * channels * columns),
      duration: new Float32Array(size),
      weights: network.weights,
    };
    evolutions.forEach(({ lambda }, at) =>
      given.table.set(couplingAt(lambda).table, at * channels * columns),
    );
    // As [evolution][channel][ray]. Being for logarithms, `adjoint` passes through a flight unchanged.
    const [adjoint, starts] = [new Float64Array(size * width), new Float64Array(size * width)];

    function enter({ rays: own, before, after, duration, errors }: Step, lane: number): void {
      const count = own.share.length;
      given.duration[lane] = duration;
      given.share.fill(0, lane * rays, (lane + 1) * rays).set(own.share, lane * rays);
      given.direction.set(own.z, (3 * lane + 2) * rays);
      for (let channel = 0, at = 0; channel < channels; channel++) {
        for (
          let ray = 0, place = lane * width + channel * rays;
          ray < count;
          ray++, at++, place++
        ) {
          given.moments[place] = (before[at] + after[at]) / 2;
          adjoint[place] += errors?.slopes[at] ?? 0;
          const isFree = after[at] > BOUNDED * before[at] + 1e-9;
          starts[place] = before[at];
          given.cotangent[place] = isFree ? adjoint[place] / after[at] : 0;
          if (isFree) adjoint[place] *= before[at] / after[at];
        }
      }
    }

    for (let back = 1; courses.some((steps) => steps.length >= back); back++) {
      given.cotangent.fill(0);
      courses.forEach(
        (steps, lane) => steps.length >= back && enter(steps[steps.length - back], lane),
      );
      const result = await program.run(given);
      for (let first = 0; first < adjoint.length; first += width) {
        let sensitivity = 0;
        for (let at = first; at < first + width; at++) {
          adjoint[at] += result.forMoments[at] * starts[at];
          sensitivity += Math.abs(adjoint[at]);
        }
        const kept = LARGEST_SENSITIVITY / sensitivity;
        for (let at = first; kept < 1 && at < first + width; at++) adjoint[at] *= kept;
      }
      for (let at = 0; at < weights; at++) gradient[at] += result.gradient[at] / frames;
    }
    const loss = sum(courses.flat(), ({ errors }) => errors?.squares) / (2 * frames);
    return { loss, gradient: gradient.every(Number.isFinite) ? gradient : gradient.fill(0) };
  };

  return { of, close: program.close };
}
