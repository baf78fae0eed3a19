import { groups } from 'd3-array';
import type { ReactNode } from 'react';
import { MUTED } from '../design/colors.js';
import { MathText } from '../design/math-text.js';
import type { LegendEntry, Series } from './chart-spec.js';
import { BAND_OPACITY, STROKES } from './marks.js';

function sign({ style, color }: LegendEntry): ReactNode {
  switch (style) {
    case 'dots':
      return <circle cx={9} cy={6} r={3} fill={color} />;
    case 'rings':
      return <circle cx={9} cy={6} r={4.5} fill="none" stroke={color} strokeWidth={1.5} />;
    case 'crosses':
      return <path d="M6 3l6 6m0-6l-6 6" stroke={color} strokeWidth={1.5} />;
    case 'bars':
    case 'cells':
      return <rect x={1} y={1} width={16} height={10} fill={color} />;
    case 'shade':
      return <rect x={1} y={1} width={16} height={10} fill={color} opacity={BAND_OPACITY} />;
    case 'error':
      return <path d="M9 1v10" stroke={color} />;
    default:
      return <path d="M1 6.5h16" stroke={color} strokeLinecap="round" {...STROKES[style]} />;
  }
}

export function Swatch({ entry }: { entry: LegendEntry }): ReactNode {
  return (
    <svg className="swatch" width={18} height={12} aria-hidden>
      <g opacity={entry.opacity}>{sign(entry)}</g>
    </svg>
  );
}

/** An entry for each kind of band and of error bar. It is grey if it comes in several colours. */
export function spreadEntries(series: readonly Series[]): LegendEntry[] {
  const all = series.flatMap(({ color, band, bandName = 'band', error, errorName }) => [
    ...(band?.some(Boolean) ? [{ name: bandName, color, style: 'shade' } as const] : []),
    ...(error?.some(Boolean) && errorName
      ? [{ name: errorName, color, style: 'error' } as const]
      : []),
  ]);
  return groups(all, ({ style, name }) => `${style} ${name}`).map(([, [first, ...others]]) =>
    others.every(({ color }) => color === first.color) ? first : { ...first, color: MUTED },
  );
}

export function Legend({ entries }: { entries: readonly LegendEntry[] }): ReactNode {
  if (!entries.length) return null;
  return (
    <ul className="row legend" aria-label="Legend">
      {entries.map((entry, place) => (
        <li key={place}>
          <Swatch entry={entry} />
          <span>
            <MathText text={entry.name} />
          </span>
        </li>
      ))}
    </ul>
  );
}
