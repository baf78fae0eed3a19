import { InputError, rounded } from '@ektlab/base';
import type { Lattice, TensorField } from '@ektlab/transport';
import { sum } from 'd3-array';
import type { EventHeader } from './header.js';

/** Far beyond what fits in memory, and checked before a compressed dataset is unpacked. */
export const MOST_CELLS_ACROSS = 4096;

/** What a reader has to be told, since files leave it out. */
export interface ReadOptions {
  /** The time of the start, in fm. */
  readonly time: number;
  /** The cells' size in fm, for a file that does not give it. */
  readonly step?: number;
}

/** The numbers that a file has for each cell, without the coordinates. */
export interface CellValues {
  readonly source: string;
  readonly lattice: Lattice;
  /** Where the step came from. */
  readonly stepFrom: string;
  /** One of the numbers, counted from 0, as [y][x]. */
  field(column: number): Float64Array;
  /** Where a cell stands in the file. */
  placeOf(cell: number): string;
}

/** An event as a reader understood it. */
export interface EventContent {
  readonly lattice: Lattice;
  /** T^ττ in GeV/fm³, as [y][x]. */
  readonly energy: Float64Array;
  /** If the file gives the whole of it. */
  readonly tensor?: TensorField;
  /** The quarks' share of each cell's T^ττ, if the file gives it. */
  readonly quarkShare?: Float64Array;
  /** What its file says of it, such as `b`, `npart` and `mult`. */
  readonly header?: EventHeader;
  /** In words: the format, where the step came from, and what the numbers were taken for. */
  readonly reading: { readonly format: string; readonly step: string; readonly units: string };
  readonly warnings: readonly string[];
}

/** An event at its first time, from a file or a formula. */
export interface NamedEvent extends EventContent {
  /** Fit to name a file. */
  readonly name: string;
  /** Where it came from, for messages. */
  readonly source: string;
}

/** Two steps or times agree if a file's six digits, or a sum of rounded values, could part them. */
export function agree(a: number, b: number): boolean {
  return Math.abs(a - b) <= 1e-4 * Math.max(Math.abs(a), Math.abs(b));
}

/** The cells' size in fm, and where it came from. */
export interface Step {
  readonly step: number;
  readonly from: string;
}

/** The step that a file gives, or else the user's. They may not contradict each other. */
export function chooseStep(source: string, own: Step | undefined, given?: number): Step {
  if (own === undefined) {
    if (given !== undefined) return { step: given, from: '--step' };
    throw new InputError(
      `${source} has no header that gives the size of its cells. Give it in fm with --step.`,
    );
  }
  if (!(own.step > 0 && own.step < Infinity)) {
    throw new InputError(
      `${source}: the step from ${own.from} is ${own.step}. Correct that, or remove it and give --step.`,
    );
  }
  if (given === undefined || agree(given, own.step)) return own;
  throw new InputError(
    `${source}: --step is ${given}, but the step from ${own.from} is ${rounded(own.step, 6)} fm. ` +
      `Leave out --step or, if the file is wrong, correct or remove ${own.from}.`,
  );
}

export function assertTime(source: string, held: readonly number[], time: number): void {
  if (held.some((own) => agree(own, time))) return;
  throw new InputError(
    `${source} holds the state at ${held.map((own) => rounded(own, 6)).join(', ')} fm, but the first of --times is ${time}. ` +
      `Start --times with ${held.length > 1 ? 'one of those' : rounded(held[0], 6)}.`,
  );
}

/** One line on how an event was read. Its energy is per unit of rapidity, unless in a box. */
export function describeEvent(event: NamedEvent, time: number, isBox: boolean): string {
  const { source, lattice, energy, reading } = event;
  const step = [...new Set([lattice.dx, lattice.dy])].map((size) => rounded(size, 6)).join(' × ');
  const total = rounded(sum(energy) * lattice.dx * lattice.dy * (isBox ? 1 : time), 6);
  return (
    `${source}: ${reading.format}, ${lattice.nx} × ${lattice.ny} cells of ${step} fm (from ${reading.step}), ` +
    `${reading.units}; total energy ${total} ${isBox ? 'GeV/fm' : 'GeV'} at ${time} fm.`
  );
}
