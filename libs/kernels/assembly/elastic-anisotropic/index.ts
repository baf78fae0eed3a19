// The inner loops of the elastic kernel on 3D and axial grids: see docs/solver-method.md.
import { cellFlowProduct, packCells, scatterCells, unpackCells } from './axial';
import { inverseWidth } from './axis';
import { packRows, rowFlowProduct, scatterRows, unpackRows } from './azimuthal';
import { scoreWeight } from './couplings';
import { azimuths, polarAxis, radialAxis, species } from './grid';
import { ENERGY, PLACE, POLAR, POLAR_CELL, RADIAL, RADIAL_CELL } from './legs';
import { PER_LEG } from './memory';

export { setCouplings } from './couplings';
export { setGrid, setInterpolation } from './grid';
export { orientLegs, placeSide, sizeLegs } from './legs';
export { setMatrixElement } from './matrix-element';
export { releaseAll, reserve } from './memory';

/** Takes the state from `values`, laid out as [species][p][cos θ][φ], and starts dn/dt from zero. */
export function loadState(values: usize): void {
  if (azimuths > 1) packRows(values);
  else packCells(values);
}

/** Adds the batch that has been set up to dn/dt. */
export function scatter(): void {
  if (azimuths > 1) scatterRows();
  else scatterCells();
}

/** Writes dn/dt to `values`. */
export function storeDeposits(values: usize): void {
  if (azimuths > 1) unpackRows(values);
  else unpackCells(values);
}

/** Where a leg of the last batch lay, from 0 to 1. */
export function legPlace(leg: i32): f32 {
  return load<f32>(PLACE + 4 * leg);
}

/** How many cells a leg spans along one axis. */
function span(cells: usize, fractions: usize, at: i32): f32 {
  const whole = load<i32>(cells + at, PER_LEG) - load<i32>(cells + at);
  return abs<f32>(f32(whole) + load<f32>(fractions + at, PER_LEG) - load<f32>(fractions + at));
}

/** What a unit deposit at a point adds to the integral of (p³ ∂f/∂t)² over directions. */
function sensitivity(at: i32, p: f32): f32 {
  const radial = p * inverseWidth(radialAxis, load<i32>(RADIAL_CELL + at));
  return radial * radial * inverseWidth(polarAxis, load<i32>(POLAR_CELL + at));
}

function flowProduct(own: i32, leg: i32, first: i32, second: i32): f64 {
  if (azimuths > 1) return rowFlowProduct(own, leg, first, second);
  return cellFlowProduct(own, leg, first, second);
}

/** What a leg of the last batch adds to the variance. Ends that share rows partly cancel. */
export function legScore(leg: i32, omega: f32): f64 {
  const at = 4 * leg;
  const energy = load<f32>(ENERGY + at);
  const radial = span(RADIAL_CELL, RADIAL, at);
  const polar = span(POLAR_CELL, POLAR, at);
  const apart = min<f32>(radial * radial + polar * polar, 1);
  const ends = sensitivity(at, energy - omega) + sensitivity(at + PER_LEG, energy + omega);
  let score: f64 = 0;
  for (let own = 0; own < species; own++) {
    const product = flowProduct(own, leg, 0, 1);
    let variance = f64(ends * apart) * product;
    if (species > 1) {
      // What a change of species leaves at one end, the other does not cancel.
      const squares = flowProduct(own, leg, 0, 0) + flowProduct(own, leg, 1, 1);
      variance += f64(ends) * (squares / 2 - product);
    }
    score += variance * scoreWeight(own);
  }
  return max<f64>(score, 0);
}
