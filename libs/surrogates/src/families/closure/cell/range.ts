import { mapValues, rounded } from '@ektlab/base';
import type { PassedLimit, RangeLimit } from '@ektlab/transport';
import { extent, sort, sum } from 'd3-array';
import type { CellRange, Model } from '../../../family/model.js';

/** What tells one kind of cell from another, at any temperature. Each is the whole plasma's, at rest. */
const CELL_DESCRIPTORS = {
  number: 'the number over its thermal value',
  p2: '⟨p²⟩ over its thermal value',
  narrowness: "the mean square of the rays' energy over its thermal value",
  gamma: 'the Lorentz factor of the flow',
  quarkShare: "the quarks' share of the energy",
} as const;

type CellDescriptor = keyof typeof CELL_DESCRIPTORS;
export type CellDescription = Record<CellDescriptor, number>;

const NAMES = Object.keys(CELL_DESCRIPTORS) as CellDescriptor[];
/** A cell may lie this factor past an end of the range, and count as inside. */
const MARGIN = 1.02;
/** A factor says nothing of a share near 0. A range that reaches below this holds a start with no quarks. */
const NO_QUARKS = 0.005;
/** Cells that hold less of an event's energy could be far off, and its validation would not show it. */
const UNSEEN_SHARE = 0.005;

/** Those that the range bounds. Gluons alone have no quarks' share. */
function namesIn(range: CellRange): CellDescriptor[] {
  return NAMES.filter((name) => range[name]?.[1] > 0);
}

/** The least range that holds these, and a plasma at rest that is thermal but for its quarks' share. */
export function spanOfCellRanges(ranges: readonly CellRange[]): CellRange {
  return mapValues(CELL_DESCRIPTORS, (_, name) => {
    const ends = ranges.flatMap((range) => range[name] ?? []);
    const [least = 0, most = 0] = extent(name === 'quarkShare' ? ends : [1, ...ends]);
    return [least, most] as const;
  });
}

/** The least such range that holds these cells. */
export function rangeOfCells(cells: readonly CellDescription[]): CellRange {
  return spanOfCellRanges(cells.map((cell) => mapValues(cell, (value) => [value, value] as const)));
}

/** What the cells of an event span at one time, but for those with the last of its energy at each end. */
export function bulkOf(cells: readonly { energy: number; cell: CellDescription }[]): CellRange {
  const unseen = UNSEEN_SHARE * sum(cells, ({ energy }) => energy);
  function firstSeen(order: typeof cells, name: CellDescriptor): number {
    let passed = 0;
    return order.find(({ energy }) => (passed += energy) > unseen)?.cell[name] ?? NaN;
  }
  return mapValues(CELL_DESCRIPTORS, (_, name) => {
    const rising = sort(cells, ({ cell }) => cell[name]);
    return [firstSeen(rising, name), firstSeen(rising.toReversed(), name)] as const;
  });
}

/** Both ends of each quantity in turn. */
export function limitsOf(range: CellRange): RangeLimit[] {
  return namesIn(range).flatMap((name) =>
    (['least', 'most'] as const).map((end, at) => ({
      quantity: CELL_DESCRIPTORS[name],
      end,
      bound: range[name][at],
    })),
  );
}

/** Gives the one of `limitsOf` that a cell passes by the largest factor, or 0 for a cell inside. */
export function createRangeCheck(range: CellRange): (cell: CellDescription) => PassedLimit | 0 {
  const names = namesIn(range);
  const ends = names.map((name) => {
    const [least, most] = range[name];
    return [name === 'quarkShare' && least < NO_QUARKS ? 0 : least, most];
  });
  return (cell) => {
    let [limit, worst] = [-1, MARGIN];
    for (let at = 0; at < names.length; at++) {
      const value = cell[names[at]];
      const below = value < ends[at][0];
      const factor = below ? ends[at][0] / value : value / ends[at][1];
      if (factor > worst) [limit, worst] = [2 * at + (below ? 0 : 1), factor];
    }
    return limit < 0 ? 0 : { limit, value: cell[names[limit >> 1]] };
  };
}

export function describeRange({ cells: validated }: Model, trained: CellRange): string {
  const range = validated ?? trained;
  const spans = namesIn(range).map((name) => {
    const [least, most] = range[name].map((value) => rounded(value, 3));
    return `${CELL_DESCRIPTORS[name]} from ${least} to ${most}`;
  });
  const subject = validated ? 'events of its validation' : 'cells of its training';
  return `Its range in events is that of the ${subject}: ${spans.join('; ')}.`;
}
