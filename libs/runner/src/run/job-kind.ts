import type { JobContext } from '@ektlab/jobs';
import type { CodePart } from '@ektlab/workspace';

/** Work for a worker. It depends on its input and files alone, and never sees the store. */
export interface JobKind<Input = never, Value = unknown> {
  readonly name: string;
  /** The code whose correction makes its stored results wrong. */
  readonly dependsOn: readonly CodePart[];
  readonly perform: (input: Input, context: JobContext) => Promise<Value>;
}
