import { instantiate } from '@ektlab/base';
import { stencilOf, type Stencil } from './stencil.js';

/** A picture is one channel of one ray over the cells, in rows of `pitch` values that end in zeros. */
export interface PictureShape {
  readonly width: number;
  readonly height: number;
  readonly pitch: number;
}

/** Rows are whole vectors, and never a multiple of 128 bytes, which would crowd the cache's sets. */
export function pictureShape(width: number, height: number): PictureShape {
  const pitch = 4 * Math.ceil(width / 4);
  return { width, height, pitch: pitch % 32 === 0 ? pitch + 4 : pitch };
}

/** Multiplies a picture by `factor` and moves it. Returns the sums of what stays and what leaves. */
export type Shift = (picture: Float32Array, factor: number) => { kept: number; lost: number };

type Sweep = (picture: number, width: number, height: number, pitch: number) => number;
interface Exports {
  shiftRows: Sweep;
  shiftColumns: Sweep;
  scaleAndSum(picture: number, height: number, pitch: number, factor: number): number;
}

const GHOST_BYTES = 64;

/**
 * Gives the shift by (x, y) cells, made in `parts` equal parts. Values up to `floor` become zeros,
 * which cost next to nothing.
 */
export function createShifter(
  { width, height, pitch }: PictureShape,
  periodic: boolean,
  floor: number,
  parts = 1,
): (x: number, y: number) => Shift {
  const module = instantiate<Exports>('streaming');
  const { shiftRows, shiftColumns, scaleAndSum } = module.exports;
  const lineBytes = 16 * Math.max(pitch, height) + 2 * GHOST_BYTES;
  module.allocate(64);
  const line = module.allocate(lineBytes) + GHOST_BYTES;
  const result = module.allocate(lineBytes);
  const address = module.allocate(4 * pitch * (height + 3));
  const held = new Float32Array(module.buffer(), address, pitch * height);
  const floats = new Float32Array(module.buffer(), 0, 8);
  const integers = new Int32Array(module.buffer(), 32, 5);

  function sweep(along: Sweep, length: number, stencil: Stencil): number {
    const { weights, least, most, whole, direction } = stencil;
    if (length === 1 || (whole === 0 && most === 0)) return 0;
    floats.set(weights);
    floats.set([least, most, floor], weights.length);
    const cells = periodic ? whole % length : Math.min(whole, length);
    integers.set([cells, direction, Number(periodic), line, result]);
    return along(address, width, height, 4 * pitch);
  }

  return (x, y) => {
    const [alongX, alongY] = [stencilOf(x / parts), stencilOf(y / parts)];
    const sweeps = [
      () => sweep(shiftRows, width, alongX),
      () => sweep(shiftColumns, height, alongY),
    ];
    // Limited sweeps do not commute. Going by their lengths keeps the lattice's symmetries.
    if (Math.abs(y) > Math.abs(x)) sweeps.reverse();
    return (picture, factor) => {
      held.set(picture);
      let lost = 0;
      for (let part = 0; part < parts; part++) lost += factor * (sweeps[0]() + sweeps[1]());
      const kept = scaleAndSum(address, height, 4 * pitch, factor);
      picture.set(held);
      return { kept, lost };
    };
  };
}
