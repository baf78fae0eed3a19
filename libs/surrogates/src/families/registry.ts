import { InputError } from '@ektlab/base';
import { GLUON, type Plasma } from '@ektlab/grids';
import { z } from 'zod';
import type { InCells, SurrogateFamily } from '../family/definition.js';
import type { FamilyName } from '../family/model.js';
import type { Assessment } from '../family/assessment.js';
import type { OwnData } from '../family/own-data.js';
import { closure } from './closure/definition.js';
import { paper } from './paper/definition.js';
import { structured } from './structured/definition.js';

const definitions: SurrogateFamily[] = [paper, structured, closure];
const names = definitions.map(({ name }) => name);

/** The names of the families of surrogates. */
export const FAMILIES: readonly FamilyName[] = names;

/** The family of an experiment that names none. */
export const DEFAULT_FAMILY = structured.name;

/** Adds a family that is defined elsewhere. Each process that meets its models must do so. */
export function registerFamily(family: SurrogateFamily): void {
  if (names.includes(family.name)) {
    throw new InputError(`There is a family "${family.name}" already. Give this one another name.`);
  }
  definitions.push(family);
  names.push(family.name);
}

export function familyNamed(name: FamilyName): SurrogateFamily {
  const family = definitions[names.indexOf(name)];
  if (family) return family;
  throw new InputError(`The family "${name}" is not known. Use one of: ${names.join(', ')}.`);
}

/** Refuses a plasma with a species that the family does not take. */
export function assertFamilyTakes(name: FamilyName, plasma: Plasma): void {
  const lackedBy = ({ species = [GLUON.name] }: SurrogateFamily): string | undefined =>
    plasma.species.find((each) => !species.includes(each.name))?.name;
  const lacked = lackedBy(familyNamed(name));
  if (!lacked) return;
  const others = definitions.filter((family) => !lackedBy(family)).map((family) => family.name);
  const otherFamily = others.length > 0 ? `, or use the ${others.join(' or ')} family` : '';
  throw new InputError(`The ${name} family does not take ${lacked}s. Set nf to 0${otherFamily}.`);
}

/** The only moments that a family's state holds, or nothing if that state is f itself. */
export function reducedMoments(name: FamilyName): readonly string[] | undefined {
  const family = familyNamed(name);
  return family.state === 'reduced' ? family.moments : undefined;
}

/** For jobs that exist only for families with data of their own. */
export function ownDataOf(name: FamilyName): OwnData & Assessment {
  const { ownData } = familyNamed(name);
  if (!ownData) throw new Error(`The ${name} family has no data of its own.`);
  return ownData;
}

/** How a family's models collide the cells of an event, if they can. */
export function inCellsOf(name: FamilyName): InCells | undefined {
  const family = familyNamed(name);
  return family.state === 'reduced' ? family.inCells : undefined;
}

/** Like `z.enum(FAMILIES)`, but it also takes the families that are registered later. */
export const familyNameSchema = z
  .string()
  .check(({ value, issues }) => {
    if (!names.includes(value)) issues.push({ code: 'invalid_value', values: names, input: value });
  })
  .meta({ enum: names });
