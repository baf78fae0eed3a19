import { hasOwnObjective, type StudyRecord } from '@ektlab/tracking';
import { fingerprintOf, type StageName } from '@ektlab/workspace';
import type { AnyRun } from '../run/context.js';

/** What a study searches, for a message. */
export function subjectOf(study: StudyRecord): string {
  return hasOwnObjective(study) ? `the ${study.name}` : `the ${study.name} kernel`;
}

/** Finds or makes the study with this definition, which supersedes the others of its name. */
export function openStudy(
  { store, experimentId }: AnyRun,
  stage: StageName,
  name: string,
  definition: object,
  objectives: readonly string[] = ['loss'],
): StudyRecord {
  const fingerprint = fingerprintOf(definition);
  return store.openStudy({ experimentId, stage, name, objectives, definition, fingerprint });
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
    openStudy(run, 'search', name, definition, objectivesOf(name)),
  );
  const ids = studies.map(({ id }) => id);
  store.retireStudies(experimentId, 'search', ids);

  for (const old of before.filter(({ id }) => !ids.includes(id))) {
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
