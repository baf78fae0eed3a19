// The closure with three flavours on a lead collision of 120 × 120 cells and 41 slices, from 0.2 to
// 1.2 fm at η/s = 0.16, on two cores. It counts all that the command does between reading the event
// and writing the result, but for checkpoints.
import { createDynamics, loadTheory } from '@ektlab/simulation';
import { coarseCellWarnings, planTransport, runPlan } from '@ektlab/transport';
import { timed } from '../clock.js';
import { report } from './report.js';
import { leadCollision } from './transport-events.js';

const settings = { times: [0.2, 1.2], nf: 3, etaOverS: 0.16 };
const event = leadCollision(120, 41);

const { value, seconds, wallSeconds } = await timed(async () => {
  const [collisions] = (await createDynamics(await loadTheory(settings))).members;
  const plan = await planTransport(event, { times: settings.times, collisions, workers: 2 });
  await coarseCellWarnings(plan);
  return runPlan(plan);
});
const peak = 1024 * process.resourceUsage().maxRSS;
const { resolution, bytes } = value.plan;

console.log(
  `${resolution.azimuths} azimuths, ${resolution.rings} rings, ${resolution.steps} steps`,
);
report('Time on two cores', wallSeconds, 's', { atMost: 600 });
report('Cores that it keeps busy', seconds / wallSeconds, '');
report('Peak memory', peak / 1e9, 'GB', { atMost: 8 });
report('Error of the estimate of memory', 100 * Math.abs(bytes / peak - 1), '%', { atMost: 10 });
