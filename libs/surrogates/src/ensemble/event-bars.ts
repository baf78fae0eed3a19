// The error bars of an event that each member has evolved, calibrated against the solver.
import { mapValues } from '@ektlab/base';
import { jackknife } from '@ektlab/evolution';
import { groups, mean } from 'd3-array';
import { bandOf, fitQuantity, type Fits, type ScaledPoint } from './calibration.js';

type ByName<Value> = Readonly<Record<string, readonly Value[]>>;

/** One run's observables by time and, on slices, its profiles as [time][slice]. */
export interface EventSeries {
  readonly observables: ByName<number>;
  readonly profiles?: ByName<readonly number[]>;
}

/** The members' mean, with errors of the same shape. */
interface MeanSeries extends EventSeries {
  readonly errors: EventSeries['observables'];
  readonly profileErrors?: EventSeries['profiles'];
}

/** A held-out event, as each member and the solver have evolved it. */
export interface ComparedEvent {
  readonly name: string;
  readonly members: readonly EventSeries[];
  readonly solver: EventSeries;
}

/** One slice's value of any quantity, by its name. */
type Slice = (name: string) => number;

/** Quantities whose errors are alike. The first is calibrated, and lends its fit to the others. */
interface Kind {
  readonly names: readonly string[];
  /** What their errors are in proportion to. */
  size(slice: Slice, name: string): number;
  /** Whether that can pass through zero, so that its largest value so far counts. */
  readonly swings?: boolean;
}

/** A smaller size is that of a harmonic which a symmetry forbids, or of an empty slice. */
const ROUNDING = 1e-5;

const own: Kind['size'] = (slice, name) => slice(name);
const one: Kind['size'] = () => 1;

/**
 * The sizes and parts of the harmonics n = 2 and 3. Either may be small by chance, so both set the
 * size of their errors. The error of a direction is the relative error of its vector.
 */
function harmonics(stem: string, decorrelation: string): Kind {
  const names = [2, 3].flatMap((n) => [
    ...['', 'Re', 'Im'].map((part) => `${stem}${n}${part}`),
    `${decorrelation}${n}`,
  ]);
  function size(slice: Slice, name: string): number {
    const both = Math.hypot(slice(`${stem}2`), slice(`${stem}3`));
    if (!name.startsWith(decorrelation)) return both;
    const length = slice(`${stem}${name.slice(-1)}`);
    return length > ROUNDING ? both / length : 0;
  }
  return { names, size, swings: true };
}

/** The others, such as `imbalance`, describe the run and not the plasma, and have no true value. */
const KINDS: readonly Kind[] = [
  {
    names: ['energy', 'work', 'longitudinalMomentum', 'momentumX', 'momentumY'],
    size: (slice) => slice('energy') + slice('escaped'),
  },
  { names: ['transverseEnergy', 'dEtdEta'], size: own },
  {
    names: ['anisotropyRe', 'anisotropyIm'],
    size: (slice) => Math.hypot(slice('anisotropyRe'), slice('anisotropyIm')),
    swings: true,
  },
  { names: ['centralTtt', 'escaped'], size: own },
  harmonics('eccentricity', 'eccentricityDecorrelation'),
  harmonics('v', 'flowDecorrelation'),
  { names: ['meanFlow', 'v1x', 'v1y'], size: (slice) => slice('meanFlow') },
  { names: ['plOverPt', 'longitudinalPressure'], size: own },
  { names: ['inverseReynolds', 'entropyJump', 'energyJump', 'temperatureJump'], size: own },
  { names: ['quarkShare'], size: one },
  { names: ['beyondHydro', 'regulatorChange'], size: one },
];

function kindOf(name: string): Kind | undefined {
  return KINDS.find(({ names }) => names.includes(name));
}

/** Each quantity as [time][slice]. */
type Table = ByName<readonly number[]>;

function asOneSlice(observables: ByName<number>): Table {
  return mapValues(observables, (values) => values.map((value) => [value]));
}

function mapTable<Value>(
  table: Table,
  valueOf: (name: string, time: number, slice: number) => Value,
): Record<string, Value[][]> {
  return mapValues(table, (rows, name) =>
    rows.map((row, time) => row.map((_, slice) => valueOf(name, time, slice))),
  );
}

type Estimate = Pick<ScaledPoint, 'mean' | 'jackknife' | 'scale'>;

function estimatesOf(members: readonly Table[]): Record<string, Estimate[][]> {
  const found = mapTable(members[0], (name, time, slice) =>
    jackknife(members.map((table) => table[name][time][slice])),
  );
  return mapTable(members[0], (name, time, slice) => {
    const kind = kindOf(name);
    const sizes = found[name]
      .slice(0, time + 1)
      .map((_, at) => Math.abs(kind?.size((other) => found[other][at][slice].mean, name) ?? 0));
    const { mean: value, error } = found[name][time][slice];
    // At the first time no collision has acted.
    const scale = time === 0 ? 0 : kind?.swings ? Math.max(...sizes) : sizes[time];
    return { mean: value, jackknife: error, scale };
  });
}

function barOf(fits: Fits | undefined, name: string, estimate: Estimate): number {
  const fit = fits?.[kindOf(name)?.names[0] ?? ''];
  return fit ? bandOf(fit, estimate) : estimate.jackknife;
}

/** With `fits` the errors are half widths of calibrated bands, and without them the jackknife's. */
export function meanOfMembers(members: readonly EventSeries[], fits?: Fits): MeanSeries {
  function combined(tables: readonly Table[]): Record<'means' | 'errors', Table> {
    const estimates = estimatesOf(tables);
    return {
      means: mapTable(tables[0], (name, time, slice) => estimates[name][time][slice].mean),
      errors: mapTable(tables[0], (name, time, slice) =>
        barOf(fits, name, estimates[name][time][slice]),
      ),
    };
  }
  const middle = combined(members.map(({ observables }) => asOneSlice(observables)));
  const [observables, errors] = [middle.means, middle.errors].map((table) =>
    mapValues(table, (rows) => rows.flat()),
  );
  if (!members[0].profiles) return { observables, errors };
  const all = combined(members.map(({ profiles = {} }) => profiles));
  return { observables, errors, profiles: all.means, profileErrors: all.errors };
}

type EventPoint = ScaledPoint & { readonly quantity: string };

/** Each value that has a true one, in each slice, from the second time on. */
function pointsOf({ name: state, members, solver }: ComparedEvent): EventPoint[] {
  const tableOf = ({ observables, profiles }: EventSeries): Table =>
    profiles ?? asOneSlice(observables);
  const estimates = estimatesOf(members.map(tableOf));
  const points = mapTable(tableOf(solver), (quantity, time, slice) => ({
    ...estimates[quantity][time][slice],
    truth: tableOf(solver)[quantity][time][slice],
    quantity,
    state,
  }));
  return Object.values(points)
    .flat(2)
    .filter(({ scale }) => scale > ROUNDING);
}

function rootMeanSquare(values: readonly number[]): number {
  return Math.sqrt(mean(values, (value) => value ** 2) ?? 0);
}

/**
 * What `calibration.events` holds, with nothing for a quantity that too few of the events have.
 * Many errors of an event are next to nothing, so the floor is not their median.
 */
export function fitEventBars(events: readonly ComparedEvent[]): Fits {
  const points = events
    .flatMap(pointsOf)
    .filter(({ quantity }) => kindOf(quantity)?.names[0] === quantity);
  const fits = groups(points, ({ quantity }) => quantity).flatMap(([name, some]) => {
    const fit = fitQuantity(some, rootMeanSquare);
    return fit ? [[name, fit] as const] : [];
  });
  return Object.fromEntries(fits);
}

/** One name for each kind of observable whose errors these fits leave to the jackknife. */
export function uncalibratedObservables(fits: Fits | undefined, hasQuarks: boolean): string[] {
  const leaders = KINDS.map(({ names }) => names[0]);
  return leaders.filter((name) => !fits?.[name] && (hasQuarks || name !== 'quarkShare'));
}

/** Each value's distance from the solver's, beside its bar. Take other events than those of the fit. */
export function compareEventBars(
  fits: Fits,
  event: ComparedEvent,
): { quantity: string; distance: number; bar: number }[] {
  return pointsOf(event).map(({ quantity, ...point }) => ({
    quantity,
    distance: Math.abs(point.mean - point.truth),
    bar: barOf(fits, quantity, point),
  }));
}
