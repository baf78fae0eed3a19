// The physics that a state was computed with. HDF5 has it as attributes. CSV has it as further columns
// of numbers, which any reader of CSV takes, and only where it is not the default.
import { InputError } from '@ektlab/base';
import { parseNumber, splitCells, type Table } from '@ektlab/io';
import { DEFAULT_PHYSICS, type Physics } from '@ektlab/kernels';
import { z } from 'zod';

/** What a file of ektlab says beside its values, by name. */
export type Recorded = Readonly<Record<string, number | string | undefined>>;

const physicsSchema = z
  .object({
    lambda: z.number().positive(),
    screening: z.enum(['isoHTL', 'debye']),
    interpolation: z.enum(['entropic', 'linear']),
  })
  .partial();

export function physicsColumns({ lambda, screening, interpolation }: Recorded): Recorded {
  return {
    ...(lambda !== undefined && lambda !== DEFAULT_PHYSICS.lambda && { lambda }),
    ...(screening === 'debye' && { debye_screening: 1 }),
    ...(interpolation === 'linear' && { linear_interpolation: 1 }),
  };
}

/** From the first row of a table. In another program's, `lambda` may be anything. */
export function recordedInTable({ header, firstRows, delimiter }: Table): Recorded {
  const names = splitCells(header?.text ?? '', delimiter);
  if (!names.includes('f_error') && !names.includes('dfdt_inelastic')) return {};
  const cells = splitCells(firstRows[0].text, delimiter).map((cell) => parseNumber(cell) ?? cell);
  const row = Object.fromEntries(names.map((name, at) => [name, cells[at]]));
  return {
    lambda: row.lambda,
    screening: row.debye_screening ? 'debye' : undefined,
    interpolation: row.linear_interpolation ? 'linear' : undefined,
  };
}

export function physicsOf(path: string, recorded: Recorded): Partial<Physics> {
  const { data, error } = physicsSchema.safeParse(recorded);
  if (!error) return data;
  const name = String(error.issues[0].path[0]);
  throw new InputError(
    `${path}: its ${name} is ${JSON.stringify(recorded[name])}. Give a value that --${name} takes, or remove it.`,
  );
}
