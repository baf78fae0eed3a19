import type { Lattice } from '@ektlab/transport';
import { ticksOf } from '../chart/axis-scale.js';
import { COLOR_BAR_ROOM, type AxisLayout, type ChartLayout } from '../chart/chart-layout.js';

const MARGIN = { left: 46, right: COLOR_BAR_ROOM, top: 8, bottom: 40 };
const LONGEST_SIDE = 420;

function linearAxis(
  domain: readonly [number, number],
  range: readonly [number, number],
): AxisLayout {
  const count = Math.max(3, Math.abs(range[1] - range[0]) / 55);
  return { type: 'linear', domain, range, ticks: ticksOf(domain, { label: '' }, count) };
}

export function edgesOf({ nx, ny, dx, dy, x0, y0 }: Lattice): Record<'x' | 'y', [number, number]> {
  return { x: [x0 - dx / 2, x0 + (nx - 0.5) * dx], y: [y0 - dy / 2, y0 + (ny - 0.5) * dy] };
}

/** A femtometre is as long on both axes, unless that would leave a sliver. */
export function layOutMap(lattice: Lattice, width: number): ChartLayout {
  const { nx, ny, dx, dy } = lattice;
  const edges = edgesOf(lattice);
  const aspect = Math.min(Math.max((ny * dy) / (nx * dx), 0.5), 1.5);
  const across = Math.max(40, Math.min(width - MARGIN.left - MARGIN.right, LONGEST_SIDE));
  const bottom = MARGIN.top + Math.round(across * aspect);
  return {
    width,
    height: bottom + MARGIN.bottom,
    x: linearAxis(edges.x, [MARGIN.left, MARGIN.left + across]),
    y: linearAxis(edges.y, [bottom, MARGIN.top]),
  };
}

export function centreOf({ nx, dx, dy, x0, y0 }: Lattice, cell: number): [x: number, y: number] {
  const position = [x0 + (cell % nx) * dx, y0 + Math.floor(cell / nx) * dy];
  const [x, y] = position.map((value) => Number(value.toFixed(9)));
  return [x, y];
}

/** The cell nearest to a place that is counted in cells. */
export function nearestCell({ nx, ny }: Lattice, column: number, row: number): number {
  const within = (index: number, count: number): number =>
    Math.min(Math.max(Math.round(index), 0), count - 1);
  return within(row, ny) * nx + within(column, nx);
}
