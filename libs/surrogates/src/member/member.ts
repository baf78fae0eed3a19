import { InputError } from '@ektlab/base';
import { flavoursOf, gridFromNodes, type Grid } from '@ektlab/grids';
import {
  createInelasticKernel,
  physicsOn,
  type CollisionKernel,
  type Rates,
} from '@ektlab/kernels';
import type { EngineName } from '@ektlab/networks';
import { assertFamilyTakes, familyNamed } from '../families/registry.js';
import type { GridFamily } from '../family/definition.js';
import { assertServes, atCoupling, theoryOf } from '../family/model.js';
import type { Member, Model, Target } from '../family/model.js';
import { loadModel } from './model-file.js';

/** The paths of a member's models. */
export interface MemberFiles {
  readonly elastic: string;
  readonly inelastic?: string;
  /** For models of a range of λ, the one to set them to. */
  readonly lambda?: number;
}

/** The grid and engine that a member is opened with. */
interface MemberOptions {
  /** The grid of the states, in their own units. By default it is the model's, at T = 1. */
  readonly grid?: Grid;
  readonly engine?: EngineName;
}

/** The family of a model that shares a member or an ensemble with models of f on a grid. */
export function gridFamilyOf(model: Model): GridFamily {
  const family = familyNamed(model.family);
  if (family.state === 'grid') return family;
  throw new InputError(
    `Models of the ${family.name} family do not mix with those of another. Use one family.`,
  );
}

export async function createSurrogate(
  member: Member,
  { grid = gridFromNodes(member.elastic.grid), engine }: MemberOptions = {},
): Promise<CollisionKernel> {
  const family = familyNamed(member.elastic.family);
  assertFamilyTakes(family.name, grid.plasma);
  assertServes(member.elastic, { nf: flavoursOf(grid.plasma) });
  if (family.state === 'reduced') return family.openMember(member, grid, engine);

  const { physics } = member.elastic;
  const elastic = await family.openKernel(member.elastic, grid, engine);
  const second = member.inelastic && gridFamilyOf(member.inelastic);
  const learned = member.inelastic && (await second?.openKernel(member.inelastic, grid, engine));
  const exact = createInelasticKernel(grid, physics);
  return {
    grid,
    physics: physicsOn(grid, physics),
    async evaluate(f, { origin } = {}): Promise<Rates> {
      const inelastic = learned ? await learned.rate(f, origin) : exact.rate(f);
      return { elastic: await elastic.rate(f, origin, inelastic), inelastic };
    },
    // A learned inelastic kernel has no Jacobian that is known to be near the exact one.
    linearize: learned ? undefined : exact.linearize,
    negativeTail: Boolean(family.negativeTail && second?.negativeTail),
    close: async () => {
      await elastic.close();
      await learned?.close();
    },
  };
}

async function loadTarget(path: string, target: Target, lambda?: number): Promise<Model> {
  const model = await loadModel(path);
  if (model.target !== target) {
    throw new InputError(
      `${path} is a model of the ${model.target} kernel. Give one of the ${target} kernel here.`,
    );
  }
  return atCoupling(model, lambda);
}

export async function readMember(files: MemberFiles): Promise<Member> {
  const elastic = await loadTarget(files.elastic, 'elastic', files.lambda);
  if (files.inelastic === undefined) return { elastic };
  const inelastic = await loadTarget(files.inelastic, 'inelastic', files.lambda);
  assertServes(elastic, theoryOf(inelastic));
  return { elastic, inelastic };
}

/** One member as a collision kernel. */
export async function loadMember(
  files: MemberFiles,
  options?: MemberOptions,
): Promise<CollisionKernel> {
  return createSurrogate(await readMember(files), options);
}
