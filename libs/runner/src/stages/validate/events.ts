// Transport in the validation: the solver, each member and `rta` on the same small events.
import { mapInPool } from '@ektlab/jobs';
import { LEAST_STATES, type Calibration, type CellRange } from '@ektlab/surrogates';
import { MUCH_OUTSIDE } from '@ektlab/transport';
import type { EventCase, StoredMember, StoredShard } from '@ektlab/workspace';
import { range } from 'd3-array';
import { heldOutDomain } from '../../evolutions/couplings.js';
import { viscosityOf } from '../../evolutions/observe-starts.js';
import { runCached } from '../../run/cached-job.js';
import type { RunContext } from '../../run/context.js';
import { ensembleFiles, memberFiles } from '../../run/members.js';
import type { Experiment } from '../../schema/experiment.js';
import { heldOutFiles } from '../../training/score.js';
import type { Figures } from './checks.js';
import { compareEvent, eventFigures, isWithinThresholds, type EventRuns } from './event-figures.js';
import {
  drawJudged,
  fitBarsJob,
  modelEventJob,
  relaxEventJob,
  solveEventJob,
} from './event-job.js';
import { transportOf, type EventInput } from './event-job.js';
import { withRepeats } from './repeats.js';

function judgedEvents(experiment: Experiment): EventInput[] {
  const { transportEvents = 0, transportCells: cells, events } = experiment.validation;
  return range(transportEvents).map((index) => {
    const domain = heldOutDomain(experiment, 'validation events', index);
    const judged = { family: experiment.model.family, domain, index, cells, events };
    return { ...judged, name: drawJudged(judged).name };
  });
}

async function evolveByAll(
  run: RunContext,
  members: readonly StoredMember[],
  judged: EventInput,
): Promise<EventRuns> {
  const drawn = drawJudged(judged);
  const etaOverS = await viscosityOf(run, drawn.lambda);
  const solver = (await runCached(run, solveEventJob, judged)).value;
  const rta = (await runCached(run, relaxEventJob, { ...judged, etaOverS })).value;
  const own = [];
  for (const member of members)
    own.push((await runCached(run, modelEventJob, judged, memberFiles(run, member))).value);
  const name = `${judged.index + 1}: ${drawn.name}`;
  return withRepeats(
    { name, drawn, etaOverS, solver, rta, members: own },
    run.experiment.validation.thresholds,
    async (repeat) => (await runCached(run, solveEventJob, { ...judged, repeat })).value,
  );
}

/** They are fitted on the whole events of the data's validation split. */
async function calibrateBars(
  run: RunContext,
  members: readonly StoredMember[],
  shards: readonly StoredShard[],
): Promise<Calibration['events']> {
  const { validationEvents = 0 } = run.experiment.data;
  if (members.length === 1) return undefined;
  if (validationEvents < LEAST_STATES) {
    run.notify(
      `The error bars of events will not be calibrated: they need ${LEAST_STATES} whole events in ` +
        `the data, not ${validationEvents}. Raise data.validationEvents.`,
    );
    return undefined;
  }
  const files = { ...ensembleFiles(run, members), ...heldOutFiles(shards) };
  return (await runCached(run, fitBarsJob, { members: members.length }, files)).value;
}

interface TransportFindings {
  readonly events: EventCase[];
  readonly figures: Figures;
  readonly bars: Calibration['events'];
  /** What the events have spanned on which the first member met its thresholds, if any. */
  readonly cells?: CellRange;
}

/** The errors are those of the first member, which `transport` runs unless it is asked for error bars. */
export async function validateTransport(
  run: RunContext,
  members: readonly StoredMember[],
  shards: readonly StoredShard[],
  onProgress: (fraction: number) => void,
): Promise<TransportFindings> {
  const { model, validation } = run.experiment;
  const evolve = (judged: EventInput): Promise<EventRuns> => evolveByAll(run, members, judged);
  const judged = judgedEvents(run.experiment);
  const runs = await mapInPool(run, judged, evolve, onProgress);
  const bars = await calibrateBars(run, members, shards);
  const spans = runs
    .filter((each) => isWithinThresholds(each, validation.thresholds))
    .flatMap(({ members: [first] }) => (first.cells ? [first.cells] : []));
  const cells = spans.length > 0 ? transportOf(model.family).spanOf(spans) : undefined;
  const events = runs.map(compareEvent);
  for (const [at, each] of runs.entries()) {
    if (!cells || isWithinThresholds(each, validation.thresholds)) continue;
    const input = { ...judged[at], validated: cells };
    const { value } = await runCached(run, modelEventJob, input, memberFiles(run, members[0]));
    const isOutside = Math.max(...value.series.observables.outsideValidity) > MUCH_OUTSIDE;
    events[at] = { ...events[at], isOutside };
  }
  return {
    events,
    figures: eventFigures(runs, bars),
    bars,
    cells,
  };
}
