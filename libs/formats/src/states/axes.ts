import { InputError } from '@ektlab/base';
import { bisectRight } from 'd3-array';
import type { Points } from './points.js';

export const TURN = 2 * Math.PI;
const MOST_ANGLES = 1024;

/** The distinct values of a coordinate, rising, and which of them each point has. */
export interface Axis {
  readonly nodes: number[];
  readonly indexOf: (value: number) => number;
}

/** Values that differ by no more than `tolerance` gives for them are one node. */
export function distinct(values: Float64Array, tolerance: (value: number) => number): Axis {
  const nodes: number[] = [];
  for (const value of values.toSorted()) {
    if (nodes.length === 0 || value - nodes[nodes.length - 1] > tolerance(value)) nodes.push(value);
  }
  return { nodes, indexOf: (value) => bisectRight(nodes, value) - 1 };
}

function distinctAngles(points: Points, name: string, values: Float64Array): Axis {
  const axis = distinct(values, () => 1e-6);
  if (axis.nodes.length > MOST_ANGLES) {
    throw new InputError(
      `${points.path} has ${axis.nodes.length} different values of ${name}. Use at most ` +
        `${MOST_ANGLES}, the same at every p: scattered directions cannot be read.`,
    );
  }
  return axis;
}

/** Whether `nodes` are `exact` as printed with two decimals or more. */
function isRounded(nodes: readonly number[], exact: readonly number[]): boolean {
  const tolerance = Math.min(0.0051, (exact[1] - exact[0]) / 4);
  return nodes.every((node, i) => Math.abs(node - exact[i]) <= tolerance);
}

export function polarAxis(points: Points): Axis {
  const { nodes, indexOf } = distinctAngles(points, 'cos_theta', points.cosTheta);
  const last = nodes.length - 1;
  if (last === 0) return { nodes: [0], indexOf };
  const uniform = nodes.map((_, j) => (2 * j - last) / last);
  if (isRounded(nodes, uniform)) return { nodes: uniform, indexOf };
  return { nodes: nodes.map((c) => (Math.abs(c) > 1 - 1e-6 ? Math.sign(c) : c)), indexOf };
}

export function uniformAzimuths(count: number): number[] {
  return Array.from({ length: count }, (_, k) => (TURN * k) / count);
}

/** Azimuths are brought to one turn from 0, so that 2π is 0 again and −π is π. */
export function azimuthAxis(points: Points): Axis {
  const printed = distinctAngles(points, 'phi', points.phi);
  if (printed.nodes.length === 1) return { nodes: [0], indexOf: () => 0 };
  const steps = printed.nodes.slice(1).map((phi, k) => phi - printed.nodes[k]);
  const tolerance = Math.min(0.011, Math.min(...steps) / 4);
  const wrapped = printed.nodes.map((phi) => phi - TURN * Math.floor((phi + tolerance) / TURN));
  const { nodes, indexOf } = distinct(new Float64Array(wrapped), () => tolerance);
  const indices = wrapped.map(indexOf);
  const uniform = uniformAzimuths(nodes.length);
  return {
    nodes: nodes.length === 1 || isRounded(nodes, uniform) ? uniform : nodes,
    indexOf: (phi) => indices[printed.indexOf(phi)],
  };
}
