import { readFile } from 'node:fs/promises';
import { join } from 'node:path';
import { writeAtomically } from '@ektlab/base';
import { labelStates, type DataDomain, type LabelledShard } from '@ektlab/datasets';
import { DivergenceError, evolve, evolveEnsemble, jackknife, type Frame } from '@ektlab/evolution';
import { gridFromNodes, moments, type Grid, type GridNodes, type MomentName } from '@ektlab/grids';
import type { JobContext } from '@ektlab/jobs';
import type { CollisionKernel } from '@ektlab/kernels';
import type { EngineName } from '@ektlab/networks';
import {
  describeState,
  disagreement,
  loadMember,
  loadModel,
  novelty,
  ownDataOf,
  type FamilyName,
} from '@ektlab/surrogates';
import { SHARDS_FOLDER } from '@ektlab/workspace';
import type { InitialCondition } from '../../evolutions/observation.js';
import { MEMBER_PATIENCE } from '../../evolutions/observe.js';
import { jobKind } from '../../run/cached-job.js';
import type { Experiment } from '../../schema/experiment.js';
import type { Candidate } from './pick.js';

interface ExploreInput {
  readonly stem: string;
  readonly start: InitialCondition;
  readonly members: number;
  /** The member that evolves the state. The others only give their rates along the way. */
  readonly leader: number;
  readonly engine?: EngineName;
}

/** Does `work` with the members as kernels. The job's files are those of `ensembleFiles`. */
async function withMembers<T>(
  { files }: JobContext,
  { lambda, ...options }: { grid: Grid; engine?: EngineName; lambda?: number },
  work: (kernels: CollisionKernel[]) => Promise<T>,
): Promise<T> {
  const kernels: CollisionKernel[] = [];
  try {
    for (let member = 0; `elastic-${member}` in files; member++) {
      const [elastic, inelastic] = [files[`elastic-${member}`], files[`inelastic-${member}`]];
      kernels.push(await loadMember({ elastic, inelastic, lambda }, options));
    }
    return await work(kernels);
  } finally {
    for (const kernel of kernels) await kernel.close();
  }
}

/** The frames up to the end, or up to where the member breaks down: those are the ones to learn. */
async function framesOf(
  kernel: CollisionKernel,
  { f, times, expansion }: InitialCondition,
): Promise<Frame[]> {
  const frames: Frame[] = [];
  try {
    await evolve(kernel, f, {
      times,
      expansion: expansion ? 'bjorken' : undefined,
      patience: MEMBER_PATIENCE,
      onFrame: (frame) => frames.push(frame),
      // These frames only propose states, which the solver then labels.
      onViolation: () => undefined,
    });
  } catch (error) {
    if (!(error instanceof DivergenceError)) throw error;
  }
  return frames;
}

/** Half way to each neighbour, and at most the 1/T in which a plasma forgets an error. */
function dwellAt(times: readonly number[], index: number): number {
  return Math.min(((times[index + 1] ?? times[index]) - (times[index - 1] ?? times[index])) / 2, 1);
}

/**
 * Evolves a state with the ensemble and scores its snapshots, whose f it writes one after another.
 * The kernels are conformal, so a snapshot of an expansion serves as a state of the start's grid.
 */
async function explore(
  { stem, start, leader, engine }: ExploreInput,
  context: JobContext,
): Promise<Candidate[]> {
  const grid = gridFromNodes(start.grid);
  const { range } = await loadModel(context.files[`elastic-${leader}`]);
  return withMembers(context, { grid, engine }, async (kernels) => {
    const frames = await framesOf(kernels[leader], start);
    const candidates: Candidate[] = [];
    for (const [index, { t, f }] of frames.entries()) {
      const description = describeState(grid, f);
      candidates.push({
        t,
        dwell: dwellAt(start.times, index),
        description,
        novelty: novelty(range, description),
        disagreement: await disagreement(kernels, f),
      });
    }
    const states = frames.map(({ f }) => Buffer.from(f.buffer, f.byteOffset, f.byteLength));
    await writeAtomically(join(context.outputFolder, `${stem}.f64`), Buffer.concat(states));
    return candidates;
  });
}

interface LabelInput {
  readonly stem: string;
  readonly plan: LabelledShard;
  /** The grid that the snapshots lie on. */
  readonly grid: GridNodes;
  /** Each is a snapshot in one of the job's files, which `explore` wrote. */
  readonly picks: readonly { file: string; snapshot: number; evolution: number; t: number }[];
}

async function labelPicks(
  { stem, plan, picks, ...input }: LabelInput,
  { files, outputFolder }: JobContext,
): Promise<void> {
  const grid = gridFromNodes(input.grid);
  const bytes = grid.size * Float64Array.BYTES_PER_ELEMENT;
  const states = [];
  for (const { file, snapshot, evolution, t } of picks) {
    const own = Uint8Array.from(
      (await readFile(files[file])).subarray(snapshot * bytes, (snapshot + 1) * bytes),
    );
    states.push({ grid, f: new Float64Array(own.buffer), evolution, t });
  }
  await labelStates(states, plan, join(outputFolder, `${plan.name}-${plan.split}-${stem}.h5`));
}

/** Each moment, and the one that its spread is measured against. */
const SCALES: readonly (readonly [MomentName, MomentName])[] = [
  ['number', 'number'],
  ['energy', 'energy'],
  ['pxx', 'energy'],
  ['pzz', 'energy'],
];

/** The widest spread of the members along one evolution. */
async function spread(
  { start }: { start: InitialCondition },
  context: JobContext,
): Promise<number> {
  const expansion = start.expansion ? 'bjorken' : undefined;
  const { members } = await withMembers(
    context,
    { grid: gridFromNodes(start.grid), lambda: start.lambda },
    (kernels) => evolveEnsemble(kernels, start.f, { times: start.times, expansion }),
  );
  const spreads = start.times.flatMap((_, at) => {
    const all = members.map((frames) => moments(frames[at].grid, frames[at].f));
    return SCALES.map(
      ([name, scale]) => jackknife(all.map((own) => own[name])).error / all[0][scale],
    );
  });
  return Math.max(...spreads);
}

interface SolveInput {
  readonly stem: string;
  readonly family: FamilyName;
  readonly start: InitialCondition;
  readonly data: Experiment['data'];
  readonly domain: DataDomain;
}

function solveStart(
  { stem, family, start, data, domain }: SolveInput,
  { outputFolder }: JobContext,
): Promise<number> {
  const path = join(outputFolder, `refine-train-${stem}.h5`);
  const placed = { ...start, grid: gridFromNodes(start.grid) };
  const physics = { ...domain.physics, lambda: start.lambda ?? domain.physics.lambda };
  return ownDataOf(family).label([placed], data, { ...domain, physics }, path);
}

const SOLVING = ['states', 'steppers', 'solver'] as const;
export const spreadJob = jobKind('spread', ['states', 'surrogates'], spread);
export const solveStartJob = jobKind('solveStart', SOLVING, solveStart, SHARDS_FOLDER);
export const exploreJob = jobKind('explore', [...SOLVING, 'surrogates'], explore);
export const labelPicksJob = jobKind('labelPicks', ['states', 'solver'], labelPicks, SHARDS_FOLDER);
