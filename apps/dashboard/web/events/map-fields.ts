import type { EventMaps } from '../../src/protocol/events.js';
import { greatest, type FieldKind } from './map-scale.js';

export interface MapField {
  /** Names its settings in the URL. */
  readonly id: string;
  readonly name: string;
  /** The symbol, with its unit. */
  readonly label: string;
  readonly kind: FieldKind;
  readonly hasArrows?: boolean;
  readonly note?: string;
  /** It is drawn only if one of the runs has this field. */
  readonly needs?: keyof EventMaps;
  /** NaN where it is not shown, and undefined if the result lacks it. */
  valuesOf(maps: EventMaps): readonly number[] | undefined;
}

/** Ratios in cells below this share of the peak of e would take up the whole colour scale. */
const LEAST_SHARE = 1e-3;

export const MASK_NOTE = 'Cells below 10^{−3} of the peak of e are left blank.';

function whereDense({ e }: EventMaps, valueAt: (cell: number) => number): number[] {
  const least = LEAST_SHARE * greatest(e);
  return e.map((value, cell) => (value > least ? valueAt(cell) : NaN));
}

export const MAP_FIELDS: readonly MapField[] = [
  {
    id: 'e',
    name: 'Energy density',
    label: 'e (GeV/fm^{3})',
    kind: 'density',
    valuesOf: ({ e }) => e,
  },
  {
    id: 'v',
    name: 'Flow',
    label: 'v_{T}',
    kind: 'ratio',
    hasArrows: true,
    valuesOf: (maps) => whereDense(maps, (cell) => Math.hypot(maps.vx[cell], maps.vy[cell])),
  },
  {
    id: 'pl',
    name: 'Pressure ratio',
    label: 'P_{L}/P_{T}',
    kind: 'ratio',
    valuesOf: (maps) => whereDense(maps, (cell) => maps.plOverPt[cell]),
  },
  {
    id: 'T',
    name: 'Temperature',
    label: 'T (GeV)',
    kind: 'density',
    needs: 'temperature',
    note: 'From e, by the equation of state of the run’s plasma.',
    valuesOf: ({ temperature }) => temperature,
  },
  {
    id: 'quarks',
    name: 'Quarks’ share',
    label: 'Quarks’ share of T^{ττ}',
    kind: 'ratio',
    needs: 'quarkShare',
    valuesOf: (maps) => whereDense(maps, (cell) => maps.quarkShare?.[cell] ?? 0),
  },
  {
    id: 'outside',
    name: 'Outside validity',
    label: 'Share outside the range',
    kind: 'share',
    needs: 'outside',
    note: 'The cells that lay outside the range of the collisions in the last step before this time.',
    valuesOf: ({ outside }) => outside,
  },
];

function unpacked(text: string): number[] {
  const binary = atob(text);
  const bytes = new Uint8Array(binary.length).map((_, at) => binary.charCodeAt(at));
  return Array.from(new Float64Array(bytes.buffer));
}

export function unpackMaps({ lattice, ...packed }: EventMaps<string>): EventMaps {
  const [e, vx, vy, plOverPt] = [packed.e, packed.vx, packed.vy, packed.plOverPt].map(unpacked);
  const [outside, quarkShare, temperature] = [
    packed.outside,
    packed.quarkShare,
    packed.temperature,
  ].map((text) => (text ? unpacked(text) : undefined));
  return { lattice, e, vx, vy, plOverPt, outside, quarkShare, temperature };
}
