import type { Tensor } from '@tensorflow/tfjs-core';
import type { Tf } from '../engines/engine.js';

interface Activated {
  readonly value: Tensor;
  /** The derivative of `value`, from the terms that the two share. Only training asks for it. */
  slope(): Tensor;
}

function relu(tf: Tf, z: Tensor): Activated {
  const value = tf.relu(z);
  return { value, slope: () => tf.step(value) };
}

function silu(tf: Tf, z: Tensor): Activated {
  const gate = tf.sigmoid(z);
  const value = tf.mul(z, gate);
  return { value, slope: () => tf.add(gate, tf.mul(value, tf.sub(1, gate))) };
}

function tanh(tf: Tf, z: Tensor): Activated {
  const value = tf.tanh(z);
  return { value, slope: () => tf.sub(1, tf.square(value)) };
}

/** The exact form, z Φ(z), with Φ the normal distribution function. */
function gelu(tf: Tf, z: Tensor): Activated {
  const gate = tf.mul(tf.add(tf.erf(tf.mul(z, Math.SQRT1_2)), 1), 0.5);
  const density = (): Tensor => tf.mul(tf.exp(tf.mul(tf.square(z), -0.5)), (2 * Math.PI) ** -0.5);
  return { value: tf.mul(z, gate), slope: () => tf.add(gate, tf.mul(z, density())) };
}

function elu(tf: Tf, z: Tensor): Activated {
  const value = tf.elu(z);
  return { value, slope: () => tf.add(tf.minimum(value, 0), 1) };
}

/** 0, z² from 0 to 1, and then 2z − 1. Its slope is continuous, and it needs no exponential. */
function ramp(tf: Tf, z: Tensor): Activated {
  const held = tf.clipByValue(z, 0, 1);
  return { value: tf.mul(held, tf.sub(tf.add(z, z), held)), slope: () => tf.add(held, held) };
}

export const ACTIVATE = { relu, silu, tanh, gelu, elu, ramp };

export type Activation = keyof typeof ACTIVATE;
export const ACTIVATIONS = Object.keys(ACTIVATE) as Activation[];
