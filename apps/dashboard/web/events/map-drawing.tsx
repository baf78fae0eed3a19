import type { Lattice } from '@ektlab/transport';
import type { ReactNode } from 'react';
import { AxisLabels } from '../chart/axis-labels.js';
import type { ChartLayout } from '../chart/chart-layout.js';
import type { ColorKey } from '../chart/chart-spec.js';
import { ColorBar, Picture } from '../chart/color-bar.js';
import { imageOf } from '../chart/color-scale.js';
import { GREY } from '../design/colors.js';
import type { Quantity } from './coordinates.js';
import { centreOf, edgesOf } from './map-layout.js';

export interface MapSpec extends ColorKey {
  readonly lattice: Lattice;
  /** What the axes cover, so that maps side by side have one scale of length. */
  readonly frame: Lattice;
  /** What the lattice's y stands for. */
  readonly upward: Quantity;
  /** [y][x] */
  readonly values: readonly number[];
  /** The velocity along the two axes. */
  readonly arrows?: Readonly<Record<'across' | 'up', readonly number[]>>;
}

const ARROWS_ACROSS = 16;

/** At the speed of light, an arrow reaches the next one. */
function arrowPath({ lattice, values, arrows }: MapSpec, layout: ChartLayout): string {
  if (!arrows) return '';
  const length = (layout.x.range[1] - layout.x.range[0]) / ARROWS_ACROSS;
  const isPicked = (index: number, count: number): boolean => {
    const stride = Math.ceil(count / ARROWS_ACROSS);
    return index % stride === Math.floor(stride / 2);
  };
  return values
    .flatMap((value, cell) => {
      const speed = Number.isNaN(value) ? 0 : Math.hypot(arrows.across[cell], arrows.up[cell]);
      const [column, row] = [cell % lattice.nx, Math.floor(cell / lattice.nx)];
      if (!(speed * length > 1) || !isPicked(column, lattice.nx) || !isPicked(row, lattice.ny))
        return [];
      const [x, y] = centreOf(lattice, cell);
      const [across, down] = [arrows.across[cell] * length, -arrows.up[cell] * length];
      const tip = `${layout.x.toPixel(x) + across / 2},${layout.y.toPixel(y) + down / 2}`;
      const barb = (side: number): string =>
        `M${tip}l${-0.35 * across + side * down},${-0.35 * down - side * across}`;
      return `M${tip}l${-across},${-down}${barb(0.2)}${barb(-0.2)}`;
    })
    .join('');
}

/** The picture, its axes and its colour bar. */
export function MapDrawing({ spec, layout }: { spec: MapSpec; layout: ChartLayout }): ReactNode {
  const edges = edgesOf(spec.lattice);
  const [[left, right], [bottom, top]] = [layout.x.range, layout.y.range];
  const arrows = arrowPath(spec, layout);
  return (
    <>
      <g data-mark="map">
        <Picture
          href={imageOf(spec.values, spec.lattice.nx, spec.colors)}
          x={edges.x.map(layout.x.toPixel)}
          y={edges.y.map(layout.y.toPixel)}
        />
        <path d={`M${left},${top}H${right}V${bottom}H${left}Z`} fill="none" stroke={GREY} />
      </g>
      <g data-mark="arrows" fill="none" strokeLinecap="round">
        <path d={arrows} stroke="#000" strokeOpacity={0.45} strokeWidth={2.4} />
        <path d={arrows} stroke="#fff" />
      </g>
      <AxisLabels {...layout} />
      <ColorBar label={spec.label} colors={spec.colors} layout={layout} />
    </>
  );
}
