export interface Axis {
  /** The quantity and its unit. */
  readonly label: string;
  /** An axis that names its scale also gets a switch between the two. */
  readonly scale?: 'linear' | 'log';
  /** Values that the axis covers whatever the data are. */
  readonly include?: readonly number[];
  /** Fixed ends, beyond which the data are cut off. */
  readonly domain?: readonly [number, number];
  readonly integer?: boolean;
  /** Names for the positions 0, 1, 2 and so on. */
  readonly categories?: readonly string[];
}

export type SeriesStyle =
  | 'line'
  | 'wide'
  | 'joined'
  | 'thin'
  | 'dashed'
  | 'dotted'
  | 'step'
  | 'dots'
  | 'rings'
  | 'crosses'
  | 'bars'
  | 'cells';

export interface LegendEntry {
  readonly name: string;
  readonly color: string;
  readonly style: SeriesStyle;
  readonly opacity?: number;
}

export interface Series extends LegendEntry {
  readonly x: readonly number[];
  readonly y: readonly number[];
  /** Half the height of each point's error bar. */
  readonly error?: readonly number[];
  /** Half the height of a shaded band. */
  readonly band?: readonly number[];
  /** For `cells`, the signed value that colours each. */
  readonly z?: readonly number[];
  /** What each point stands for, such as a trial. */
  readonly labels?: readonly string[];
  /** Keeps it out of the legend. */
  readonly unlisted?: boolean;
}

export interface ChartSpec {
  readonly x: Axis;
  readonly y: Axis;
  readonly series: readonly Series[];
}

/** A point of a chart. */
export interface Cursor {
  readonly series: number;
  readonly index: number;
}
