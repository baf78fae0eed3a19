import { useState, type MouseEvent, type ReactNode } from 'react';
import { pixelScale } from '../chart/chart-layout.js';
import type { CsvRows } from '../chart/csv.js';
import { CursorArea, pointerPlace } from '../chart/cursor-area.js';
import { Figure } from '../chart/figure.js';
import { ReadoutRow } from '../chart/readout.js';
import { formatNumber } from '../design/format.js';
import { plainText } from '../design/math-text.js';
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
  const centre = centreOf(spec.lattice, cell).map((place) => formatNumber(place));
  return (
    <>
      <ReadoutRow label="x, y (fm)" value={centre.join(', ')} />
      <ReadoutRow
        label={spec.label}
        value={formatNumber(Number.isNaN(value) ? undefined : value)}
      />
    </>
  );
}

/** The drawing, with a cursor that follows the pointer or the arrow keys. */
function MapArea({ spec, width }: { spec: MapSpec; width: number }): ReactNode {
  const { lattice } = spec;
  const layout = layOutMap(spec.frame, width);
  const [x, y] = [pixelScale(layout.x), pixelScale(layout.y)];
  const [wanted, setCell] = useState<number>();
  const cell = wanted !== undefined && wanted < spec.values.length ? wanted : undefined;
  const centre = cell === undefined ? undefined : centreOf(lattice, cell);

  function cellUnder(event: MouseEvent): number {
    const place = pointerPlace(event);
    const column = (x.invert(place.x) - lattice.x0) / lattice.dx;
    return nearestCell(lattice, column, (y.invert(place.y) - lattice.y0) / lattice.dy);
  }

  function afterKey(key: string): number | undefined {
    if (!MOVES[key]) return undefined;
    const { nx, ny } = lattice;
    if (cell === undefined) return nearestCell(lattice, nx >> 1, ny >> 1);
    const [columns, rows] = MOVES[key];
    return nearestCell(lattice, (cell % nx) + columns, Math.floor(cell / nx) + rows);
  }

  const isInUpperHalf = cell !== undefined && cell > spec.values.length / 2;
  return (
    <CursorArea
      kind="map"
      subject={`${spec.label} over x and y`}
      setCursor={setCell}
      under={cellUnder}
      afterKey={afterKey}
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
    </CursorArea>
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
