// A cell that has three moments on each ray. What is interpolated between rays is ln(M₂⁴/M₃³), M₂/M₃
// and the sharpness. Flow and free streaming change the second alone, and flow does so linearly.
import { statisticsSign, type Plasma } from '@ektlab/grids';
import type { Flow, Rays } from '@ektlab/transport';
import type { MomentContent, Source } from '../source.js';
import { AT_REST, mediumFrom, NO_MEDIUM, type Band, type Cell, type Content } from './cell.js';
import { Neighbourhood, type Direction } from './directions.js';
import { GAMMA, LOG_HEIGHT, LOG_SOFTEST, MEAN, SOFT, SQUARE } from './moment-shapes.js';
import { shapesOf, sharpnessOf, type Shapes } from './moment-shapes.js';

/** An empty ray lies this far below the highest, in ln f. */
const EMPTY_DEPTH = 20;

/**
 * Streaming can clip a ray's M₃ and leave its M₂, which would be an endless f of soft particles. So
 * M₂⁴/M₃³ may be at most this many times that of the whole cell, or else about twice the thermal gluons'.
 */
const MOST_HEIGHT = { overCell: 10, always: 0.25 };

interface Setting {
  readonly plasma: Plasma;
  readonly lambda: number;
  readonly rays: Rays;
  readonly near: Neighbourhood;
  /** The inverse of `perMoment`. */
  readonly units: readonly number[];
}

class MomentCell implements Cell {
  flow = AT_REST;
  medium = NO_MEDIUM;
  /** As [species][the three][ray]. */
  private readonly parameters: Float64Array;
  private readonly shapes: readonly Shapes[];
  /** ln A, γ, 1/Λ and the ± of the ray in hand. */
  private logHeight = 0;
  private gamma = 0;
  private slope = 1;
  private sign = 1;

  constructor(private readonly setting: Setting) {
    this.parameters = new Float64Array(setting.units.length * setting.rays.count);
    this.shapes = setting.plasma.species.map(shapesOf);
  }

  private mostHeight(values: ArrayLike<number>, species: number): number {
    const { rays, units } = this.setting;
    const { count, share } = rays;
    let number = 0;
    let room = 0;
    for (let ray = 0, at = 3 * species * count; ray < count; ray++, at++) {
      if (!(values[at] > 0 && values[at + count] > 0)) continue;
      const root = Math.sqrt(values[at + count] * units[3 * species + 1]);
      number += share[ray] * values[at] * units[3 * species];
      room += share[ray] * root * Math.sqrt(root);
    }
    return Math.max(MOST_HEIGHT.overCell * (number / room) ** 4, MOST_HEIGHT.always);
  }

  /** Sets one species' parameters, and gives its `MediumIntegrals`. */
  private fit(values: ArrayLike<number>, species: number): [number, number] {
    const { plasma, rays, units } = this.setting;
    const { count, share, x, y, z } = rays;
    const { ut, ux, uy, uz } = this.flow;
    const { parameters } = this;
    const shapes = this.shapes[species];
    const sign = statisticsSign(plasma.species[species]);
    const first = 3 * species * count;
    const mostHeight = this.mostHeight(values, species);
    let soft = 0;
    let scattering = 0;
    let highest = -Infinity;
    let model = -1;
    let hasGaps = false;
    for (let ray = 0, at = first; ray < count; ray++, at++) {
      let m2 = values[at] * units[3 * species];
      const m3 = values[at + count] * units[3 * species + 1];
      if (!(m2 > 0 && m3 > 0)) {
        parameters[at] = -Infinity;
        hasGaps = true;
        continue;
      }
      const m4 = values[at + 2 * count] * units[3 * species + 2];
      let softness = m2 / m3;
      let height = m2 * softness * softness * softness;
      if (height > mostHeight) {
        height = mostHeight;
        softness = Math.sqrt(Math.sqrt(height / m3));
        m2 = softness * m3;
      }
      const sharpness = shapes.held(sharpnessOf(m2, m3, m4));
      parameters[at] = Math.log(height);
      parameters[at + count] = softness;
      parameters[at + 2 * count] = sharpness;
      if (parameters[at] > highest) {
        highest = parameters[at];
        model = at;
      }
      const doppler = ut - ux * x[ray] - uy * y[ray] - uz * z[ray];
      const enhancement = Math.max(1 + sign * height * shapes.at(sharpness, SQUARE), 0);
      soft += share[ray] * m2 * softness * shapes.at(sharpness, SOFT);
      scattering += share[ray] * doppler * m2 * enhancement;
    }
    for (let at = first; hasGaps && at < first + count; at++) {
      if (parameters[at] > -Infinity) continue;
      // Without any particles, exp gives 0.
      parameters[at] = model < 0 ? -1e4 : highest - EMPTY_DEPTH;
      parameters[at + count] = model < 0 ? 1 : parameters[model + count];
      parameters[at + 2 * count] = model < 0 ? shapes.least : parameters[model + 2 * count];
    }
    return [soft, scattering];
  }

  load(values: ArrayLike<number>, flow: Flow): void {
    const { plasma, lambda } = this.setting;
    this.flow = flow;
    const integrals = plasma.species.map((_, species) => this.fit(values, species));
    this.medium = mediumFrom(plasma, integrals, lambda);
  }

  aim(species: number, direction: Direction, turns: number): void {
    const { near, rays, plasma } = this.setting;
    const { parameters } = this;
    const shapes = this.shapes[species];
    const first = 3 * species * rays.count;
    near.aim(direction, turns);
    const sharpness = shapes.held(near.ofRays(parameters, first + 2 * rays.count));
    this.logHeight = near.ofRays(parameters, first) + shapes.at(sharpness, LOG_HEIGHT);
    this.slope = near.ofRays(parameters, first + rays.count) * shapes.at(sharpness, MEAN);
    this.gamma = shapes.at(sharpness, GAMMA);
    this.sign = statisticsSign(plasma.species[species]);
  }

  read(ratio: number, { sizes, logs }: Band, to: Float64Array): void {
    const { logHeight, gamma, sign } = this;
    const slope = this.slope * ratio;
    const logSlope = Math.log(slope);
    for (let at = 0; at < sizes.length; at++) {
      const power = gamma * Math.max(logSlope + logs[at], LOG_SOFTEST);
      const x = slope * sizes[at];
      const f = Math.exp(logHeight + power - x) / (1 - sign * Math.exp(-x));
      to[at] = sign < 0 && f > 1 ? 1 : f;
    }
  }
}

export function momentContent(
  { rays, isAxial }: Source,
  { perMoment }: MomentContent,
  plasma: Plasma,
  lambda: number,
): Content {
  const units = perMoment.map((each) => 1 / each);
  const setting = { plasma, lambda, rays, units, near: new Neighbourhood(rays, isAxial) };
  return { moments: (values) => values, units, createCell: () => new MomentCell(setting) };
}
