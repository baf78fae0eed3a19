import { readFile } from 'node:fs/promises';
import { join } from 'node:path';
import { writeAtomically } from '@ektlab/base';
import { labelStates, type LabelledShard } from '@ektlab/datasets';
import { DivergenceError, evolve, type Frame } from '@ektlab/evolution';
import { gridFromNodes, type GridNodes } from '@ektlab/grids';
import type { JobContext } from '@ektlab/jobs';
import type { CollisionKernel } from '@ektlab/kernels';
import type { EngineName } from '@ektlab/networks';
import { describeState, disagreement, loadMember, loadModel, novelty } from '@ektlab/surrogates';
import type { InitialCondition } from '../../evolutions/observation.js';
import { MEMBER_PATIENCE } from '../../evolutions/observe.js';
import type { Candidate } from './candidate.js';

interface ExploreInput {
  readonly stem: string;
  readonly start: InitialCondition;
  /** The job's files are `elastic-0`, `inelastic-0` if that is learned, `elastic-1` and so on. */
  readonly members: number;
  /** The member that evolves the state. The others only give their rates along the way. */
  readonly leader: number;
  readonly engine?: EngineName;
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
  input: ExploreInput,
  { files, outputFolder }: JobContext,
): Promise<Candidate[]> {
  const grid = gridFromNodes(input.start.grid);
  const { range } = await loadModel(files[`elastic-${input.leader}`]);
  const kernels: CollisionKernel[] = [];
  try {
    for (let member = 0; member < input.members; member++) {
      const models = {
        elastic: files[`elastic-${member}`],
        inelastic: files[`inelastic-${member}`],
      };
      kernels.push(await loadMember(models, { grid, engine: input.engine }));
    }
    const frames = await framesOf(kernels[input.leader], input.start);
    const candidates: Candidate[] = [];
    for (const [index, { t, f }] of frames.entries()) {
      const description = describeState(grid, f);
      candidates.push({
        t,
        dwell: dwellAt(input.start.times, index),
        description,
        novelty: novelty(range, description),
        disagreement: await disagreement(kernels, f),
      });
    }
    const states = frames.map(({ f }) => Buffer.from(f.buffer, f.byteOffset, f.byteLength));
    await writeAtomically(join(outputFolder, `${input.stem}.f64`), Buffer.concat(states));
    return candidates;
  } finally {
    for (const kernel of kernels) await kernel.close();
  }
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

export const exploreJob = {
  name: 'explore',
  dependsOn: ['states', 'steppers', 'surrogates', 'solver'],
  perform: explore,
} as const;
export const labelPicksJob = {
  name: 'labelPicks',
  dependsOn: ['states', 'solver'],
  perform: labelPicks,
} as const;
