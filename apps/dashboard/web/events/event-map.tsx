import type { ReactNode } from 'react';
import type { ChartLayout } from '../chart/chart-layout.js';
import type { CsvRows } from '../chart/csv.js';
import { CursorArea, type CursorLook } from '../chart/cursor-area.js';
import { Figure } from '../chart/figure.js';
import { ReadoutRow } from '../chart/readout.js';
import { formatNumber } from '../design/format.js';
import { plainText } from '../design/math-text.js';
import { axisLabel } from './coordinates.js';
import { MapDrawing, type MapSpec } from './map-drawing.js';
import { centreOf, layOutMap, nearestCell } from './map-layout.js';

const MOVES: Readonly<Record<string, readonly [columns: number, rows: number]>> = {
  ArrowLeft: [-1, 0],
  ArrowRight: [1, 0],
  ArrowDown: [0, -1],
  ArrowUp: [0, 1],
};

function lookOf(spec: MapSpec, layout: ChartLayout, cell: number): CursorLook {
  const value = spec.values[cell];
  const [x, y] = centreOf(spec.lattice, cell);
  const centre = { cx: layout.x.toPixel(x), cy: layout.y.toPixel(y) };
  const { symbol, unit } = spec.upward;
  const isInUpperHalf = cell > spec.values.length / 2;
  return {
    marker: (
      <>
        <circle {...centre} r={5} stroke="#000" />
        <circle {...centre} r={4} stroke="#fff" />
      </>
    ),
    readout: (
      <>
        <ReadoutRow
          label={unit ? `x, ${symbol} (${unit})` : `x (fm), ${symbol}`}
          value={`${formatNumber(x)}, ${formatNumber(y)}`}
        />
        <ReadoutRow label={spec.label} value={formatNumber(Number.isNaN(value) ? null : value)} />
      </>
    ),
    place: { left: layout.x.range[0] + 6, ...(isInUpperHalf && { top: 'auto', bottom: 46 }) },
  };
}

function MapArea({ spec, layout }: { spec: MapSpec; layout: ChartLayout }): ReactNode {
  const { lattice } = spec;
  const { nx, ny, dx, dy, x0, y0 } = lattice;

  function afterKey(key: string, cell?: number): number | undefined {
    if (!MOVES[key]) return undefined;
    if (cell === undefined) return nearestCell(lattice, nx >> 1, ny >> 1);
    const [columns, rows] = MOVES[key];
    return nearestCell(lattice, (cell % nx) + columns, Math.floor(cell / nx) + rows);
  }

  return (
    <CursorArea<number>
      kind="map"
      subject={`${spec.label} over x and ${spec.upward.symbol}`}
      layout={layout}
      exists={(cell) => cell < spec.values.length}
      under={({ x, y }) =>
        nearestCell(lattice, (layout.x.fromPixel(x) - x0) / dx, (layout.y.fromPixel(y) - y0) / dy)
      }
      afterKey={afterKey}
      lookOf={(cell) => lookOf(spec, layout, cell)}
    >
      <MapDrawing spec={spec} layout={layout} />
    </CursorArea>
  );
}

function rowsOf({ lattice, upward, label, values }: MapSpec): CsvRows {
  const rows = values.map((value, cell) => [
    ...centreOf(lattice, cell),
    Number.isNaN(value) ? undefined : value,
  ]);
  return [['x (fm)', axisLabel(upward), plainText(label)], ...rows];
}

/** `children` are the controls of its scale. */
export function EventMap(
  props: MapSpec & { title: string; note: string; children: ReactNode },
): ReactNode {
  const { title, note, children, ...spec } = props;
  return (
    <Figure title={title} legend={[]} note={note} rows={() => rowsOf(spec)}>
      {(width) => (
        <>
          <div className="row event-controls">{children}</div>
          <MapArea spec={spec} layout={layOutMap(spec.frame, spec.upward, width)} />
        </>
      )}
    </Figure>
  );
}
