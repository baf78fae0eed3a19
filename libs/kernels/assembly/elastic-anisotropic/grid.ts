// The grid and the state on it.
import { createAxis } from './axis';
import { reserve } from './memory';

/** Gluons, or gluons and quarks. */
export let species: i32 = 0;
export let momenta: i32 = 0;
export let polars: i32 = 0;
export let azimuths: i32 = 0;
export let pmin: f32 = 0;
export let pmax: f32 = 0;
export let radialAxis: usize = 0;
export let polarAxis: usize = 0;

/** Takes the nodes in p, followed by those in cos θ. */
export function setGrid(
  nodes: usize,
  speciesCount: i32,
  momentumCount: i32,
  polarCount: i32,
  phiCount: i32,
): void {
  species = speciesCount;
  momenta = momentumCount;
  polars = polarCount;
  azimuths = phiCount;
  pmin = load<f32>(nodes);
  pmax = load<f32>(nodes + 4 * (momenta - 1));
  radialAxis = createAxis(nodes, momenta);
  polarAxis = createAxis(nodes + 4 * momenta, polars);
}

export let entropic: bool = true;

/** β log₂e. The entropic table holds (βp − ξ) log₂e, and the linear one holds f. */
export let coldness: f32 = 0;

/** The least 1/(1 + f) in the state, which rounding must not undercut. */
export const LEAST_VACANCY = memory.data(4, 4);

export function setInterpolation(isEntropic: bool, beta: f32, mostOccupancy: f32): void {
  entropic = isEntropic;
  coldness = beta * f32(Math.LOG2E);
  store<f32>(LEAST_VACANCY, f32(1) / (mostOccupancy + 1));
}

/** The state, and dn/dt, as the layout for this kind of grid packs them. */
export let table: usize = 0;
export let deposits: usize = 0;

export function reserveTables(bytes: usize): void {
  table = reserve(bytes);
  deposits = reserve(bytes);
}
