import type { Assessment, EventCandidate } from '../../../family/assessment.js';
import { eventToLabel } from '../data/events.js';
import { labelEvent } from '../data/label-event.js';
import { eventPlanOf } from '../data/plan.js';
import { readCells, writeCells } from '../data/shard.js';
import { createDoubt, spreadOn } from './disagreement.js';
import { judgedEvent, solveJudged } from './judged-events.js';
import { scoreClosure } from './score.js';

function eventOf({ data, domain, index }: EventCandidate): ReturnType<typeof eventToLabel> {
  return eventToLabel(eventPlanOf(data, domain, 'train', index), 'train');
}

export const closureAssessment: Assessment = {
  score: scoreClosure,
  heldOutEvents: async (validation) => (await readCells(validation)).events,
  judgedEvent,
  solveJudged,
  eventSpread: (members, candidate) => spreadOn(members, eventOf(candidate)[0]),
  async labelCells(members, candidate, path) {
    const [drawn, labelling] = eventOf(candidate);
    const doubt = members.length > 1 ? createDoubt(members, drawn.lambda) : undefined;
    return writeCells(path, { cells: await labelEvent(drawn, { ...labelling, doubt }) });
  },
};
