import { z } from 'zod';
import { contains, describe, faultOf, paramValue } from '../distribution.js';
import { distributionOf, entryOf, entrySchema, KINDS, lengthDistribution } from './entry.js';
import type { Entry, Space } from './entry.js';

const MOST_REPEATS = 1000;

const scalarOrEntry = z.union([paramValue, entrySchema], {
  error({ input, errors }) {
    if (Array.isArray(input)) {
      const list = JSON.stringify(input);
      return `A bare list could mean several things. Write { choice: ${list} } to choose from it, { value: ${list} } to fix it, or a range as { float: [low, high] } or { int: [low, high] }.`;
    }
    if (typeof input !== 'object') return `${String(input)} is no value. Give a finite one.`;
    const [{ path, message }] = errors[1];
    return path.length > 0 ? `${path.join('.')}: ${message}` : message;
  },
});

function ownFault(entry: Entry): string | undefined {
  const kinds = KINDS.filter((kind) => entry[kind] !== undefined);
  if (kinds.length !== 1) return `give exactly one of ${KINDS.join(', ')}.`;
  if (!entry.float && !entry.int && (entry.log !== undefined || entry.step !== undefined)) {
    return `log and step go with float or int, not with ${kinds[0]}.`;
  }
  if (entry.repeat !== undefined && (entry.choice ?? [entry.value]).some(Array.isArray)) {
    return 'a list cannot be repeated. Remove repeat, or give single values.';
  }
  return faultOf(distributionOf(entry));
}

function isList({ repeat, choice, value }: Entry): boolean {
  return repeat !== undefined || (choice ?? [value]).some(Array.isArray);
}

function repeatFault(space: Space, { repeat }: Entry): string | undefined {
  if (repeat === undefined) return undefined;
  const source = typeof repeat === 'string' ? entryOf(space, repeat) : undefined;
  const counts = source ? (source.int ?? source.choice ?? [source.value]) : [repeat].flat();
  const isCount = (x: unknown): boolean =>
    Number.isInteger(x) && Number(x) >= 0 && Number(x) <= MOST_REPEATS;
  if (!counts.every(isCount)) {
    return `repeat is ${JSON.stringify(repeat)}. It must give whole numbers from 0 to ${MOST_REPEATS}.`;
  }
  return Array.isArray(repeat) ? faultOf(lengthDistribution(repeat)) : undefined;
}

function conditionFault(space: Space, { when = {} }: Entry): string | undefined {
  for (const [name, allowed] of Object.entries(when)) {
    const distribution = distributionOf(entryOf(space, name));
    const values = [allowed].flat();
    const isPossible = (value: unknown): boolean => contains(distribution, value);
    if (values.length === 0) return `when lists no value of "${name}". Give at least one.`;
    // A fixed entry may switch others off, as when one entry is overridden for a quick run.
    if (entryOf(space, name).value !== undefined || values.every(isPossible)) continue;
    return `when asks for ${name} = ${JSON.stringify(allowed)}, but that is ${describe(distribution)}.`;
  }
  return undefined;
}

function dependenciesOf({ when = {}, repeat }: Entry): string[] {
  return [...Object.keys(when), ...(typeof repeat === 'string' ? [repeat] : [])];
}

function dependencyFault(space: Space, name: string): string | undefined {
  const reached = new Set(dependenciesOf(entryOf(space, name)));
  for (const other of reached) {
    if (!Object.hasOwn(space, other)) {
      return `it depends on "${other}", which is not among ${Object.keys(space).join(', ')}.`;
    }
    if (isList(entryOf(space, other))) return `it depends on "${other}", which is a list.`;
  }
  for (const other of reached) {
    if (other === name) return 'it depends on itself. Break the circle of when and repeat.';
    for (const next of dependenciesOf(entryOf(space, other))) reached.add(next);
  }
  return undefined;
}

function entryFault(space: Space, name: string): string | undefined {
  if (!/^[A-Za-z][\w-]*$/.test(name) || name in Object.prototype) {
    return 'choose another name: a letter, then letters, digits, _ or -.';
  }
  const entry = entryOf(space, name);
  return (
    ownFault(entry) ??
    dependencyFault(space, name) ??
    repeatFault(space, entry) ??
    conditionFault(space, entry)
  );
}

/** A search space as people write it in YAML. What it gives back, it accepts again. */
export const spaceSchema: z.ZodType<Space, Space> = z
  .record(z.string(), scalarOrEntry)
  .superRefine((space, context) => {
    for (const name of Object.keys(space)) {
      const fault = entryFault(space, name);
      if (!fault) continue;
      const message = fault[0].toUpperCase() + fault.slice(1);
      context.addIssue({ code: 'custom', path: [name], message });
    }
  });
