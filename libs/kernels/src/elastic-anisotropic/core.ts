import { instantiate } from '@ektlab/base';

/** The exports of assembly/elastic-anisotropic, which documents them. */
export interface Core {
  readonly memory: WebAssembly.Memory;
  releaseAll(): void;
  reserve(bytes: number): number;
  setGrid(nodes: number, species: number, momenta: number, polars: number, azimuths: number): void;
  setCouplings(couplings: number): void;
  setInterpolation(entropic: boolean, beta: number, mostOccupancy: number): void;
  loadState(values: number): void;
  placeSide(
    side: number,
    spline: number,
    blend: number,
    shift: number,
    cos: number,
    sin: number,
  ): void;
  sizeLegs(q: number, x: number, lowest: number, scale: number, logRange: number): void;
  orientLegs(q: number, x: number, cosTheta: number, offset: number): void;
  setMatrixElement(
    q: number,
    weight: number,
    electric: number,
    mixed: number,
    magnetic: number,
    quark: number,
    partner: number,
  ): void;
  scatter(): void;
  legPlace(leg: number): number;
  legScore(leg: number, omega: number): number;
  storeDeposits(values: number): void;
}

let core: Core | undefined;

/** This thread's instance. It keeps nothing from one task to the next, so all kernels share it. */
export function loadCore(): Core {
  core ??= instantiate<Core>('elastic-anisotropic').exports;
  return core;
}

/** Copies `values` into the core's memory as f32, and returns their address. */
export function upload(into: Core, values: ArrayLike<number>): number {
  const address = into.reserve(4 * values.length);
  new Float32Array(into.memory.buffer, address, values.length).set(values);
  return address;
}
