/** Names and units of what a report or a simulation holds. */
import type { Profile, ValidationCase } from '@ektlab/workspace';
import { extent } from 'd3-array';
import type { Facts } from '../chart/caption.js';
import type { Axis } from '../chart/chart-spec.js';
import type { ChartFrame } from '../chart/chart.js';
import { formatNumber } from '../design/format.js';

export const MOMENTUM_AXIS: Axis = { label: 'p / T', scale: 'linear', include: [0] };

/** Each moment's name, symbol and power of the unit of momentum. */
const MOMENTS = new Map<string, readonly [string, string, string?]>([
  ['number', ['Number density', 'n', '³']],
  ['energy', ['Energy density', 'e', '⁴']],
  ['invP', ['Screening moment', '⟨1/p⟩', '²']],
  ['p2', ['Second moment', '⟨p²⟩', '⁵']],
  ['pxx', ['Pressure along x', 'P_{x}', '⁴']],
  ['pyy', ['Pressure along y', 'P_{y}', '⁴']],
  ['pzz', ['Pressure along z', 'P_{z}', '⁴']],
  ['temperature', ['Temperature', 'T(τ)', '']],
  ['wTilde', ['Scaled time', 'w̃']],
  ['plOverE', ['Longitudinal pressure', 'P_{L} / e']],
  ['quarkShare', ['Quarks’ share of the energy', 'quarks’ share']],
]);

/** The other quantities are of one species, per degree of freedom of it. */
export function isOfWholePlasma(key: string): boolean {
  return ['temperature', 'wTilde', 'plOverE', 'quarkShare'].includes(key);
}

export function isSphericalMoment(key: string): boolean {
  return /^M\d+(Im)?$/.test(key);
}

export function describeMoment(key: string, unit = 'T'): { title: string; label: string } {
  const harmonic = key.replace(/^M(\d+)$/, 'M_{$1}').replace(/^M(\d+)Im$/, 'Im M_{$1}');
  const [title, symbol, power] = MOMENTS.get(key) ?? [harmonic, harmonic];
  return { title, label: power === undefined ? symbol : `${symbol} / ${unit}${power}` };
}

/** The keys of some moments, the most familiar first. */
export function momentKeys(moments: object): string[] {
  const keys = Object.keys(moments);
  return [...new Set([...[...MOMENTS.keys()].filter((key) => keys.includes(key)), ...keys])];
}

/** `unit` is that of momentum, if it is not a temperature. */
type Timed = Pick<ValidationCase, 'times'> & { expansion?: boolean; unit?: string };

/** A plasma that expands cools, so its unit is the temperature that it starts with. */
export function unitOf({ expansion, unit }: Timed): string {
  return unit ?? (expansion ? 'T₀' : 'T');
}

function timeWithUnit(timed: Timed): string {
  return `${timed.expansion ? 'τ' : 't'} (1/${unitOf(timed)})`;
}

/** Times that rise geometrically get a logarithmic axis, which leaves out t = 0. */
export function timeAxis(timed: Timed): Axis {
  const [first = 0, last = 0] = extent(timed.times.filter((time) => time > 0));
  const isWide = last > 60 * first || timed.expansion;
  return { label: `Time ${timeWithUnit(timed)}`, scale: isWide ? 'log' : 'linear' };
}

export function overTime(timed: Timed, title: string, label: string): ChartFrame {
  return { id: 'time', title, x: timeAxis(timed), y: { label } };
}

export function momentOverTime(timed: Timed, key: string): ChartFrame {
  const { title, label } = describeMoment(key, unitOf(timed));
  return overTime(timed, title, label);
}

export function timeLabel(timed: Timed, time: number): string {
  const value = time ? `${formatNumber(time, 3)}/${unitOf(timed)}` : 0;
  return `${timed.expansion ? 'τ' : 't'} = ${value}`;
}

/** A time in full, as the subject of a figure. */
export function timeFact(timed: Timed, time: number): Facts {
  return { [timeWithUnit(timed)]: time };
}

/** A moment's symbol, without its unit. */
export function momentSymbol(key: string): string {
  return MOMENTS.get(key)?.[1] ?? describeMoment(key).label;
}

interface ProfileStyle extends ChartFrame {
  /** The power of p that multiplies the stored values, so that each scale has its due weight. */
  readonly power: number;
}

const PROFILES = new Map<string, Pick<ProfileStyle, 'title' | 'y' | 'power'>>([
  ['f', { title: 'Distribution', y: { label: 'p² f / T²', scale: 'linear' }, power: 2 }],
  ['elastic', { title: 'Elastic kernel', y: { label: 'p³ (∂f/∂t)_{2↔2} / T⁴' }, power: 3 }],
  ['inelastic', { title: 'Inelastic kernel', y: { label: 'p³ (∂f/∂t)_{1↔2} / T⁴' }, power: 3 }],
]);

const COORDINATES = {
  p: { symbol: 'p', differential: '(p/T)', axis: MOMENTUM_AXIS },
  cosTheta: { symbol: 'cos θ', differential: ' cos θ', axis: { label: 'cos θ' } },
  phi: { symbol: 'φ', differential: 'φ', axis: { label: 'φ (rad)' } },
};

export function describeProfile({ quantity, axis }: Profile): ProfileStyle {
  const coordinate = COORDINATES[axis];
  const { title: symbol } = describeMoment(quantity);
  const differential = {
    title: `${symbol} in ${coordinate.symbol}`,
    y: { label: `d${symbol} / d${coordinate.differential}` },
    power: 0,
  };
  const style = PROFILES.get(quantity) ?? differential;
  return { ...style, id: `${quantity}.${axis}`, x: coordinate.axis };
}
