import { VERSION } from '@ektlab/base';
import { writeHdf5, type Hdf5Dataset } from '@ektlab/io';
import {
  componentOf,
  EVEN_COMPONENTS,
  hasSlices,
  inverseReynoldsField,
  pressureRatioField,
  slicePlaces,
  TENSOR_COMPONENTS,
} from '@ektlab/transport';
import { handedOver, isAtZero } from './hand-over.js';
import { rangesOf } from './ranges.js';
import { RESULT_FORMAT, type EventResult } from './result.js';
import { spectrumDatasets } from './spectra.js';

const DENSITY = 'GeV/fm^3';
/** Those observables of a slice that are τ ∫ d²x of a component. */
const ENERGIES = /^(energy|transverseEnergy|dEtdEta|work|escaped|longitudinal\w+|momentum[XY])$/;
/** A chunk is so many rows of one slice, so that a slice or an x-η plane is read without the rest. */
const CHUNK_ROWS = 8;

function hasOddParts({ lattice, frames }: EventResult): boolean {
  return hasSlices(lattice) || frames.some(({ tensor }) => tensor.tz);
}

function changesEnergy({ handOver }: EventResult): boolean {
  return handOver?.eos !== undefined && handOver.match === 'entropy';
}

function versionOf(result: EventResult): number {
  if (result.photons || result.dileptons) return RESULT_FORMAT.version;
  if (isAtZero(result, result.times[0]) || changesEnergy(result))
    return RESULT_FORMAT.versionOfZeroAndEntropy;
  if (hasOddParts(result)) return RESULT_FORMAT.versionOfSlices;
  return result.settings.nf ? RESULT_FORMAT.versionOfQuarks : RESULT_FORMAT.versionOfGluons;
}

function conventionsOf(result: EventResult): string {
  const odd = hasOddParts(result)
    ? 'Each index z is tau times an eta index, also in u_z. In a box, eta is z in fm, and there is no such factor.'
    : 'Components that are odd in eta vanish.';
  return (
    `Fields are [time]${hasSlices(result.lattice) ? '[eta]' : ''}[y][x]. Tensors have upper indices in (tau, x, y, eta), with the metric ` +
    `(+,-,-,-); t stands for tau, and zz is tau^2 times the eta-eta component. ${odd} ` +
    'T = (4e/3) u u - (e/3) g + pi, except where pi is regulated or has_rest_frame is 0.' +
    (changesEnergy(result)
      ? " There e stands for e_kinetic: the dataset e keeps the entropy with the hand-over's equation of state."
      : '') +
    (isAtZero(result, result.times[0])
      ? ' At tau = 0 every density is given times tau, in GeV/fm^2, and is not handed over.'
      : '')
  );
}

function withUnits(data: Hdf5Dataset['data'], units: string, shape?: number[]): Hdf5Dataset {
  return { data, shape, attributes: { units } };
}

function* layersOf(result: EventResult): Generator<Record<string, Hdf5Dataset>> {
  const { nx, ny, nz } = result.lattice;
  const shape = nz === undefined ? [ny, nx] : [nz, ny, nx];
  const chunk = nz === undefined ? shape : [1, Math.min(ny, CHUNK_ROWS), nx];
  const field = (data: Hdf5Dataset['data'], units = '1'): Hdf5Dataset => ({
    ...withUnits(data, units, shape),
    chunk,
  });
  const isWhole = hasOddParts(result);
  for (const frame of result.frames) {
    const { tensor, fluid, quarkShare, outside } = frame;
    const { e, pi, pressure, bulk, temperature } = handedOver(result, frame);
    const zeros = (): Float64Array => new Float64Array(e.length);
    const tensors = (isWhole ? TENSOR_COMPONENTS : EVEN_COMPONENTS).flatMap((name) => [
      [`T_${name}`, field(componentOf(tensor, name), DENSITY)],
      [`pi_${name}`, field(componentOf(pi, name), DENSITY)],
    ]);
    yield {
      ...Object.fromEntries(tensors),
      e: field(e, DENSITY),
      ...(changesEnergy(result) && { e_kinetic: field(fluid.e, DENSITY) }),
      ...(result.handOver?.eos && {
        pressure: field(pressure ?? e.map((own) => own / 3), DENSITY),
        bulk_pressure: field(bulk ?? zeros(), DENSITY),
        temperature: field(temperature ?? zeros(), 'GeV'),
      }),
      u_t: field(fluid.ut),
      u_x: field(fluid.ux),
      u_y: field(fluid.uy),
      ...(isWhole && { u_z: field(fluid.uz ?? zeros()) }),
      pl_over_pt: field(pressureRatioField(fluid)),
      inverse_reynolds: field(inverseReynoldsField(fluid)),
      has_rest_frame: field(fluid.hasRestFrame),
      ...(quarkShare && { quark_share: field(quarkShare) }),
      ...(outside && { outside_validity: field(outside) }),
    };
  }
}

function observableDatasets(result: EventResult): Record<string, Hdf5Dataset> {
  const { times, lattice, settings } = result;
  const ofSlice = (name: string): string => {
    if (ENERGIES.test(name)) return settings.geometry === 'box' ? 'GeV/fm' : 'GeV';
    return name === 'centralTtt' ? DENSITY : '1';
  };
  const ofWhole = (name: string): string => (name.endsWith('Imbalance') ? '1' : 'GeV');
  const ofField = (name: string): string => (name === 'e' ? DENSITY : '1');
  const ranges = hasSlices(lattice) ? rangesOf(result.frames) : undefined;
  const overSlices = [times.length, lattice.nz ?? 1];
  const groups = [
    { group: 'observables', series: result.observables, unitsOf: ofSlice },
    { group: 'errors', series: result.errors, unitsOf: ofSlice },
    { group: 'profiles', series: result.profiles, unitsOf: ofSlice, shape: overSlices },
    { group: 'profile_errors', series: result.profileErrors, unitsOf: ofSlice, shape: overSlices },
    { group: 'laboratory', series: result.laboratory, unitsOf: ofWhole },
    { group: 'ranges', series: ranges, unitsOf: ofField, shape: [times.length, 2] },
  ];
  const entries = groups.flatMap(({ group, series = {}, unitsOf, shape }) =>
    Object.entries(series).map(([name, values]) => [
      `${group}/${name}`,
      withUnits(Float64Array.from(values.flat()), unitsOf(name), shape),
    ]),
  );
  return Object.fromEntries(entries);
}

export function writeResult(path: string, result: EventResult): Promise<void> {
  const { name, origin, header, lattice, times, settings, resolution, warnings, request } = result;
  const centres = (count: number, start: number, step: number): Float64Array =>
    Float64Array.from({ length: count }, (_, index) => start + index * step);
  const etaUnits = settings.geometry === 'box' ? 'fm' : '1';
  const eta = withUnits(Float64Array.from(slicePlaces(lattice)), etaUnits);
  return writeHdf5(path, {
    attributes: {
      format: RESULT_FORMAT.name,
      version: versionOf(result),
      ektlab_version: VERSION,
      conventions: conventionsOf(result),
      name,
      origin,
      ...(header && { header: JSON.stringify(header) }),
      settings: JSON.stringify(settings),
      ...(resolution && { resolution: JSON.stringify(resolution) }),
      warnings: JSON.stringify(warnings),
      ...(request !== undefined && { request }),
      dx: lattice.dx,
      dy: lattice.dy,
      ...(hasSlices(lattice) && { deta: lattice.dz }),
    },
    datasets: {
      tau: withUnits(Float64Array.from(times), 'fm'),
      x: withUnits(centres(lattice.nx, lattice.x0, lattice.dx), 'fm'),
      y: withUnits(centres(lattice.ny, lattice.y0, lattice.dy), 'fm'),
      ...(hasSlices(lattice) && { eta }),
      ...observableDatasets(result),
      ...spectrumDatasets(result, settings.geometry === 'box'),
    },
    layers: layersOf(result),
    uncompressed: result.uncompressed,
  });
}
