import { pairByRank } from '../../run/members.js';
import type { Stage } from '../../run/stage.js';
import { trainJob } from '../../training/job.js';
import { rankSearch } from './ranking.js';
import { trainMembers } from './train-members.js';

/** Trains the best trials of each search again, for longer. */
export const ensembleStage: Stage<'ensemble'> = {
  name: 'ensemble',
  jobs: [trainJob],
  async step(run, { generate, search }) {
    const { store, experimentId } = run;
    const searches = search.studies.flatMap((id) => store.study(id) ?? []);
    const rankings = searches.map((study) => rankSearch(run, study));
    const studies = rankings.map(({ memberStudy }) => memberStudy.id);
    store.retireStudies(experimentId, 'ensemble', studies);

    return {
      // Stored fingerprints are of these very keys.
      inputs: {
        count: run.experiment.ensemble.members,
        rosters: rankings.map(({ memberStudy, trials }) => [
          memberStudy.id,
          trials.map(({ number }) => number),
        ]),
      },
      async work(progress) {
        const members = pairByRank(await trainMembers(run, rankings, generate.shards, progress));
        // An interrupted run may have begun members that have since lost their place.
        for (const id of studies) store.abandonTrials(id);
        return { members };
      },
    };
  },
};
