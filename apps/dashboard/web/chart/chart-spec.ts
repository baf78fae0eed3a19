import type { ColorScale } from './color-scale.js';

export type Domain = readonly [number, number];

export interface Axis {
  /** The quantity and its unit. */
  readonly label: string;
  /** An axis that names its scale also gets a switch between the two. */
  readonly scale?: 'linear' | 'log';
  /** Values that the axis covers whatever the data are. */
  readonly include?: readonly number[];
  /** Fixed ends, beyond which the data are cut off. */
  readonly domain?: Domain;
  readonly integer?: boolean;
  /** Names for the positions 0, 1, 2 and so on. */
  readonly categories?: readonly string[];
}

type LineStyle = 'line' | 'wide' | 'joined' | 'thin' | 'dashed' | 'dotted' | 'step';
export type SeriesStyle = LineStyle | 'dots' | 'rings' | 'crosses' | 'bars' | 'cells' | 'contours';

export interface LegendEntry {
  readonly name: string;
  readonly color: string;
  /** `shade` and `error` stand for the bands and the error bars of series. */
  readonly style: SeriesStyle | 'shade' | 'error';
  readonly opacity?: number;
}

export interface Points {
  readonly x: readonly number[];
  readonly y: readonly number[];
}

export interface Series extends LegendEntry, Points {
  readonly style: SeriesStyle;
  /** Half the length of each point's error bar, which for `bars` lies along them. */
  readonly error?: readonly number[];
  /** What the error bars stand for, in the legend. */
  readonly errorName?: string;
  /** Half the height of a shaded band. */
  readonly band?: readonly number[];
  /** What the band stands for, in the legend. */
  readonly bandName?: string;
  /** The value that colours each point. `contours` need a square grid that fills the frame, row by row. */
  readonly z?: readonly number[];
  /** What each point stands for, such as a trial. */
  readonly labels?: readonly string[];
  /** Keeps it out of the legend. */
  readonly unlisted?: boolean;
  /** Takes a click on a point, or Enter. */
  onPick?(index: number): void;
}

/** What the colours of a map stand for. */
export interface ColorKey {
  /** The quantity and its unit. */
  readonly label: string;
  readonly colors: ColorScale;
}

export interface ChartSpec {
  readonly x: Axis;
  readonly y: Axis;
  /** Makes it a map, with a colour bar and with fixed scales. */
  readonly z?: ColorKey;
  readonly series: readonly Series[];
}

/** The indices of the points that the fixed ends of the horizontal axis do not cut off. */
export function pointsWithin({ x }: Series, { domain }: Axis): number[] {
  const [from, to] = domain ?? [-Infinity, Infinity];
  return [...x.keys()].filter((i) => !(x[i] < from || x[i] > to));
}
