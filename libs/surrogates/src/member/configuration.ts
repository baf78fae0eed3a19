import { InputError } from '@ektlab/base';
import { hyperparametersSchema } from '@ektlab/networks';
import type { z } from 'zod';
import { FAMILIES, familyNamed, familyNameSchema } from '../families/registry.js';
import type { FamilyName } from '../family/model.js';

const familySettings = FAMILIES.map((name) => familyNamed(name).settings);

/** All that a search space may name. */
export const modelConfigurationSchema = hyperparametersSchema
  .extend(Object.assign({}, ...familySettings) as object)
  .extend({ family: familyNameSchema });

/** A family, and how to shape and train its network. */
export type ModelConfiguration = z.output<typeof modelConfigurationSchema>;

/** What a point of a search space stands for. Entries that only steer other entries drop out. */
export function modelConfigurationOf(
  family: FamilyName,
  point: Readonly<Record<string, unknown>>,
): ModelConfiguration {
  const known = Object.entries(point).filter(([name]) =>
    Object.hasOwn(modelConfigurationSchema.shape, name),
  );
  return modelConfigurationSchema.parse({ family, ...Object.fromEntries(known) });
}

/** Refuses, among these names of settings, one that is another family's own. */
export function assertSettingsFit(family: FamilyName, names: readonly string[]): void {
  for (const name of names) {
    const owners = FAMILIES.filter((each) => Object.hasOwn(familyNamed(each).settings ?? {}, name));
    if (owners.length === 0 || owners.includes(family)) continue;
    throw new InputError(
      `The ${family} family has no setting "${name}". Leave it out, or use the family ${owners.join(' or ')}.`,
    );
  }
}
