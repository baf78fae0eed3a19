import { rounded } from '@ektlab/base';
import { extent } from 'd3-array';

/** What tells one kind of cell from another, at any temperature. */
const CELL_DESCRIPTORS = {
  number: 'number over its thermal value',
  p2: '⟨p²⟩ over its thermal value',
  narrowness: "mean square of the rays' energy over its thermal value",
  gamma: 'Lorentz factor of the flow',
} as const;

type CellDescriptor = keyof typeof CELL_DESCRIPTORS;
export type CellDescription = Record<CellDescriptor, number>;
export type CellRange = Record<CellDescriptor, readonly [least: number, most: number]>;

export const CELL_DESCRIPTOR_NAMES = Object.keys(CELL_DESCRIPTORS) as CellDescriptor[];
/** A cell may lie this factor past the training data, and count as inside. */
const MARGIN = 1.02;

/** The least range that holds these cells, and equilibrium at rest. */
export function rangeOfCells(cells: readonly CellDescription[]): CellRange {
  const spans = CELL_DESCRIPTOR_NAMES.map((name) => [
    name,
    extent([1, ...cells.map((cell) => cell[name])]),
  ]);
  return Object.fromEntries(spans);
}

export function isInRange(range: CellRange, cell: CellDescription): boolean {
  return CELL_DESCRIPTOR_NAMES.every(
    (name) => cell[name] * MARGIN >= range[name][0] && cell[name] <= range[name][1] * MARGIN,
  );
}

export function describeRange(range: CellRange): string {
  const spans = CELL_DESCRIPTOR_NAMES.map((name) => {
    const [least, most] = range[name].map((value) => rounded(value, 3));
    return `${CELL_DESCRIPTORS[name]} from ${least} to ${most}`;
  });
  return `The cells of its training have ${spans.join('; ')}.`;
}
