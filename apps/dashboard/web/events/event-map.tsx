import { useState, type KeyboardEvent, type PointerEvent, type ReactNode } from 'react';
import { pixelScale } from '../chart/chart-layout.js';
import type { CsvRows } from '../chart/csv.js';
import { Figure } from '../chart/figure.js';
import { formatNumber } from '../design/format.js';
import { MathText, plainText } from '../design/math-text.js';
import { MapDrawing, type MapSpec } from './map-drawing.js';
import { centreOf, layOutMap, nearestCell } from './map-layout.js';

const MOVES: Readonly<Record<string, readonly [columns: number, rows: number]>> = {
  ArrowLeft: [-1, 0],
  ArrowRight: [1, 0],
  ArrowDown: [0, -1],
  ArrowUp: [0, 1],
};

function CellReadout({ spec, cell }: { spec: MapSpec; cell: number }): ReactNode {
  const value = spec.values[cell];
  const rows = [
    [
      'x, y (fm)',
      centreOf(spec.lattice, cell)
        .map((place) => formatNumber(place))
        .join(', '),
    ],
    [spec.label, formatNumber(Number.isNaN(value) ? undefined : value)],
  ];
  return rows.map(([label, text]) => (
    <div key={label}>
      <span>
        <MathText text={label} />
      </span>
      <b>{text}</b>
    </div>
  ));
}

/** The drawing, with a cursor that follows the pointer or the arrow keys. */
function MapArea({ spec, width }: { spec: MapSpec; width: number }): ReactNode {
  const { lattice } = spec;
  const layout = layOutMap(spec.frame, width);
  const [x, y] = [pixelScale(layout.x), pixelScale(layout.y)];
  const [wanted, setCell] = useState<number>();
  const cell = wanted !== undefined && wanted < spec.values.length ? wanted : undefined;
  const centre = cell === undefined ? undefined : centreOf(lattice, cell);

  function onPointerMove({ currentTarget, clientX, clientY }: PointerEvent): void {
    const { left, top } = currentTarget.getBoundingClientRect();
    const column = (x.invert(clientX - left) - lattice.x0) / lattice.dx;
    setCell(nearestCell(lattice, column, (y.invert(clientY - top) - lattice.y0) / lattice.dy));
  }

  function onKeyDown(event: KeyboardEvent): void {
    if (event.key === 'Escape') setCell(undefined);
    const move = MOVES[event.key];
    if (!move || event.altKey || event.ctrlKey || event.metaKey) return;
    event.preventDefault();
    setCell(
      cell === undefined
        ? nearestCell(lattice, lattice.nx >> 1, lattice.ny >> 1)
        : nearestCell(
            lattice,
            (cell % lattice.nx) + move[0],
            Math.floor(cell / lattice.nx) + move[1],
          ),
    );
  }

  const isInUpperHalf = cell !== undefined && cell > spec.values.length / 2;
  return (
    <div
      className="plot-area"
      role="application"
      aria-roledescription="map"
      aria-label={`${plainText(spec.label)} over x and y. The arrow keys read out its values.`}
      tabIndex={0}
      onPointerMove={onPointerMove}
      onMouseLeave={() => setCell(undefined)}
      onBlur={() => setCell(undefined)}
      onKeyDown={onKeyDown}
    >
      <svg className="drawing" width={width} height={layout.height} aria-hidden>
        <MapDrawing spec={spec} width={width} />
        {centre && (
          <g className="screen-only" fill="none">
            <circle cx={x.apply(centre[0])} cy={y.apply(centre[1])} r={5} stroke="#000" />
            <circle cx={x.apply(centre[0])} cy={y.apply(centre[1])} r={4} stroke="#fff" />
          </g>
        )}
      </svg>
      <div
        className="readout"
        role="status"
        style={{ left: layout.x.range[0] + 6, ...(isInUpperHalf && { top: 'auto', bottom: 46 }) }}
      >
        {cell !== undefined && <CellReadout spec={spec} cell={cell} />}
      </div>
    </div>
  );
}

function rowsOf({ lattice, label, values }: MapSpec): CsvRows {
  const rows = values.map((value, cell) => [
    ...centreOf(lattice, cell),
    Number.isNaN(value) ? undefined : value,
  ]);
  return [['x (fm)', 'y (fm)', plainText(label)], ...rows];
}

export function EventMap(props: {
  title: string;
  note?: string;
  spec: MapSpec;
  /** The controls of its scale. */
  children: ReactNode;
}): ReactNode {
  const { title, note, spec, children } = props;
  return (
    <Figure title={title} legend={[]} note={note} rows={() => rowsOf(spec)}>
      {(width) => (
        <>
          <div className="event-controls">{children}</div>
          <MapArea spec={spec} width={width} />
        </>
      )}
    </Figure>
  );
}
