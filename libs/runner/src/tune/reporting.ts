import { shownValue } from '@ektlab/base/parse';
import type { Store, TrialRecord } from '@ektlab/tracking';
import type { Trial } from '@ektlab/tuning';
import type { Report } from '../programs/reports.js';

/** A trial has fields of these names, so a metric is kept as `reported_NAME`. */
const TAKEN =
  /^(number|state|params|kernel|values|error|best|configuration|epochs|seconds|bestEpoch|searchTrial)$/;
const MOST_METRICS = 200;
const LAST_STEP = 1e12;

/** The name under which a trial's attributes hold a metric. */
export function attributeOf(metric: string): string {
  return TAKEN.test(metric) || metric in Object.prototype ? `reported_${metric}` : metric;
}

/** What one attempt at a trial has reported. It tells the store and the stopper. */
export class Reporting {
  last?: { readonly step: number; readonly value: number };
  /** The latest of each. */
  readonly metrics = new Map<string, Report['metrics'][string]>();
  isStopped = false;

  constructor(
    private readonly store: Store,
    private readonly record: TrialRecord,
    private readonly trial: Trial,
  ) {
    store.clearReports(record.id);
  }

  /** Throws, to fail the trial, if the step is none. */
  add({ value, step: given, metrics }: Report): void {
    if (this.isStopped) return;
    const step = Number(given ?? (this.last?.step ?? 0) + 1);
    if (!Number.isInteger(step) || step < 0 || step > LAST_STEP) {
      throw new Error(`It reported the step ${shownValue(given)}. Give whole numbers from 0.`);
    }
    this.last = { step, value };
    for (const [metric, figure] of Object.entries(metrics)) {
      const name = attributeOf(metric);
      if (this.metrics.size < MOST_METRICS || this.metrics.has(name))
        this.metrics.set(name, figure);
    }
    this.store.recordReport(this.record, step, value);
    this.trial.report(step, value);
    this.isStopped = this.trial.shouldStop();
  }
}
