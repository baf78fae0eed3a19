// What the networks can be told. The SIMD core and its host both import this file. A design lists
// these names, and src/families/closure/cell/graph.ts has each formula in plain form.

/** Those from `number` on belong to one species. The others describe the whole plasma. */
export enum CellInput {
  distance,
  hardness,
  width,
  narrowness,
  size2,
  size3,
  size4,
  coupling,
  trust,
  power1,
  power3,
  hardness2,
  width2,
  flatness,
  elongation,
  pressure,
  softPressure,
  hardPressure,
  number,
  energy,
  p2,
  mass,
  crowding,
  hardNumber,
  hardCrowding,
  quadrupole,
}

/** Those from `size` on belong to one species. */
export enum RayInput {
  place,
  energy2,
  hardness2,
  width2,
  hardness1,
  energy3,
  energy4,
  rank,
  slant,
  fullness,
  height,
  size,
  hardness,
  width,
  occupancy,
  portion,
}
