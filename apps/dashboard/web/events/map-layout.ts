import type { Lattice } from '@ektlab/transport';
import { roundedPlace } from '@ektlab/transport/slices';
import {
  COLOR_BAR_ROOM,
  layOutAxis,
  type AxisLayout,
  type ChartLayout,
} from '../chart/chart-layout.js';
import type { Domain } from '../chart/chart-spec.js';
import { axisLabel, placeQuantity, type Quantity } from './coordinates.js';

const MARGIN = { left: 46, right: COLOR_BAR_ROOM, top: 8, bottom: 40 };
const LONGEST_SIDE = 420;

export function edgesOf({ nx, ny, dx, dy, x0, y0 }: Lattice): Record<'x' | 'y', Domain> {
  return { x: [x0 - dx / 2, x0 + (nx - 0.5) * dx], y: [y0 - dy / 2, y0 + (ny - 0.5) * dy] };
}

/** A femtometre is as long on both axes, unless that would leave a sliver. With η, a map is square. */
export function layOutMap(lattice: Lattice, upward: Quantity, width: number): ChartLayout {
  const { nx, ny, dx, dy } = lattice;
  const aspect = upward.unit ? Math.min(Math.max((ny * dy) / (nx * dx), 0.5), 1.5) : 1;
  const across = Math.max(40, Math.min(width - MARGIN.left - MARGIN.right, LONGEST_SIDE));
  const bottom = MARGIN.top + Math.round(across * aspect);
  const axis = (name: 'x' | 'y', [from, to]: Domain): AxisLayout =>
    layOutAxis(
      { label: axisLabel(name === 'x' ? placeQuantity('x') : upward) },
      edgesOf(lattice)[name],
      [from, to],
      Math.abs(to - from) / 55,
    );
  return {
    width,
    height: bottom + MARGIN.bottom,
    x: axis('x', [MARGIN.left, MARGIN.left + across]),
    y: axis('y', [bottom, MARGIN.top]),
  };
}

export function centreOf({ nx, dx, dy, x0, y0 }: Lattice, cell: number): [x: number, y: number] {
  const position = [x0 + (cell % nx) * dx, y0 + Math.floor(cell / nx) * dy];
  const [x, y] = position.map(roundedPlace);
  return [x, y];
}

/** The cell nearest to a place that is counted in cells. */
export function nearestCell({ nx, ny }: Lattice, column: number, row: number): number {
  const within = (index: number, count: number): number =>
    Math.min(Math.max(Math.round(index), 0), count - 1);
  return within(row, ny) * nx + within(column, nx);
}
