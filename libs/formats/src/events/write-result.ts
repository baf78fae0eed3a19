import { VERSION } from '@ektlab/base';
import { writeHdf5, type Hdf5Dataset } from '@ektlab/io';
import { EVEN_COMPONENTS, inverseReynoldsField, pressureRatioField } from '@ektlab/transport';
import { handedOver, RESULT_FORMAT, type EventResult } from './result.js';

const DENSITY = 'GeV/fm^3';
const CONVENTIONS =
  'Fields are [time][y][x]. Tensors have upper indices in (tau, x, y, eta), with the metric ' +
  '(+,-,-,-); t stands for tau, and zz is tau^2 times the eta-eta component. Components that are ' +
  'odd in eta vanish. T = (4e/3) u u - (e/3) g + pi, except where pi is regulated or has_rest_frame is 0.';
const ENERGIES = ['energy', 'transverseEnergy', 'work', 'escaped'];

function withUnits(data: Hdf5Dataset['data'], units: string, shape?: number[]): Hdf5Dataset {
  return { data, shape, attributes: { units } };
}

function* layersOf(result: EventResult): Generator<Record<string, Hdf5Dataset>> {
  const shape = [result.lattice.ny, result.lattice.nx];
  for (const { tensor, fluid, quarkShare, outside } of result.frames) {
    const { pi } = handedOver(result, fluid);
    const tensors = EVEN_COMPONENTS.flatMap((name) => [
      [`T_${name}`, withUnits(tensor[name], DENSITY, shape)],
      [`pi_${name}`, withUnits(pi[name], DENSITY, shape)],
    ]);
    yield {
      ...Object.fromEntries(tensors),
      e: withUnits(fluid.e, DENSITY, shape),
      u_t: withUnits(fluid.ut, '1', shape),
      u_x: withUnits(fluid.ux, '1', shape),
      u_y: withUnits(fluid.uy, '1', shape),
      pl_over_pt: withUnits(pressureRatioField(fluid), '1', shape),
      inverse_reynolds: withUnits(inverseReynoldsField(fluid), '1', shape),
      has_rest_frame: withUnits(fluid.hasRestFrame, '1', shape),
      ...(quarkShare && { quark_share: withUnits(quarkShare, '1', shape) }),
      ...(outside && { outside_validity: withUnits(outside, '1', shape) }),
    };
  }
}

function observableDatasets(result: EventResult): Record<string, Hdf5Dataset> {
  const energyUnits = result.settings.geometry === 'box' ? 'GeV/fm' : 'GeV';
  const entries = (['observables', 'errors'] as const).flatMap((group) =>
    Object.entries(result[group] ?? {}).map(([name, values]) => {
      const units = ENERGIES.includes(name) ? energyUnits : name === 'centralTtt' ? DENSITY : '1';
      return [`${group}/${name}`, withUnits(Float64Array.from(values), units)];
    }),
  );
  return Object.fromEntries(entries);
}

export function writeResult(path: string, result: EventResult): Promise<void> {
  const { name, origin, header, lattice, times, settings, resolution, warnings, request } = result;
  const centres = (count: number, start: number, step: number): Float64Array =>
    Float64Array.from({ length: count }, (_, index) => start + index * step);
  return writeHdf5(path, {
    attributes: {
      format: RESULT_FORMAT.name,
      version: settings.nf ? RESULT_FORMAT.version : RESULT_FORMAT.versionOfGluons,
      ektlab_version: VERSION,
      conventions: CONVENTIONS,
      name,
      origin,
      ...(header && { header: JSON.stringify(header) }),
      settings: JSON.stringify(settings),
      ...(resolution && { resolution: JSON.stringify(resolution) }),
      warnings: JSON.stringify(warnings),
      ...(request !== undefined && { request }),
      dx: lattice.dx,
      dy: lattice.dy,
    },
    datasets: {
      tau: withUnits(Float64Array.from(times), 'fm'),
      x: withUnits(centres(lattice.nx, lattice.x0, lattice.dx), 'fm'),
      y: withUnits(centres(lattice.ny, lattice.y0, lattice.dy), 'fm'),
      ...observableDatasets(result),
    },
    layers: layersOf(result),
  });
}
