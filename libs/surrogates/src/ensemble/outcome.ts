// What an ensemble's validation came to, and how its users are told.
import { rounded } from '@ektlab/base';
import { z } from 'zod';
import { pretrainedFolder } from './folder.js';

const outcomeSchema = z.enum(['passed', 'failed', 'unjudged', 'outdated']);

/**
 * `unjudged`: no check failed, but none showed the ensemble to be accurate. `outdated`: an earlier
 * ektlab judged it in a way that has been corrected since.
 */
export type Outcome = z.output<typeof outcomeSchema>;

const figureSchema = z.object({
  /** The check's name under `validation.thresholds`. Earlier cards lack it. */
  key: z.string().optional(),
  name: z.string(),
  /** `null` where the figure was not finite. */
  value: z.number().nullable(),
  limit: z.string().optional(),
  passed: z.boolean().optional(),
  /** Of a figure that failed: whether it meets the default threshold, in all cases inside the ensemble's range. */
  meetsDefault: z.boolean().optional(),
  /** Why it is not judged, in spite of its limit. */
  note: z.string().optional(),
});

/** On a card without keys, the one check that is looked up by its key is known by its title. */
function withKey(figure: z.output<typeof figureSchema>): z.output<typeof figureSchema> {
  const isAnisotropy = !figure.key && figure.name.includes('error of the anisotropy');
  return isAnisotropy ? { ...figure, key: 'anisotropyError' } : figure;
}

export const cardSchema = z.object({
  /** The command that makes the ensemble again. */
  command: z.string(),
  /** Sentences about its training data. */
  data: z.array(z.string()),
  validation: z.array(figureSchema.overwrite(withKey)),
  outcome: outcomeSchema.optional(),
});

/** Where an ensemble came from and how well it did, for its README. */
export type Card = z.output<typeof cardSchema>;

/** A card that a program has written may leave its outcome to its figures. */
export function outcomeOf({ outcome, validation }: Card): Outcome {
  if (outcome) return outcome;
  if (validation.some(({ passed }) => passed === false)) return 'failed';
  return validation.some(({ passed }) => passed) ? 'passed' : 'unjudged';
}

function describeFailure({ name, value, limit }: Card['validation'][number]): string {
  const figure = value === null ? 'not measurable' : rounded(value, 3);
  return `${name}: ${figure}${limit ? `, against ${limit}` : ''}.`;
}

const CHECK = 'Check its results against the solver.';

/** A warning, unless the ensemble has passed its verdict. */
export function verdictWarnings({ name, card }: { name: string; card?: Card }): string[] {
  const subject = `The ensemble "${name}"`;
  if (!card) return [`${subject} has no verdict: it has not been validated. ${CHECK}`];
  const failures = card.validation.filter(({ passed }) => passed === false).map(describeFailure);
  const warnings: Record<Outcome, string[]> = {
    passed: [],
    failed: [[`${subject} failed its verdict.`, ...failures, CHECK].join(' ')],
    unjudged: [`${subject} has no verdict: its checks do not show that it is accurate. ${CHECK}`],
    outdated: [
      `${subject} has no valid verdict or bands: its validation` +
        `${failures.length ? ', which it failed,' : ''} is from an earlier ektlab and has since ` +
        `been corrected. \`ektlab run ${name} --resume\` in its workspace makes them again, ` +
        'without training.',
    ],
  };
  return warnings[outcomeOf(card)];
}

/**
 * What a run says of its ensemble. A pretrained one has aims that its user did not set. Its card gives
 * those that it missed, and a run warns only if, inside its range, it also fails the default thresholds.
 */
export function runWarnings({
  manifest,
  folder,
}: {
  readonly manifest: { name: string; card?: Card };
  readonly folder: string;
}): string[] {
  const failures = manifest.card?.validation.filter(({ passed }) => passed === false) ?? [];
  const meetsDefaults = failures.length > 0 && failures.every(({ meetsDefault }) => meetsDefault);
  return meetsDefaults && folder === pretrainedFolder(manifest.name)
    ? []
    : verdictWarnings(manifest);
}
