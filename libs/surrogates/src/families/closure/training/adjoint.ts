// The gradient of the errors of whole evolutions. The SIMD core runs them forward, and the errors
// are then carried back step by step, through the plain form of the rates. That way back is only of
// first order, which slows the descent a little and does not move its goal.
import { dot } from '@ektlab/base';
import { GLUON_PLASMA } from '@ektlab/grids';
import { blocksOf, forward, loadEngine, pullBack, shapesOf } from '@ektlab/networks';
import { weightsByBlock } from '@ektlab/networks';
import type { EngineName, Network, NetworkSpec, Program } from '@ektlab/networks';
import type { Tensor } from '@tensorflow/tfjs-core';
import { CHANNELS, ENERGY, FINE } from '../../../../assembly/closure/layout.js';
import type { Closure, LinearRates } from '../cell/closure.js';
import { closureRates } from '../cell/graph.js';
import type { SolvedEvolution } from '../data/evolutions.js';
import { createEvolver, type CollisionStep } from '../homogeneous/evolution.js';
import { errorSlopes, frameError } from './score.js';

/** Steps are this much longer than in use. */
const PACE = 2;
/** A few evolutions are far longer than the rest. Their ends, in hydrodynamics, are left out. */
const MOST_STEPS = 48;
/** How implicit the way back is in the number, whose rates are stiff. */
const IMPLICIT = 0.7;
/**
 * An unstable evolution would drown the others. So one ends where its error passes the first bound,
 * and the others hold its sensitivity to the state, and its share of the gradient's length.
 */
const LOST = 0.05;
const LARGEST_SENSITIVITY = 1000;
const LONGEST_GRADIENT = 300;

/** A step, and how the loss changes with the logarithms of the moments at the time that follows it. */
interface Step extends CollisionStep {
  slopes?: Float64Array;
}

interface EvolutionGradient {
  /** For `size` evolutions of axially symmetric plasmas. */
  of(network: Network, evolutions: readonly SolvedEvolution[]): Promise<Float32Array>;
  close(): Promise<void>;
}

function adjointProgram(linear: LinearRates, spec: NetworkSpec, cells: number[]): Program {
  const blocks = blocksOf(spec);
  const [channels, direction, share] = [CHANNELS, 3, 1].map((width) => [...cells, width]);
  return {
    inputs: { moments: channels, direction, share, cotangent: channels, ...shapesOf(blocks) },
    compute(tf, { direction, share, cotangent, ...given }) {
      /** Near T = 1, but a change of the moments changes T too. */
      function rates(moments: Tensor, ...weights: Tensor[]): Tensor {
        const named = Object.fromEntries(blocks.map(({ name }, at) => [name, weights[at]]));
        const energies = tf.slice(moments, [0, 0, ENERGY], [-1, -1, 1]);
        const energy = tf.sum(tf.mul(energies, share), 1, true);
        const temperature = tf.sqrt(tf.sqrt(energy));
        const powers = [tf.div(energy, temperature), energy, tf.mul(energy, temperature)];
        const units = tf.concat(powers, 2);
        const network = (rows: Tensor): Tensor => forward(tf, spec, named, rows).output;
        const cell = { moments: tf.div(moments, units), direction, share };
        const atRest = closureRates(tf, { linear, network, simplified: true }, cell);
        return tf.mul(atRest, tf.mul(units, temperature));
      }
      const names = ['moments', ...blocks.map(({ name }) => name)];
      const inputs = names.map((name) => given[name]);
      const gradients = pullBack(tf, rates, inputs, cotangent);
      return Object.fromEntries(names.map((name, at) => [`d_${name}`, gradients[at]]));
    },
  };
}

function runForward(closure: Closure, evolutions: readonly SolvedEvolution[]): Step[][] {
  let steps: Step[] = [];
  const begin = createEvolver(closure, { pace: PACE, onStep: (step) => steps.push(step) });
  return evolutions.map(({ start, solver }) => {
    steps = [];
    const advanceTo = begin(start);
    for (let at = 1, reached = 0; at < start.times.length; at++, reached = steps.length) {
      const frame = advanceTo(start.times[at]);
      const isLost = frameError(frame.moments, solver[at]) > LOST;
      if (isLost || steps.length > MOST_STEPS || steps.length === reached)
        return steps.slice(0, reached);
      steps[steps.length - 1].slopes = errorSlopes(frame, solver[at]);
    }
    return steps;
  });
}

/** `rays` is the most that any evolution has. */
export async function createEvolutionGradient(
  linear: LinearRates,
  spec: NetworkSpec,
  { size, rays, engine }: { size: number; rays: number; engine?: EngineName },
): Promise<EvolutionGradient> {
  const { compile } = await loadEngine(engine);
  const program = await compile(adjointProgram(linear, spec, [size, rays]));
  const blocks = blocksOf(spec);
  const stiff = linear[FINE];

  const of: EvolutionGradient['of'] = async (network, evolutions) => {
    const courses = runForward({ plasma: GLUON_PLASMA, lambda: 10, linear, network }, evolutions);
    const gradient = new Float32Array(network.weights.length);
    const weights = weightsByBlock(network);
    const length = size * rays * CHANNELS;
    const [moments, direction, cotangent] = [1, 0, 0].map((value) =>
      new Float32Array(length).fill(value),
    );
    const share = new Float32Array(size * rays).fill(1 / rays);
    // As [evolution][ray][moment]. Being for logarithms, `adjoint` passes through a flight unchanged.
    const [adjoint, starts] = [new Float64Array(length), new Float64Array(length)];

    function enter({ rays: own, before, after, duration, slopes }: Step, first: number): void {
      const count = own.share.length;
      const energy = dot(own.share, after.subarray(count));
      const temperature = energy ** 0.25;
      const h = duration * temperature;
      const units = [energy / temperature, energy, energy * temperature];
      share.fill(0, first, first + rays).set(own.share, first);
      for (let ray = 0; ray < count; ray++) {
        const place = (first + ray) * CHANNELS;
        direction[place + 2] = own.z[ray];
        for (let n = 0, at = ray; n < CHANNELS; n++, at += count) {
          moments[place + n] = (before[at] + after[at]) / 2 / units[n];
          starts[place + n] = before[at] / units[n];
          adjoint[place + n] =
            ((adjoint[place + n] + (slopes?.[at] ?? 0)) * units[n]) / (after[at] + 1e-30);
        }
        const pull = (IMPLICIT * h * adjoint[place]) / (1 + IMPLICIT * h * stiff[0]);
        for (let n = 0; n < CHANNELS; n++)
          cotangent[place + n] = h * (adjoint[place + n] - pull * stiff[n]);
      }
    }

    for (let back = 1; courses.some((steps) => steps.length >= back); back++) {
      cotangent.fill(0);
      courses.forEach(
        (steps, at) => steps.length >= back && enter(steps[steps.length - back], at * rays),
      );
      const result = await program.run({ moments, direction, share, cotangent, ...weights });
      for (let first = 0; first < length; first += rays * CHANNELS) {
        const own = adjoint.subarray(first, first + rays * CHANNELS);
        let sum = 0;
        for (let at = 0; at < own.length; at++) {
          own[at] = (own[at] + result.d_moments[first + at]) * starts[first + at];
          sum += Math.abs(own[at]);
        }
        if (sum > LARGEST_SENSITIVITY)
          own.forEach((value, at) => (own[at] = (value * LARGEST_SENSITIVITY) / sum));
      }
      for (const { name, start } of blocks)
        result[`d_${name}`].forEach((value, at) => (gradient[start + at] += value));
    }
    const scale = Math.min(1, (LONGEST_GRADIENT * size) / Math.hypot(...gradient));
    return gradient.map((slope) => (scale > 0 ? scale * slope : 0));
  };

  return { of, close: program.close };
}
