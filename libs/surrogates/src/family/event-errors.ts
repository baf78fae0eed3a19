// How far one run of an event is from another on the same lattice.
import type { TransportFrame } from '@ektlab/transport';
import { max, range } from 'd3-array';

/** What is compared of a frame, as plain data. */
export interface EventLook {
  /** T^ττ in each cell. */
  readonly cells: readonly number[];
  readonly slices: readonly {
    readonly transverseEnergy: number;
    readonly anisotropy: readonly [re: number, im: number];
    readonly quarkShare?: number;
  }[];
}

export function lookOf(
  frame: Pick<TransportFrame, 'tensor' | 'observables' | 'profiles'>,
): EventLook {
  const { tensor, observables, profiles } = frame;
  const slices = range(profiles?.energy.length ?? 1).map((slice) => {
    const valueOf = (name: keyof typeof observables): number =>
      profiles?.[name][slice] ?? observables[name] ?? NaN;
    return {
      transverseEnergy: valueOf('transverseEnergy'),
      anisotropy: [valueOf('anisotropyRe'), valueOf('anisotropyIm')] as const,
      ...('quarkShare' in observables && { quarkShare: valueOf('quarkShare') }),
    };
  });
  return { cells: Array.from(tensor.tt), slices };
}

/** Each is the largest at any time, and in any cell or slice. */
export interface EventErrors {
  /** Of T^ττ, over its peak at that time. */
  readonly cells: number;
  /** Over that of the densest slice at that time. */
  readonly transverseEnergy: number;
  /** Over the largest that the event reaches. Left out if it has none to speak of. */
  readonly anisotropy?: number;
  /** Left out for gluons alone. */
  readonly quarkShare?: number;
}

/** What a closure is meant to keep to. */
export const EVENT_TOLERANCES: Required<EventErrors> = {
  cells: 0.01,
  transverseEnergy: 0.005,
  anisotropy: 0.03,
  quarkShare: 0.01,
};

/** A slice with less of the densest one's transverse energy is too faint for its ratios to count. */
const FAINT_SLICE = 0.05;
/** A smaller anisotropy is lost in the solver's noise. */
const LEAST_ANISOTROPY = 2e-4;

/** A value that is not a number is the largest. */
const largest = (values: readonly number[]): number => values.reduce((a, b) => Math.max(a, b), 0);

/** The error of T^ττ at each time. */
export function cellErrors(own: readonly EventLook[], truth: readonly EventLook[]): number[] {
  return truth.map(
    ({ cells }, at) =>
      largest(cells.map((value, cell) => Math.abs(own[at].cells[cell] - value))) / largest(cells),
  );
}

export function eventErrors(own: readonly EventLook[], truth: readonly EventLook[]): EventErrors {
  const pairs = truth.flatMap(({ slices }, at) => {
    const densest = max(slices, (slice) => slice.transverseEnergy) ?? NaN;
    return slices.map((exact, slice) => ({ exact, found: own[at].slices[slice], densest }));
  });
  const bright = pairs.filter((each) => each.exact.transverseEnergy >= FAINT_SLICE * each.densest);
  const anisotropy = largest(bright.map(({ exact }) => Math.hypot(...exact.anisotropy)));
  const gaps = bright.map(({ exact, found }) =>
    Math.hypot(...exact.anisotropy.map((part, k) => found.anisotropy[k] - part)),
  );
  const shares = bright.flatMap(({ exact, found }) =>
    exact.quarkShare === undefined ? [] : Math.abs((found.quarkShare ?? NaN) - exact.quarkShare),
  );
  return {
    cells: largest(cellErrors(own, truth)),
    transverseEnergy: largest(
      pairs.map(
        ({ exact, found, densest }) =>
          Math.abs(found.transverseEnergy - exact.transverseEnergy) / densest,
      ),
    ),
    ...(anisotropy >= LEAST_ANISOTROPY && { anisotropy: largest(gaps) / anisotropy }),
    ...(shares.length > 0 && { quarkShare: largest(shares) }),
  };
}

/** The worst of the errors, each over its tolerance. */
export function inTolerances(errors: EventErrors): number {
  const names = Object.keys(errors) as (keyof EventErrors)[];
  return largest(names.map((name) => (errors[name] ?? 0) / EVENT_TOLERANCES[name]));
}
