import type { Executor } from '@ektlab/jobs';
import type { Store } from '@ektlab/tracking';
import type { StageName } from '@ektlab/workspace';
import type { Experiment } from '../schema/experiment.js';

/** What a run tells its caller as it goes. */
export type RunEvent =
  | { readonly kind: 'started' | 'reused'; readonly stage: StageName }
  | {
      readonly kind: 'progress';
      readonly stage: StageName;
      readonly fraction: number;
      readonly detail: string;
    }
  | { readonly kind: 'finished'; readonly stage: StageName; readonly seconds: number }
  | { readonly kind: 'notice'; readonly message: string };

/** All that a stage works with. The search of a user's program has other settings. */
export interface RunContext<Settings = Experiment> {
  readonly experiment: Settings;
  readonly experimentId: number;
  /** The workspace, as an absolute path. */
  readonly folder: string;
  readonly store: Store;
  readonly executor: Executor;
  readonly signal: AbortSignal;
  /** What an earlier release may have called a job's request, for want of today's fingerprint. */
  formerNames(request: unknown): string[];
  emit(event: RunEvent): void;
  /** Emits a notice. */
  notify(message: string): void;
}

/** The run of an experiment or of a user's program. */
export type AnyRun = RunContext<{ readonly name: string }>;
