// The elastic kernel written plainly, one scattering at a time in f64: the tests' reference.
import { createRandom } from '@ektlab/base';
import {
  degeneracyOf,
  mapState,
  occupancyAt,
  statisticsSign,
  xiOf,
  type Grid,
} from '@ektlab/grids';
import type { Physics } from '../../collision-kernel.js';
import { mediumOf } from '../../medium.js';
import { scatteringsOf } from '../../scatterings.js';
import { QUARK_XI2 } from '../../screening.js';
import { screenedTChannel } from '../../testing/screened-t-channel.js';

type Vector = [number, number, number];

function cellOf(nodes: Float64Array, x: number): [cell: number, fraction: number] {
  let cell = 0;
  while (cell < nodes.length - 2 && nodes[cell + 1] < x) cell++;
  return [cell, (x - nodes[cell]) / (nodes[cell + 1] - nodes[cell])];
}

const CORNERS = 8;

/** Writes the nodes of the eight wedges that hold a momentum, and its share in each. */
function findWedges(grid: Grid, [x, y, z]: Vector, nodes: Int32Array, shares: Float64Array): void {
  const [, polars, azimuths] = grid.shape;
  const p = Math.sqrt(x * x + y * y + z * z);
  const [i, radial] = cellOf(grid.p, p);
  const [j, polar] = cellOf(grid.cosTheta, z / p);
  const turn = (Math.atan2(y, x) / (2 * Math.PI) + 1) * azimuths;
  const k = Math.floor(turn);
  for (let corner = 0; corner < CORNERS; corner++) {
    const di = corner >> 2;
    const dj = (corner >> 1) & 1;
    const dk = corner & 1;
    nodes[corner] = ((i + di) * polars + j + dj) * azimuths + ((k + dk) % azimuths);
    shares[corner] =
      (di ? radial : 1 - radial) * (dj ? polar : 1 - polar) * (dk ? turn - k : 1 + k - turn);
  }
}

/** dn/dt at each node, from `scatterings` independent scatterings p, k → p + q, k − q. */
export function plainElastic(
  grid: Grid,
  physics: Physics,
  f: Float64Array,
  scatterings: number,
  seed: number,
): Float64Array {
  const { uniform } = createRandom('plain', seed);
  const { debyeMass2, quarkMass2 } = mediumOf(grid, f, physics.lambda);
  const [pmin, pmax] = [grid.p[0], grid.p[grid.p.length - 1]];
  const entropic = physics.interpolation === 'entropic';
  const values = entropic ? mapState(grid, f, xiOf) : f;
  const { species } = grid.plasma;
  const perSpecies = grid.size / species.length;
  const processes = scatteringsOf(grid.plasma);
  const measure = (2 * (2 * Math.PI) ** 3) / (4096 * Math.PI ** 8);
  const flows = new Float64Array(grid.size);
  const signs = species.map(statisticsSign);
  const nodes = [0, 1, 2, 3].map(() => new Int32Array(CORNERS));
  const shares = nodes.map(() => new Float64Array(CORNERS));

  for (let scattering = 0; scattering < scatterings; scattering++) {
    let weight =
      (measure * (physics.lambda / 3) ** 2) / (8 * degeneracyOf(grid.plasma)) / scatterings;
    const draw = (low: number, high: number, knee: number): number => {
      const range = Math.log((Math.max(high, low) + knee) / (low + knee));
      const shifted = (low + knee) * Math.exp(range * uniform());
      weight *= range * shifted;
      return shifted - knee;
    };
    const q = draw(0, 2 * pmax, 0.3 * Math.sqrt(debyeMass2));
    const omega = uniform(-q, q);
    const p = draw(Math.max((q - omega) / 2, pmin, pmin - omega), Math.min(pmax, pmax - omega), 1);
    const k = draw(Math.max((q + omega) / 2, pmin, pmin + omega), Math.min(pmax, pmax + omega), 1);
    weight *= 2 * q;
    if (weight === 0) continue;

    const t = omega ** 2 - q ** 2;
    const [alongP, alongK] = [(p * omega + t / 2) / q, (k * omega - t / 2) / q];
    const [acrossP, acrossK] = [Math.sqrt(p * p - alongP ** 2), Math.sqrt(k * k - alongK ** 2)];
    const [psi, phi, azimuth] = [0, 1, 2].map(() => uniform(0, 2 * Math.PI));
    const s = 2 * (p * k - alongP * alongK - acrossP * acrossK * Math.cos(phi));
    const screened = screenedTChannel({ q, omega, p, k, phi }, debyeMass2, physics.screening);
    const quark = (q * q) / (t * (q * q + QUARK_XI2 * quarkMass2));

    const cos = uniform(-1, 1);
    const sin = Math.sqrt(1 - cos * cos);
    const turned = (along: number, across: number, angle: number): Vector => {
      const [x, y] = [across * Math.cos(angle) * cos + along * sin, across * Math.sin(angle)];
      return [
        x * Math.cos(azimuth) - y * Math.sin(azimuth),
        x * Math.sin(azimuth) + y * Math.cos(azimuth),
        along * cos - across * Math.cos(angle) * sin,
      ];
    };
    const momenta = [
      turned(alongP, acrossP, psi),
      turned(alongK, acrossK, psi + phi),
      turned(alongP + q, acrossP, psi),
      turned(alongK - q, acrossK, psi + phi),
    ];
    const occupancies = momenta.map((momentum, leg) => {
      findWedges(grid, momentum, nodes[leg], shares[leg]);
      return species.map((each, own) => {
        let value = 0;
        for (let corner = 0; corner < CORNERS; corner++) {
          value += shares[leg][corner] * values[own * perSpecies + nodes[leg][corner]];
        }
        return entropic ? occupancyAt(each, value) : value;
      });
    });
    for (const { legs, gluonExchange, quarkExchange, contact } of processes) {
      const element =
        gluonExchange * screened +
        (quarkExchange[0] * s - quarkExchange[1] * (s + t)) * quark +
        (contact[0] - (contact[1] * t) / s + contact[2] * (t / s) ** 2);
      let loss = 1;
      let gain = 1;
      for (let leg = 0; leg < 4; leg++) {
        const full = occupancies[leg][legs[leg]];
        const free = 1 + signs[legs[leg]] * full;
        loss *= leg < 2 ? full : free;
        gain *= leg < 2 ? free : full;
      }
      for (let leg = 0; leg < 4; leg++) {
        const rate = weight * element * (leg < 2 ? gain - loss : loss - gain);
        for (let corner = 0; corner < CORNERS; corner++) {
          flows[legs[leg] * perSpecies + nodes[leg][corner]] += rate * shares[leg][corner];
        }
      }
    }
  }
  return flows;
}
