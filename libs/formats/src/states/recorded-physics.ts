// The physics that a state was computed with. HDF5 has it as attributes. CSV has it as further columns
// of numbers, which any reader of CSV takes, and only where it is not the default.
import { InputError } from '@ektlab/base';
import { flavoursOption } from '@ektlab/grids';
import { parseNumber, splitCells } from '@ektlab/io';
import { DEFAULT_PHYSICS, type PlasmaPhysics } from '@ektlab/kernels';
import { z } from 'zod';
import type { StateTable } from './table-layout.js';

/** What a file of ektlab says beside its values, by name. */
export type Recorded = Readonly<Record<string, number | string | undefined>>;

/** What a state was computed with, as far as its file says. */
export type SavedPhysics = Partial<PlasmaPhysics>;

const physicsSchema = z
  .object({
    lambda: z.number().positive(),
    screening: z.enum(['isoHTL', 'debye']),
    interpolation: z.enum(['entropic', 'linear']),
    nf: flavoursOption,
  })
  .partial();

export function physicsColumns({ lambda, screening, interpolation, nf }: Recorded): Recorded {
  return {
    ...(nf !== undefined && { nf }),
    ...(lambda !== undefined && lambda !== DEFAULT_PHYSICS.lambda && { lambda }),
    ...(screening === 'debye' && { debye_screening: 1 }),
    ...(interpolation === 'linear' && { linear_interpolation: 1 }),
  };
}

/** From the first row of a table. In another program's, `lambda` may be anything. */
export function recordedInTable({
  names = [],
  columns,
  firstRows,
  delimiter,
}: StateTable): Recorded {
  const cells = splitCells(firstRows[0].text, delimiter).map((cell) => parseNumber(cell) ?? cell);
  const row = Object.fromEntries(names.map((name, at) => [name, cells[at]]));
  const nf = cells[names.findIndex((name) => /^n_?f$/i.test(name))];
  const flavours = 'f_q' in columns || 'f_q' in row ? { nf } : {};
  if (!('f_error' in row || 'dfdt_inelastic' in row)) return flavours;
  return {
    ...flavours,
    lambda: row.lambda,
    screening: row.debye_screening ? 'debye' : undefined,
    interpolation: row.linear_interpolation ? 'linear' : undefined,
  };
}

export function physicsOf(path: string, recorded: Recorded): SavedPhysics {
  const { data, error } = physicsSchema.safeParse(recorded);
  if (!error) return data;
  const name = String(error.issues[0].path[0]);
  throw new InputError(
    `${path}: its ${name} is ${JSON.stringify(recorded[name])}. Give a value that --${name} takes, or remove it.`,
  );
}
