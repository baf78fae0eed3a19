// An event as a sum of Gaussian lumps. Each has the T^μν of a positive distribution, and so has the sum.
import type { Random } from '@ektlab/base';
import { sampleOnLattice, TENSOR_COMPONENTS } from '@ektlab/transport';
import type { Lattice, Tensor, TensorField } from '@ektlab/transport';

export interface Lump {
  /** Its centre and its widths, in x, y and η. */
  readonly centre: readonly [number, number, number];
  readonly widths: readonly [number, number, number];
  /** At its centre. */
  readonly tensor: Tensor;
}

/** The largest sizes of what sets a lump's T^μν apart from diag(1, ½, ½, 0). */
export interface Stirring {
  /** P_L/e, in the frame in which it does not flow along the beam. */
  readonly pressure: number;
  /** The first two harmonics of its energy in φ. Below ½ they leave the energy positive. */
  readonly harmonics: number;
  readonly rapidity: number;
}

export function drawTensor(random: Random, height: number, most: Stirring): Tensor {
  const along = most.pressure * random.uniform();
  const [[cos1, sin1], [cos2, sin2]] = [1, 2].map(() => {
    const [size, angle] = [most.harmonics * random.uniform(), random.uniform(0, 2 * Math.PI)];
    return [size * Math.cos(angle), size * Math.sin(angle)];
  });
  const rapidity = most.rapidity * random.uniform(-1, 1);
  const [cosh, sinh] = [Math.cosh(rapidity), Math.sinh(rapidity)];
  const [flux, stress] = [(height * Math.sqrt(1 - along)) / 2, (height * (1 - along)) / 4];
  return {
    tt: height * (cosh * cosh + sinh * sinh * along),
    tx: flux * cos1 * cosh,
    ty: flux * sin1 * cosh,
    tz: height * cosh * sinh * (1 + along),
    xx: stress * (2 + cos2),
    xy: stress * sin2,
    yy: stress * (2 - cos2),
    xz: flux * cos1 * sinh,
    yz: flux * sin1 * sinh,
    zz: height * (sinh * sinh + cosh * cosh * along),
  };
}

/** The signs of x, y and z in the images of a mirrored event. x and z turn together, which allows a twist. */
export const MIRRORS = [
  { x: 1, y: -1, z: 1 },
  { x: -1, y: 1, z: -1 },
  { x: -1, y: -1, z: -1 },
] as const;

/** A lump and its images. */
export function withImages(lump: Lump): Lump[] {
  const images = MIRRORS.map((mirror): Lump => {
    const signs: Record<string, number> = { t: 1, ...mirror };
    const [x, y, z] = lump.centre;
    const tensor = { ...lump.tensor };
    for (const name of TENSOR_COMPONENTS) tensor[name] *= signs[name[0]] * signs[name[1]];
    return { ...lump, centre: [mirror.x * x, mirror.y * y, mirror.z * z], tensor };
  });
  return [lump, ...images];
}

/** The sum of the lumps, scaled so that its largest T^ττ is `peak`. */
export function fieldOfLumps(lattice: Lattice, lumps: readonly Lump[], peak: number): TensorField {
  const shapes = lumps.map(({ centre, widths }) =>
    sampleOnLattice(lattice, (...place) =>
      Math.exp(
        -(Math.hypot(...place.map((at, axis) => (at - centre[axis]) / widths[axis])) ** 2) / 2,
      ),
    ),
  );
  const sumOf = (name: keyof Tensor): Float64Array =>
    shapes[0].map((_, cell) =>
      lumps.reduce((sum, { tensor }, at) => sum + tensor[name] * shapes[at][cell], 0),
    );
  const scale = peak / sumOf('tt').reduce((most, value) => Math.max(most, value));
  const fields = TENSOR_COMPONENTS.map((name) => [name, sumOf(name).map((x) => scale * x)]);
  return Object.fromEntries(fields);
}
