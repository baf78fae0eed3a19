import type { ReactNode } from 'react';
import { MathText } from '../design/math-text.js';
import type { LegendEntry } from './chart-spec.js';
import { STROKES } from './marks.js';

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

export function Legend({ entries }: { entries: readonly LegendEntry[] }): ReactNode {
  if (!entries.length) return null;
  return (
    <ul className="legend" aria-label="Legend">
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
