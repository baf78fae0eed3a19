import { processorSeconds } from '@ektlab/base';
import type { JobContext } from '@ektlab/jobs';
import { seriesOf } from '@ektlab/simulation';
import {
  atCoupling,
  fitEventBars,
  inCellsOf,
  loadModel,
  lookOf,
  ownDataOf,
} from '@ektlab/surrogates';
import type {
  Calibration,
  CellRange,
  ComparedEvent,
  DrawnEvent,
  EventLook,
  EventSeries,
  EvolvedBySolver,
  FamilyName,
  InCells,
  JudgedEvent,
  Model,
} from '@ektlab/surrogates';
import {
  landauMatchField,
  rtaCollisions,
  transport,
  type Observer,
  type TransportOptions,
} from '@ektlab/transport';
import { range } from 'd3-array';
import { jobKind } from '../../run/cached-job.js';
import { heldOutPaths } from '../../training/score.js';

export interface EventInput extends JudgedEvent {
  readonly family: FamilyName;
  /** What it comes to, so that a stored run is never taken for that of another event. */
  readonly name?: string;
}

export interface ObservedEvent {
  readonly looks: readonly EventLook[];
  readonly series: EventSeries;
  /** Processor time. */
  readonly seconds: number;
  /** These are a model's: its own η/s, and what the event's cells have spanned. */
  readonly etaOverS?: number;
  readonly cells?: CellRange;
}

type Frames = EvolvedBySolver['frames'];

export function drawJudged(judged: EventInput): DrawnEvent {
  return ownDataOf(judged.family).judgedEvent(judged);
}

export function transportOf(family: FamilyName): InCells {
  const inCells = inCellsOf(family);
  if (inCells) return inCells;
  throw new Error(`The ${family} family does not run in transport.`);
}

async function framesOf(
  { event, options }: DrawnEvent,
  more: Omit<TransportOptions, 'times'>,
): Promise<Frames> {
  return (await transport(event, { ...options, ...more, workers: 1 })).frames;
}

function seriesOn({ event }: DrawnEvent, frames: Frames): EventSeries {
  const fluids = frames.map((frame) => ({ ...frame, fluid: landauMatchField(frame.tensor) }));
  return seriesOf(event.lattice, fluids);
}

async function observed(drawn: DrawnEvent, evolve: () => Promise<Frames>): Promise<ObservedEvent> {
  const began = processorSeconds();
  const frames = await evolve();
  const seconds = processorSeconds() - began;
  return { seconds, looks: frames.map(lookOf), series: seriesOn(drawn, frames) };
}

function withSolver(judged: EventInput): Promise<ObservedEvent> {
  const drawn = drawJudged(judged);
  return observed(drawn, () => ownDataOf(judged.family).solveJudged(judged));
}

function withRta({
  etaOverS,
  ...judged
}: EventInput & { etaOverS: number }): Promise<ObservedEvent> {
  const drawn = drawJudged(judged);
  const collisions = rtaCollisions(etaOverS, judged.domain.grid.nf);
  return observed(drawn, () => framesOf(drawn, { collisions }));
}

/** At the resolution that a user's run would choose. `validated` replaces the range of its training. */
async function withModel(
  { validated, ...judged }: EventInput & { validated?: CellRange },
  { files }: JobContext,
): Promise<ObservedEvent> {
  const drawn = drawJudged(judged);
  const model = atCoupling(await loadModel(files.elastic), drawn.lambda);
  const inCells = transportOf(model.family);
  const survey = inCells.survey(model);
  let surveying = 0;
  const timedSurvey: Observer = {
    afterFlight(flight, state) {
      const began = processorSeconds();
      survey.afterFlight?.(flight, state);
      surveying += processorSeconds() - began;
    },
  };
  const options = {
    collisions: inCells.collisions({ ...model, cells: validated }),
    observers: [timedSurvey],
  };
  const own = await observed(drawn, () => framesOf(drawn, options));
  const seconds = own.seconds - surveying;
  return { ...own, seconds, etaOverS: inCells.viscosity(model), cells: survey.span() };
}

/** The job's files are those of `ensembleFiles` and of `heldOutFiles`. */
async function fitBars(
  input: { members: number },
  { files }: JobContext,
): Promise<Calibration['events']> {
  const models: Model[] = await Promise.all(
    range(input.members).map((member) => loadModel(files[`elastic-${member}`])),
  );
  const [{ family }] = models;
  const compared: ComparedEvent[] = [];
  for (const { drawn, resolution, frames } of await ownDataOf(family).heldOutEvents(
    heldOutPaths(files),
  )) {
    const members: EventSeries[] = [];
    for (const model of models) {
      const collisions = transportOf(family).collisions(atCoupling(model, drawn.lambda));
      // The rings are those of a user's run, whose error the bars must cover too. The rest is the
      // solver's, as its coarse streaming would otherwise count against the members.
      const { azimuths, shifts, timeStep } = resolution;
      members.push(
        seriesOn(drawn, await framesOf(drawn, { collisions, azimuths, shifts, timeStep })),
      );
    }
    compared.push({ name: String(compared.length), members, solver: seriesOn(drawn, frames) });
  }
  return fitEventBars(compared);
}

export const solveEventJob = jobKind('solveEvent', ['solver', 'transport'], withSolver);
export const relaxEventJob = jobKind('relaxEvent', ['transport'], withRta);
export const modelEventJob = jobKind(
  'modelEvent',
  ['surrogates', 'closure', 'transport'],
  withModel,
);
export const fitBarsJob = jobKind(
  'fitBars',
  ['surrogates', 'closure', 'transport', 'verdicts'],
  fitBars,
);
