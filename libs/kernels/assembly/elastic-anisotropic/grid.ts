// The grid and the state on it.
import { createAxis } from './axis';
import { reserve } from './memory';

export let momenta: i32 = 0;
export let polars: i32 = 0;
export let azimuths: i32 = 0;
export let pmin: f32 = 0;
export let pmax: f32 = 0;
export let radialAxis: usize = 0;
export let polarAxis: usize = 0;

/** Takes the nodes in p, followed by those in cos θ. */
export function setGrid(nodes: usize, momentumCount: i32, polarCount: i32, phiCount: i32): void {
  momenta = momentumCount;
  polars = polarCount;
  azimuths = phiCount;
  pmin = load<f32>(nodes);
  pmax = load<f32>(nodes + 4 * (momenta - 1));
  radialAxis = createAxis(nodes, momenta);
  polarAxis = createAxis(nodes + 4 * momenta, polars);
}

/** The state, and dn/dt, as the layout for this kind of grid packs them. */
export let table: usize = 0;
export let deposits: usize = 0;

export function reserveTables(bytes: usize): void {
  table = reserve(bytes);
  deposits = reserve(bytes);
}
