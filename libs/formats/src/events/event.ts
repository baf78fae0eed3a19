import { InputError, rounded } from '@ektlab/base';
import {
  hasSlices,
  nearestSlice,
  roundedPlace,
  sliceOfField,
  slicePlaces,
  type Lattice,
  type TensorField,
} from '@ektlab/transport';
import { sum } from 'd3-array';
import type { EventHeader } from './header.js';

/** Far beyond what fits in memory, and checked before a compressed dataset is unpacked. */
export const MOST_CELLS_ACROSS = 4096;

/** Where η stands among the axes of a TRENTo-3D event: first in version 2.0, and last in that of 2018. */
export const ETA_AXES = ['first', 'last'] as const;

/** What a reader has to be told, since files leave it out. */
export interface ReadOptions {
  /** The time of the start, in fm. At 0, a file of τT^ττ is not divided by it. */
  readonly time: number;
  /** Whether the event is for a box, which has no use for that. */
  readonly isBox?: boolean;
  /** The cells' size in fm, for a file that does not give it. */
  readonly step?: number;
  /** The same for a table of cells, whose own step may differ from it. */
  readonly fallbackStep?: number;
  /** The distance between slices in η, for a file that does not give it. */
  readonly etaStep?: number;
  /** For an event of TRENTo-3D whose content does not show which axis is η. */
  readonly etaAxis?: (typeof ETA_AXES)[number];
  /** Takes the slice nearest to this η alone, as a boost-invariant event. */
  readonly slice?: number;
  /** Stops the reading of a long text. */
  readonly signal?: AbortSignal;
  /** Hears what share of a long text has been read. */
  readonly onProgress?: (fraction: number) => void;
}

/** The numbers that a file has for each cell, without the coordinates. */
export interface CellValues {
  readonly source: string;
  readonly lattice: Lattice;
  readonly reading: Pick<Reading, 'step' | 'slices'>;
  /** One of the numbers, counted from 0, as [y][x] or [η][y][x]. */
  field(column: number): Float64Array;
  /** Where a cell stands in the file. */
  placeOf(cell: number): string;
}

/** How a file was read, in words. */
interface Reading {
  readonly format: string;
  /** Where the step came from. */
  readonly step: string;
  /** For a file with slices: where their step came from, or which one was taken. */
  readonly slices?: string;
  /** What the numbers were taken for. */
  readonly units: string;
}

/** An event as a reader understood it. */
export interface EventContent {
  readonly lattice: Lattice;
  /** T^ττ in GeV/fm³, as [y][x] or, on slices, [η][y][x]. For a start at τ = 0 it is τT^ττ, in GeV/fm². */
  readonly energy: Float64Array;
  /** If the file gives the whole of it. */
  readonly tensor?: TensorField;
  /** The quarks' share of each cell's T^ττ, if the file gives it. */
  readonly quarkShare?: Float64Array;
  /** What its file says of it, such as `b`, `npart` and `mult`. */
  readonly header?: EventHeader;
  readonly reading: Reading;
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

/** The cells' size in fm or the slices' distance, and where it came from. */
export interface Step {
  readonly step: number;
  readonly from: string;
}

/** How messages speak of a step. */
interface StepWords {
  readonly option: string;
  readonly unit: string;
  /** Follows the file's name, where neither it nor the user gives the step. */
  readonly lack: string;
}

const OF_CELLS: StepWords = {
  option: '--step',
  unit: ' fm',
  lack: 'has no header that gives the size of its cells. Give it in fm with --step',
};

/** The step that a file gives, or else the user's. They may not contradict each other. */
export function chooseStep(
  source: string,
  own: Step | undefined,
  given?: number,
  { option, unit, lack } = OF_CELLS,
): Step {
  if (own === undefined) {
    if (given !== undefined) return { step: given, from: option };
    throw new InputError(`${source} ${lack}.`);
  }
  if (!(own.step > 0 && own.step < Infinity)) {
    throw new InputError(
      `${source}: the step from ${own.from} is ${own.step}. Correct that, or remove it and give ${option}.`,
    );
  }
  if (given === undefined || agree(given, own.step)) return own;
  throw new InputError(
    `${source}: ${option} is ${given}, but the step from ${own.from} is ${rounded(own.step, 6)}${unit}. ` +
      `Leave out ${option} or, if the file is wrong, correct or remove ${own.from}.`,
  );
}

export function assertTime(source: string, held: readonly number[], time: number): void {
  if (held.some((own) => agree(own, time))) return;
  throw new InputError(
    `${source} holds the state at ${held.map((own) => rounded(own, 6)).join(', ')} fm, but the first of --times is ${time}. ` +
      `Start --times with ${held.length > 1 ? 'one of those' : rounded(held[0], 6)}.`,
  );
}

export function placeText(place: number): string {
  return String(rounded(roundedPlace(place), 6));
}

/** One line on how an event was read. Its energy is per unit of rapidity, unless in a box. */
export function describeEvent(event: NamedEvent, time: number, isBox: boolean): string {
  const { source, lattice, energy, reading } = event;
  // A formula does not know the time that it is for.
  const units =
    time === 0 && !isBox
      ? reading.units.replace(/^T\^ττ in GeV\/fm³/, 'τT^ττ in GeV/fm²')
      : reading.units;
  const step = [...new Set([lattice.dx, lattice.dy])].map((size) => rounded(size, 6)).join(' × ');
  const cells = `${lattice.nx} × ${lattice.ny} cells of ${step} fm (from ${reading.step})`;
  const middle = nearestSlice(lattice);
  const integral = sum(sliceOfField(lattice, energy, middle)) * lattice.dx * lattice.dy;
  const total = `${rounded(integral * (isBox ? 1 : time || 1), 6)} ${isBox ? 'GeV/fm' : 'GeV'}`;
  if (!hasSlices(lattice) || lattice.nz === 1) {
    const uniform = `one slice, as ${isBox ? 'uniform in z' : 'boost-invariant'}`;
    const slices = hasSlices(lattice) ? uniform : reading.slices;
    const parts = [reading.format, cells, slices, units].filter(Boolean);
    return `${source}: ${parts.join(', ')}; total energy ${total} at ${time} fm.`;
  }
  const [axis, unit] = isBox ? ['z', ' fm'] : ['η', ''];
  const places = slicePlaces(lattice).map(placeText);
  return (
    `${source}: ${reading.format}, ${cells}, on ${lattice.nz} slices of ${rounded(lattice.dz, 6)}${unit} ` +
    `(${reading.slices}) at ${axis} = ${places[0]} to ${places.at(-1)}, ${units}; ` +
    `energy ${total} at ${axis} = ${places[middle]} and ${time} fm.`
  );
}
