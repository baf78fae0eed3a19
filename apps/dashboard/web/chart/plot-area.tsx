import { useMemo, useState, type MouseEvent, type ReactNode } from 'react';
import { INK } from '../design/colors.js';
import { AxisLabels } from './axis-labels.js';
import { isDrawable } from './axis-scale.js';
import { layOutChart, pixelScale } from './chart-layout.js';
import type { ChartSpec, Cursor } from './chart-spec.js';
import { ColorBar } from './color-bar.js';
import { CursorArea, pointerPlace } from './cursor-area.js';
import { moveCursor, nearestPoint } from './cursor.js';
import { Drawing } from './drawing.js';
import { Readout } from './readout.js';

interface PlotAreaProps {
  readonly spec: ChartSpec;
  readonly width: number;
  readonly height: number;
  onPick?(point: Cursor): void;
}

/** The drawing, with a cursor that follows the pointer or the arrow keys. */
export function PlotArea({ spec, width, height, onPick }: PlotAreaProps): ReactNode {
  const layout = useMemo(() => layOutChart(spec, width, height), [spec, width, height]);
  const toPixel = { x: pixelScale(layout.x).apply, y: pixelScale(layout.y).apply };
  const [[left, right], [bottom, top]] = [layout.x.range, layout.y.range];

  const [wanted, setCursor] = useState<Cursor>();
  // A live update may take away the point under the cursor.
  const cursor = wanted && wanted.index < spec.series[wanted.series]?.x.length ? wanted : undefined;
  const at = cursor && {
    x: spec.series[cursor.series].x[cursor.index],
    y: spec.series[cursor.series].y[cursor.index],
  };
  const cursorX = at && isDrawable(at.x, spec.x) ? toPixel.x(at.x) : left;

  function pointUnder(event: MouseEvent): Cursor | undefined {
    return nearestPoint(spec, toPixel, pointerPlace(event));
  }

  function onClick(event: MouseEvent): void {
    const point = pointUnder(event);
    setCursor(point);
    if (point) onPick?.(point);
  }

  function afterKey(key: string): Cursor | undefined {
    if (key === 'Enter' && cursor) onPick?.(cursor);
    return moveCursor(spec, cursor, key);
  }

  return (
    <CursorArea
      kind="chart"
      subject={`${spec.y.label} against ${spec.x.label}`}
      setCursor={setCursor}
      under={pointUnder}
      afterKey={afterKey}
      onClick={onClick}
    >
      <svg className="drawing" width={width} height={height} aria-hidden>
        <Drawing series={spec.series} layout={layout} />
        <AxisLabels spec={spec} layout={layout} />
        {spec.z && <ColorBar {...spec.z} layout={layout} />}
        {at && (
          <g className="screen-only" fill="none" stroke={INK}>
            <path d={`M${cursorX},${top}V${bottom}`} opacity={0.25} />
            {isDrawable(at.y, spec.y) && <circle cx={cursorX} cy={toPixel.y(at.y)} r={4.5} />}
          </g>
        )}
      </svg>
      <div
        className="readout"
        role="status"
        style={cursorX > (left + right) / 2 ? { left: left + 8 } : { right: width - right + 8 }}
      >
        {cursor && <Readout spec={spec} cursor={cursor} />}
      </div>
    </CursorArea>
  );
}
