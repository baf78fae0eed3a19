import { hasOwnObjective, type StudyRecord } from '@ektlab/tracking';
import { fingerprintOf } from '@ektlab/workspace';
import type { AnyRun } from '../run/context.js';

/** What a study searches, for a message. */
export function subjectOf(study: StudyRecord): string {
  return hasOwnObjective(study) ? `the ${study.name}` : `the ${study.name} kernel`;
}

/** The search's study of each name. Those of another definition are set apart, with a notice. */
export function openStudies(
  run: AnyRun,
  names: readonly string[],
  definition: { readonly objectives: readonly string[] },
  objectivesOf: (name: string) => readonly string[] = () => definition.objectives,
): StudyRecord[] {
  const { experimentId, store } = run;
  const before = store
    .studies(experimentId)
    .filter(({ stage, current }) => current && stage === 'search');
  const studies = names.map((name) =>
    store.openStudy({
      experimentId,
      stage: 'search',
      name,
      objectives: objectivesOf(name),
      definition,
      fingerprint: fingerprintOf(definition),
    }),
  );
  store.retireStudies(
    experimentId,
    'search',
    studies.map(({ id }) => id),
  );

  for (const old of before.filter(({ id }) => !studies.some((study) => study.id === id))) {
    const was = Object(old.definition);
    const changed = Object.entries(definition).filter(
      ([key, value]) => fingerprintOf(value) !== fingerprintOf(was[key] ?? null),
    );
    const otherwise = hasOwnObjective(old) ? 'program' : 'model';
    run.notify(
      `The ${changed.map(([key]) => key).join(' and ') || otherwise} changed, so the ${store.tally(old.id).finished} earlier ` +
        `trials of ${subjectOf(old)} are set apart. They return if you change back, and \`ektlab history\` lists them.`,
    );
  }
  return studies;
}
