import { InputError } from '@ektlab/base';
import { knownAs, parseOptions, shownValue } from '@ektlab/base/parse';
import { z } from 'zod';
import { nearestUnspent, spentValues } from './coverage.js';
import { curveOf } from './curve.js';
import {
  contains,
  countOf,
  describe,
  faultOf,
  type Distribution,
  type ParamValue,
} from './distribution.js';
import type { Direction, FrozenTrial, Params } from './frozen-trial.js';
import type { Sampler, Suggest } from './samplers/sampler.js';
import type { Stopper } from './stoppers/stopper.js';

const rangeOptions = z.strictObject({
  /** Spread the values evenly in their logarithm. */
  log: knownAs(z.boolean(), 'logScale', 'logarithmic', 'scale').optional(),
  step: knownAs(z.number(), 'q').optional(),
});

type RangeOptions = z.input<typeof rangeOptions>;

/** What a trial needs of its study. */
export interface TrialHost {
  directions: readonly Direction[];
  sampler: Sampler;
  stopper?: Stopper;
  othersOf(record: FrozenTrial): FrozenTrial[];
  /** Whether the study still waits for this run of the trial. */
  isAwaited(trial: Trial): boolean;
  assertSameSpace(name: string, distribution: Distribution): void;
  noteProgress?(record: FrozenTrial, step?: number): void;
}

/** How often a sampler may try again for a new point, before the nearest new one is taken. */
const REDRAWS = 3;

/** One evaluation of the objective. Asking twice for a parameter gives the same value. */
export class Trial {
  private suggester?: Suggest;
  private stopped = false;

  constructor(
    private readonly host: TrialHost,
    private record: FrozenTrial,
    private readonly queued: Params = {},
  ) {}

  get number(): number {
    return this.record.number;
  }

  float(name: string, low: number, high: number, options?: RangeOptions): number {
    return this.range(name, 'float', low, high, options);
  }

  int(name: string, low: number, high: number, options?: RangeOptions): number {
    return this.range(name, 'int', low, high, options);
  }

  categorical<const T extends ParamValue>(name: string, choices: readonly T[]): T {
    if (typeof choices !== 'object' || !(Symbol.iterator in Object(choices))) {
      throw new InputError(
        `Parameter "${name}": the choices are ${shownValue(choices)}. Give a list.`,
      );
    }
    return this.suggest(name, { type: 'categorical', choices: [...choices] }) as T;
  }

  /** Notes the first objective's value after a step, replacing any earlier report of that step. */
  report(step: number, value: number): void {
    if (!Number.isInteger(step) || step < 0) {
      throw new InputError(
        `step is ${step}. Give a whole number of at least 0. Unlike in Optuna, it comes first: report(step, value).`,
      );
    }
    if (!this.host.isAwaited(this)) return;
    const { record: trial, host } = this;
    curveOf(trial).add(step, Number.isFinite(value) ? value : null);
    host.noteProgress?.(trial, step);
    const context = { trial, step, others: host.othersOf(trial), direction: host.directions[0] };
    this.stopped ||= host.stopper?.shouldStop(context) ?? false;
  }

  /** Whether the stopper has given up on this trial, or the study no longer waits for it. */
  shouldStop(): boolean {
    return this.stopped || !this.host.isAwaited(this);
  }

  /** A copy of the trial's record as it stands, to store. */
  freeze(): FrozenTrial {
    return structuredClone(this.record);
  }

  /** The value of a parameter with any distribution. */
  suggest(name: string, distribution: Distribution): ParamValue {
    const fault =
      name in Object.prototype ? 'the name is reserved. Choose another.' : faultOf(distribution);
    if (fault) throw new InputError(`Parameter "${name}": ${fault}`);
    // A trial that was given up may still ask, but no longer writes to the study.
    if (!this.host.isAwaited(this)) this.record = this.freeze();
    const { params, distributions } = this.record;

    if (!(name in params)) {
      this.host.assertSameSpace(name, distribution);
      params[name] = this.choose(name, distribution);
      distributions[name] = distribution;
      if (this.host.isAwaited(this)) this.host.noteProgress?.(this.record);
    } else if (describe(distributions[name]) !== describe(distribution)) {
      throw new InputError(
        `Trial ${this.number} has "${name}" as ${describe(distributions[name])}, and now asks for ${describe(distribution)}. Give each parameter its own name.`,
      );
    }
    return params[name];
  }

  private range(
    name: string,
    type: 'float' | 'int',
    low: number,
    high: number,
    options: RangeOptions = {},
  ): number {
    const { log, step } = parseOptions(`trial.${type}`, rangeOptions, options);
    const spacing = { ...(log && { log }), ...(step !== undefined && { step }) };
    return this.suggest(name, { type, low, high, ...spacing }) as number;
  }

  private choose(name: string, distribution: Distribution): ParamValue {
    if (name in this.queued) {
      const value: unknown = this.queued[name];
      if (contains(distribution, value)) return value;
      throw new InputError(
        `The queued value ${JSON.stringify(value)} of "${name}" is not ${describe(distribution)}. Change it, or widen the space.`,
      );
    }
    const { record: trial, host } = this;
    const others = host.othersOf(trial);
    const reach = (whole: Distribution): Distribution => host.sampler.discretize?.(whole) ?? whole;
    const reachable = reach(distribution);
    const spent = spentValues(others, trial.params, name, reachable, reach);

    this.suggester ??= host.sampler.begin({ trial, others, directions: host.directions });
    let value = this.suggester(name, distribution);
    if (spent.size === countOf(reachable)) return value;
    for (let redraw = 0; redraw < REDRAWS && spent.has(value); redraw++) {
      value = this.suggester(name, distribution);
    }
    return spent.has(value) ? nearestUnspent(reachable, value, spent) : value;
  }
}
