import { InputError } from '@ektlab/base';
import type { ColumnChoice } from './column-choice.js';
import type { Recorded } from './recorded-physics.js';

/** As many as the largest grid has nodes. */
export const MOST_POINTS = 4_000_000;
const TIMES_LISTED = 12;
const FIELDS = ['p', 'cosTheta', 'phi', 'f', 'fq', 'place'] as const;

/** What to take from a file. */
export interface PointsOptions {
  /** Which state, if there are several. */
  readonly time?: number;
  readonly choice?: ColumnChoice;
}

/** Whether a time in a file is the one asked for, allowing for float32 and for six digits. */
export function isSameTime(t: number, wanted: number): boolean {
  return Math.abs(t - wanted) <= 5e-6 * Math.abs(wanted);
}

/** Refuses to choose among several times, or to stand one in for a time that is not there. */
export function assertTimeChosen(path: string, times: readonly number[], wanted?: number): void {
  if (wanted === undefined ? times.length <= 1 : times.some((t) => isSameTime(t, wanted))) return;
  if (times.length === 0) throw new InputError(`${path} has no column t. Leave out --input-time.`);
  const listed =
    times.slice(0, TIMES_LISTED).join(', ') + (times.length > TIMES_LISTED ? ', …' : '');
  const absent = wanted === undefined ? '' : `, and none at ${wanted}`;
  throw new InputError(
    `${path} holds states at t = ${listed}${absent}. Choose one with --input-time.`,
  );
}

function faultOf(
  p: number,
  cosTheta: number,
  phi: number,
  f: number,
  fq = 0,
  t = 0,
): string | undefined {
  if (!Number.isFinite(t)) return `t is ${t}. Give a time.`;
  if (!(p >= 0 && p < Infinity)) return `p is ${p}. Give a finite momentum that is not negative.`;
  if (!(Math.abs(cosTheta) <= 1 + 1e-6)) {
    return `cos_theta is ${cosTheta}. Give the cosine, from -1 to 1, not the angle.`;
  }
  if (!(Math.abs(phi) < 6.31)) return `phi is ${phi}. Give radians, from 0 to 2π or -π to π.`;
  if (p > 0 && !(f >= 0 && f < Infinity)) return `f is ${f}. Make f finite and not negative.`;
  if (p > 0 && !(fq >= 0 && fq <= 1)) {
    return `f_q is ${fq}. Give the occupancy of one quark state, from 0 to 1.`;
  }
  return undefined;
}

/** The points of a file at one time, in the order of the file. Absent angles are 0. */
export class Points {
  count = 0;
  p = new Float64Array();
  cosTheta = new Float64Array();
  phi = new Float64Array();
  f = new Float64Array();
  /** The quarks' f, which is 0 unless the file gives it. */
  fq = new Float64Array();
  givesQuarks = false;
  /** A line number, or an index into a dataset. */
  place = new Float64Array();
  readonly notes: string[] = [];
  recorded: Recorded = {};
  private readonly times = new Set<number>();
  private chosenTime: number | undefined;

  /** The file has at most `bound` points. Only the room that they fill takes memory. */
  constructor(
    readonly path: string,
    private readonly placeName: 'line' | 'element',
    bound: number,
    private readonly wantedTime?: number,
  ) {
    for (const field of FIELDS) this[field] = new Float64Array(Math.min(bound, MOST_POINTS) + 1);
  }

  describe(point: number): string {
    return `${this.placeName} ${this.place[point]}`;
  }

  error(point: number, problem: string): InputError {
    return new InputError(`${this.path}, ${this.describe(point)}: ${problem}`);
  }

  private isAtChosenTime(t: number): boolean {
    if (this.times.size <= TIMES_LISTED) this.times.add(t);
    if (this.chosenTime === undefined && isSameTime(t, this.wantedTime ?? t)) {
      this.times.add((this.chosenTime = t));
    }
    return t === this.chosenTime;
  }

  /** At p = 0, which has no volume, f may be anything: it is often infinite there. */
  add(
    place: number,
    p: number,
    cosTheta: number,
    phi: number,
    f: number,
    fq?: number,
    t?: number,
  ): void {
    if (t !== undefined && Number.isFinite(t) && !this.isAtChosenTime(t)) return;
    const point = this.count++;
    this.place[point] = place;
    const fault = faultOf(p, cosTheta, phi, f, fq, t);
    if (fault) throw this.error(point, fault);
    if (point === MOST_POINTS)
      throw this.error(point, `there are more than ${MOST_POINTS} points. Keep fewer.`);
    this.p[point] = p;
    this.cosTheta[point] = cosTheta;
    this.phi[point] = phi;
    this.f[point] = f;
    if (fq === undefined) return;
    this.fq[point] = fq;
    this.givesQuarks = true;
  }

  finish(): this {
    assertTimeChosen(this.path, [...this.times], this.wantedTime);
    for (const field of FIELDS) this[field] = this[field].subarray(0, this.count);
    return this;
  }
}
