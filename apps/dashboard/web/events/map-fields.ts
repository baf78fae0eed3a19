import type { EventMaps } from '../../src/protocol/events.js';
import { greatest, type FieldKind } from './map-scale.js';

export interface MapField {
  /** Names its settings in the URL. */
  readonly id: string;
  readonly name: string;
  /** The symbol, with its unit. */
  readonly label: string;
  readonly kind: FieldKind;
  /** Its range over all slices, among the `ranges` of a run. */
  readonly range?: keyof NonNullable<EventMaps['ranges']>;
  /** In the plane with this axis upward, it has arrows of the flow. */
  readonly arrowsIn?: 'y' | 'z';
  readonly note?: string;
  /** It is drawn only if one of the runs has this field. */
  readonly needs?: keyof EventMaps;
  /** NaN where it is not shown, and undefined if the result lacks it. */
  valuesOf(maps: EventMaps): readonly number[] | undefined;
}

/** Ratios in cells below this share of the peak of e would take up the whole colour scale. */
export const LEAST_SHARE = 1e-3;

export const MASK_NOTE = 'Cells below 10^{−3} of the peak of e are left blank.';

/** The greatest e of the whole event at this time. */
function peakOf({ e, ranges }: EventMaps): number {
  return greatest(ranges?.e ?? e);
}

function whereDense(maps: EventMaps, valueAt: (cell: number) => number): number[] {
  const least = LEAST_SHARE * peakOf(maps);
  return maps.e.map((value, cell) => (value > least ? valueAt(cell) : NaN));
}

const MAP_FIELDS: readonly MapField[] = [
  {
    id: 'e',
    name: 'Energy density',
    label: 'e (GeV/fm^{3})',
    kind: 'density',
    range: 'e',
    valuesOf: ({ e }) => e,
  },
  {
    id: 'v',
    name: 'Flow',
    label: 'v_{T}',
    kind: 'ratio',
    range: 'vT',
    arrowsIn: 'y',
    valuesOf: (maps) => whereDense(maps, (cell) => Math.hypot(maps.vx[cell], maps.vy[cell])),
  },
  {
    id: 'vz',
    name: 'Flow along the beam',
    label: 'v_{z}',
    kind: 'signed',
    range: 'vz',
    arrowsIn: 'z',
    needs: 'vz',
    note: 'Under expansion it is τu^{η}/u^{τ}, which is 0 for Bjorken flow.',
    valuesOf: (maps) => maps.vz && whereDense(maps, (cell) => maps.vz?.[cell] ?? 0),
  },
  {
    id: 'pl',
    name: 'Pressure ratio',
    label: 'P_{L}/P_{T}',
    kind: 'ratio',
    range: 'plOverPt',
    valuesOf: (maps) => whereDense(maps, (cell) => maps.plOverPt[cell]),
  },
  {
    id: 'T',
    name: 'Temperature',
    label: 'T (GeV)',
    kind: 'density',
    range: 'temperature',
    needs: 'temperature',
    note: 'From e, by the equation of state of the run’s plasma.',
    valuesOf: ({ temperature }) => temperature,
  },
  {
    id: 'quarks',
    name: 'Quarks’ share',
    label: 'Quarks’ share of T^{ττ}',
    kind: 'ratio',
    range: 'quarkShare',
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

/** Those that these maps of one time have. */
export function fieldsIn(maps: readonly EventMaps[]): MapField[] {
  const fields = MAP_FIELDS.filter(({ needs }) => !needs || maps.some((own) => own[needs]));
  const atZero = maps.filter(({ isTimesTau }) => isTimesTau).length;
  if (atZero === 0) return fields;
  const label =
    atZero === maps.length ? 'τe (GeV/fm^{2})' : 'τe (GeV/fm^{2}); in a box e (GeV/fm^{3})';
  const note = 'At τ = 0 only τe is finite.';
  return fields.map((field) => (field.id === 'e' ? { ...field, label, note } : field));
}

function unpacked(text: string): number[] {
  const binary = atob(text);
  const bytes = new Uint8Array(binary.length).map((_, at) => binary.charCodeAt(at));
  return Array.from(new Float64Array(bytes.buffer));
}

export function unpackMaps({
  lattice,
  ranges,
  isTimesTau,
  ...packed
}: EventMaps<string>): EventMaps {
  const [e, vx, vy, plOverPt] = [packed.e, packed.vx, packed.vy, packed.plOverPt].map(unpacked);
  const [vz, outside, quarkShare, temperature] = [
    packed.vz,
    packed.outside,
    packed.quarkShare,
    packed.temperature,
  ].map((text) => (text ? unpacked(text) : undefined));
  return { lattice, ranges, isTimesTau, e, vx, vy, vz, plOverPt, outside, quarkShare, temperature };
}
