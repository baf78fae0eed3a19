import { InputError } from '@ektlab/base';
import { bjorkenObservables, type Frame } from '@ektlab/evolution';
import {
  gridTemperature,
  moments,
  namedMoments,
  sphericalMoment,
  type MomentIndex,
} from '@ektlab/grids';
import { heldMoments } from '@ektlab/surrogates';

/** The numbers that are reported of a state, named as by `namedMoments`. */
export type Observer = (frame: Frame) => Record<string, number>;

function parseIndex(digits: string): MomentIndex {
  const match = /^M?(\d)(\d)(-?\d)$/i.exec(digits.trim());
  const [n, l, m] = match?.slice(1).map(Number) ?? [];
  if (!match || Math.abs(m) > l) {
    throw new InputError(
      `The moment ${JSON.stringify(digits)} is not known. Give the digits n, l and m with |m| ≤ l, as in 220.`,
    );
  }
  return { n, l, m };
}

function nameOf({ n, l, m }: MomentIndex): string {
  return `M${n}${l}${m}`;
}

/** Observes the standard moments, the M_nlm that `wanted` names and, given η/s, the expansion. */
export function createObserver(
  wanted: readonly string[],
  { etaOverS, reducedTo }: { etaOverS?: number; reducedTo?: readonly string[] },
): Observer {
  const indices = wanted.map(parseIndex);
  const lacking = indices.map(nameOf).find((name) => reducedTo && !reducedTo.includes(name));
  if (lacking) {
    throw new InputError(
      `The model does not evolve ${lacking}: it holds only ${reducedTo?.join(', ')}. Use the solver for it.`,
    );
  }
  return (frame) => {
    const temperature = gridTemperature(frame.grid, frame.f);
    const values = namedMoments(frame.grid, frame.f, (grid, f) => {
      const own = heldMoments(moments(grid, f), reducedTo);
      for (const index of indices) {
        const name = nameOf(index);
        const { re, im } = sphericalMoment(grid, f, index, temperature);
        own[name] = re;
        if (index.m !== 0) own[`${name}Im`] = im;
      }
      return own;
    });
    return etaOverS === undefined ? values : { ...values, ...bjorkenObservables(frame, etaOverS) };
  };
}
