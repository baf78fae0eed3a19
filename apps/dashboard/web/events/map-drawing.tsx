import type { Lattice } from '@ektlab/transport';
import { memo, type ReactNode } from 'react';
import { AxisLabels } from '../chart/axis-labels.js';
import { pixelScale, type ChartLayout } from '../chart/chart-layout.js';
import { ColorBar } from '../chart/color-bar.js';
import { imageOf, type ColorScale } from '../chart/color-scale.js';
import { Picture } from '../chart/picture.js';
import { GREY, INK } from '../design/colors.js';
import { centreOf, edgesOf, layOutMap } from './map-layout.js';

export interface MapSpec {
  readonly lattice: Lattice;
  /** What the axes cover, so that maps side by side have one scale of length. */
  readonly frame: Lattice;
  /** The quantity and its unit. */
  readonly label: string;
  /** [y][x] */
  readonly values: readonly number[];
  readonly colors: ColorScale;
  readonly arrows?: { readonly vx: readonly number[]; readonly vy: readonly number[] };
}

const ARROWS_ACROSS = 16;

const AXES = {
  x: { label: 'x (fm)' },
  y: { label: 'y (fm)' },
  // Without a point, the labels would say that there is nothing to draw.
  series: [{ name: '', color: INK, style: 'cells', x: [0], y: [0] }],
} as const;

/** At the speed of light, an arrow reaches the next one. */
function arrowPath({ lattice, values, arrows }: MapSpec, layout: ChartLayout): string {
  if (!arrows) return '';
  const [toX, toY] = [pixelScale(layout.x).apply, pixelScale(layout.y).apply];
  const length = (layout.x.range[1] - layout.x.range[0]) / ARROWS_ACROSS;
  const isPicked = (index: number, count: number): boolean => {
    const stride = Math.ceil(count / ARROWS_ACROSS);
    return index % stride === Math.floor(stride / 2);
  };
  return values
    .flatMap((speed, cell) => {
      const [column, row] = [cell % lattice.nx, Math.floor(cell / lattice.nx)];
      if (!(speed * length > 1) || !isPicked(column, lattice.nx) || !isPicked(row, lattice.ny))
        return [];
      const [x, y] = centreOf(lattice, cell);
      const [across, down] = [arrows.vx[cell] * length, -arrows.vy[cell] * length];
      const tip = `${toX(x) + across / 2},${toY(y) + down / 2}`;
      const barb = (side: number): string =>
        `M${tip}l${-0.35 * across + side * down},${-0.35 * down - side * across}`;
      return `M${tip}l${-across},${-down}${barb(0.2)}${barb(-0.2)}`;
    })
    .join('');
}

/** The picture, its axes and its colour bar. It is not drawn again when only the cursor moves. */
export const MapDrawing = memo(function MapDrawing(props: {
  spec: MapSpec;
  width: number;
}): ReactNode {
  const { spec, width } = props;
  const layout = layOutMap(spec.frame, width);
  const edges = edgesOf(spec.lattice);
  const [[left, right], [bottom, top]] = [layout.x.range, layout.y.range];
  const arrows = arrowPath(spec, layout);
  return (
    <>
      <g data-mark="map">
        <Picture
          href={imageOf(spec.values, spec.lattice.nx, spec.colors)}
          x={edges.x.map((edge) => pixelScale(layout.x).apply(edge))}
          y={edges.y.map((edge) => pixelScale(layout.y).apply(edge))}
        />
        <path d={`M${left},${top}H${right}V${bottom}H${left}Z`} fill="none" stroke={GREY} />
      </g>
      <g data-mark="arrows" fill="none" strokeLinecap="round">
        <path d={arrows} stroke="#000" strokeOpacity={0.45} strokeWidth={2.4} />
        <path d={arrows} stroke="#fff" />
      </g>
      <AxisLabels spec={AXES} layout={layout} />
      <ColorBar label={spec.label} colors={spec.colors} layout={layout} />
    </>
  );
});
