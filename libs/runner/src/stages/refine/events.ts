// The other part of a closure's round: the solver labels cells of those events on which the members
// end furthest apart.
import { join } from 'node:path';
import { deriveSeed } from '@ektlab/base';
import { mapInPool, type JobContext } from '@ektlab/jobs';
import {
  familyNamed,
  loadModel,
  ownDataOf,
  type EventCandidate,
  type FamilyName,
  type Model,
} from '@ektlab/surrogates';
import { SHARDS_FOLDER } from '@ektlab/workspace';
import { range, sort } from 'd3-array';
import { jobKind, runCached } from '../../run/cached-job.js';
import { ensembleFiles } from '../../run/members.js';
import { domainOf } from '../../schema/domain.js';
import type { Experiment } from '../../schema/experiment.js';
import { eventsPerRound } from '../../schema/refine.js';
import { labelEvolutions } from './evolutions.js';
import { trainingSamples, type Labelled, type RefinedShard, type Round } from './round.js';

/** About what one event gives. */
const CELLS_PER_EVENT = 50;
/** The share of a round's labels that are cells. Each costs the solver less than one of an evolution. */
const SHARE_OF_CELLS = 0.8;

/** The job's files are those of `ensembleFiles`. */
interface EventInput extends EventCandidate {
  readonly stem: string;
  readonly family: FamilyName;
}

function modelsIn(files: JobContext['files']): Promise<Model[]> {
  return Promise.all(Object.keys(files).map((_, member) => loadModel(files[`elastic-${member}`])));
}

async function eventSpread(input: EventInput, { files }: JobContext): Promise<number> {
  return ownDataOf(input.family).eventSpread(await modelsIn(files), input);
}

async function labelCells(input: EventInput, { files, outputFolder }: JobContext): Promise<number> {
  const path = join(outputFolder, `refine-train-${input.stem}.h5`);
  return ownDataOf(input.family).labelCells(await modelsIn(files), input, path);
}

export const eventSpreadJob = jobKind(
  'eventSpread',
  ['surrogates', 'closure', 'transport'],
  eventSpread,
);
export const labelCellsJob = jobKind(
  'labelCells',
  ['solver', 'surrogates', 'closure', 'transport'],
  labelCells,
  SHARDS_FOLDER,
);

export function drawsEvents({ model, refine }: Experiment): boolean {
  return Boolean(refine && familyNamed(model.family).ownData && eventsPerRound(refine) > 0);
}

async function labelEvents({
  run,
  refine,
  number,
  members,
  count,
  during,
}: Round): Promise<RefinedShard[]> {
  const { model, data, seed } = run.experiment;
  const domain = {
    ...domainOf(run.experiment),
    seed: deriveSeed(seed, 'refine', 'events', number),
  };
  const drawn = range(eventsPerRound(refine)).map((index) => ({
    family: model.family,
    data,
    domain,
    index,
  }));
  // Without members no event or cell is preferred.
  const files = ensembleFiles(run, refine.strategy === 'random' ? [] : members);
  const spreads = await mapInPool(
    run,
    drawn,
    async (input) => ({ input, ...(await runCached(run, eventSpreadJob, input, files)) }),
    during('exploring'),
  );
  const picked = sort(spreads, ({ value }) => -value).slice(0, Math.floor(count / CELLS_PER_EVENT));
  return mapInPool(
    run,
    picked,
    async ({ input }) => {
      const {
        value: samples,
        files: [shard],
      } = await runCached(run, labelCellsJob, input, files);
      return { ...shard, family: 'refine', split: 'train' as const, samples, gridKey: '' };
    },
    during('labelling'),
  );
}

/** Evolutions get the labels that the events leave. */
export async function labelEventsAndEvolutions(round: Round): Promise<Labelled> {
  // The progress of each takes half of exploring and labelling, which follow one another.
  const half =
    (phase: 'exploring' | 'labelling'): Round['during'] =>
    (part) =>
    (fraction) =>
      round.during(phase)((fraction + Number(part === 'labelling')) / 2);
  const count = SHARE_OF_CELLS * round.count;
  const ofEvents = await labelEvents({ ...round, count, during: half('exploring') });
  const left = round.count - trainingSamples(ofEvents);
  const { shards } = await labelEvolutions({ ...round, count: left, during: half('labelling') });
  return { picks: [], shards: [...ofEvents, ...shards] };
}
