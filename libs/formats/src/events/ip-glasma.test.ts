import { gzipSync } from 'node:zlib';
import { writeHdf5 } from '@ektlab/io';
import { describe, expect, it } from 'vitest';
import { readAll, readOne, saved, scratchPath } from './testing/scratch-events.js';

const HBAR_C = 0.1973269804;
const HEADER = '# dummy 1 etamax= 1 xmax= 3 ymax= 2 deta= 0 dx= 0.5 dy= 0.5';
/** IP-Glasma's cells lie at (i − N/2)a. */
const LATTICE = { nx: 3, ny: 2, dx: 0.5, dy: 0.5, x0: -0.75, y0: -0.5 };
const ENERGIES = [6, 12, 18, 24, 30, 36];
const X_OUTER = [0, 3, 1, 4, 2, 5];

const tensorRow = (e: number) => [e, e / 2, e / 2, 0, -1, 2, 0, -0.5, 0, 0];
/** At rest with P_L = 0. */
function fluidRow(e: number, time: number) {
  const [transverse, along] = [e / 6 / HBAR_C, -e / 3 / HBAR_C / time ** 2];
  return [e, 1, 0, 0, 0, 0, 0, 0, 0, transverse, 0, 0, transverse, 0, along];
}

const TENSOR_TEXT = [
  HEADER,
  ...ENERGIES.map((e, cell) => [cell % 3, Math.floor(cell / 3), ...tensorRow(e)].join(' ')),
  '',
].join('\n');

function fluidText(rows: number[][]) {
  const place = (cell: number) => [0, (cell % 3) / 2 - 0.75, Math.floor(cell / 3) / 2 - 0.5];
  const lines = X_OUTER.map((cell) => [...place(cell), ...rows[cell]].map((x) => x.toPrecision(6)));
  return `${HEADER}\n${lines.map((line) => `${line.join(' ')}\n`).join('')}`;
}
const FLUID = ENERGIES.map((e) => fluidRow(e, 0.4));

function ipgt(changes = {}, values = ENERGIES.flatMap(tensorRow)) {
  const own = { format: 'ipglasma-tmunu', version: 1, shape: [2, 3, 10], event_id: 0 };
  const metadata = JSON.stringify({ ...own, tau_fm: 0.4, dx_fm: 0.5, dy_fm: 0.5, ...changes });
  const numbers = [Uint32Array.of(metadata.length), Float32Array.from(values)];
  const [length, data] = numbers.map(({ buffer }) => Buffer.from(buffer));
  return Buffer.concat([Buffer.from('IPGTMU01'), length, Buffer.from(metadata), data]);
}

const close = (values: number[]) => values.map((value) => expect.closeTo(value, 3));

describe('the time', () => {
  it.each([
    ['Tmunu-t0.4-0.dat', TENSOR_TEXT],
    ['PbPb_Tmunu-t4e-01-12.dat.gz', gzipSync(TENSOR_TEXT)],
    ['epsilon-u-Hydro-t0.4-0.dat', fluidText(FLUID)],
    ['Jazma-Hydro-t0.4-0.dat', fluidText(ENERGIES.map((e) => [e, 1, ...Array(13).fill(0)]))],
  ])('in the name %s binds', async (name, content) => {
    const { lattice, energy } = await readOne(saved(name, content), { time: 0.4 });
    expect([lattice, [...energy]]).toEqual([LATTICE, close(ENERGIES)]);
    await expect(readOne(scratchPath(name), { time: 0.2 })).rejects.toThrow(
      /named for τ = 0.4 fm, but the first of --times is 0.2/,
    );
  });

  it.each([
    ['epsilon-u-Hydro-TauHydro-0.dat', 0.2],
    ['epsilon-u-Hydro-TauHydro-0.dat', 0.402],
    ['epsilon-u-Hydro-t0.6-0.dat', 0.6],
  ])('at which π has no trace binds, in %s at %f fm', async (name, time) => {
    await expect(readOne(saved(name, fluidText(FLUID)), { time })).rejects.toThrow(
      /state at 0.4 fm, where its π has no trace/,
    );
  });

  it('is free for a π that is only rounding', async () => {
    const rows = FLUID.map((row) => row.map((value, at) => (at < 5 ? value : 1e-16 * value)));
    expect((await readOne(saved('ideal.dat', fluidText(rows)), { time: 3 })).warnings).toEqual([]);
  });
});

describe('a cell whose e, u and π do not belong together', () => {
  /** The cell 1, with this e and u^x, has a π^ττ in GeV/fm³ that its flow does not explain. */
  function readWith(e: number, ux: number, piTauTau: number) {
    const row = [e, Math.hypot(1, ux), ux, 0, 0, piTauTau / HBAR_C, ...Array(9).fill(0)];
    const text = fluidText(FLUID.map((own, cell) => (cell === 1 ? row : own)));
    return readOne(saved('broken.dat', text), { time: 0.4 });
  }

  it.each([-200, 200])('adds no energy by a stale, fast flow, with π^ττ = %i', async (piTauTau) => {
    const { energy, tensor, warnings } = await readWith(0.114, 20, piTauTau);
    expect([...energy]).toEqual(close([6, 0.114, 18, 24, 30, 36]));
    expect([tensor?.tx[1], tensor?.xx[1]]).toEqual(close([0, 0.038]));
    expect(warnings).toEqual([expect.stringMatching(/1 of its 6 cells.*line 4.* 0.1% of the/)]);
  });

  it('keeps a flow that fits among its neighbours', async () => {
    const { tensor } = await readWith(12, 0.75, -50);
    expect([tensor?.tt[1], tensor?.tx[1]]).toEqual(close([21, 15]));
  });

  it('is refused if it holds much of the event', async () => {
    await expect(readWith(114, 0, -200)).rejects.toThrow(/50% of e, too much to mend/);
  });
});

describe('the binary tensor', () => {
  it.each([ipgt(), gzipSync(ipgt())])('is the event of the text file', async (bytes) => {
    const paths = [saved('Tmunu-t0.4-3.ipgt', bytes), saved('Tmunu-t0.4-0.dat', TENSOR_TEXT)];
    const [event, text] = await readAll(paths, { time: 0.4 });
    expect([event.name, event.lattice]).toEqual(['Tmunu-t0.4-3', LATTICE]);
    expect(event.tensor).toEqual(text.tensor);
  });

  it.each([
    ['another time', ipgt({ tau_fm: 0.6 }), /state at 0.6 fm/],
    ['a later version', ipgt({ version: 2 }), /"version" is 2/],
    ['no step', ipgt({ dx_fm: undefined }), /"dx_fm" is missing/],
    ['a huge shape', ipgt({ shape: [1e6, 1e6, 10] }), /"shape" is \[1000000,/],
    ['NaN', ipgt({}, Array(60).fill(NaN)), /row 0, column 0.* NaN/],
    ['its last byte lost', ipgt().subarray(0, -1), /3 × 2 cells need.*cut short/],
    ['half its metadata', ipgt().subarray(0, 40), /cut short or damaged/],
    ['only its signature', ipgt().subarray(0, 8), /cut short or damaged/],
  ])('with %s is refused', async (_, bytes, message) => {
    await expect(readOne(saved('bad.ipgt', bytes), { time: 0.4 })).rejects.toMatchObject({
      name: 'InputError',
      message: expect.stringMatching(message),
    });
  });
});

describe('RESULTS.h5', () => {
  const attributes = { header: HEADER, nx: 3, ny: 2, dx: 0.5, dy: 0.5 };
  const dataset = (rows: number[][]) => ({
    data: Float64Array.from(rows.flat()),
    shape: [rows.length, rows[0].length],
    attributes,
  });
  const fluid = X_OUTER.map((cell) => FLUID[cell]);

  async function results(datasets) {
    await writeHdf5(scratchPath('RESULTS.h5'), { datasets });
    return [scratchPath('RESULTS.h5')];
  }

  it('has an event for each group, taken at the time of the start', async () => {
    const paths = await results({
      'event-10/epsilon-u-Hydro-t0.4-10.dat': dataset([...fluid, ...fluid, ...fluid]),
      'event-10/NcollList10.dat': dataset([[0, 0]]),
      'event-2/Tmunu-t0.1-2.dat': dataset(ENERGIES.map((e) => tensorRow(4 * e))),
      'event-2/Tmunu-t0.4-2.dat': dataset(ENERGIES.map(tensorRow)),
      'event-2/epsilon-u-Hydro-t0.4-2.dat': dataset(fluid),
    });
    const events = await readAll(paths, { time: 0.4 });
    expect(events.map(({ name, lattice, energy }) => [name, lattice, [...energy]])).toEqual([
      ['event_2', LATTICE, ENERGIES],
      ['event_10', LATTICE, close(ENERGIES)],
    ]);
    expect(events.map(({ tensor }) => tensor?.tx[0])).toEqual([1, 0]);
    await expect(readAll(paths, { time: 0.2 })).rejects.toThrow(/event-2 holds.* 0.1, 0.4 fm/);
  });

  it('gives a final fluid that states no time, at the time of its trace', async () => {
    const paths = await results({
      'event-0/Tmunu-t0.1-0.dat': dataset(ENERGIES.map((e) => tensorRow(4 * e))),
      'event-0/epsilon-u-Hydro-TauHydro-0.dat': dataset(fluid),
    });
    const energyAt = async (time) => [...(await readAll(paths, { time }))[0].energy];
    expect(await energyAt(0.4)).toEqual(close(ENERGIES));
    expect(await energyAt(0.1)).toEqual(ENERGIES.map((e) => 4 * e));
    await expect(energyAt(0.2)).rejects.toThrow(/state at 0.4 fm, where its π has no trace/);
  });

  it.each([
    ['NcollList0.dat', [[0, 0]], /holds NcollList0.dat. Give the .ipgt files/],
    ['epsilon-u-Hydro-t0.5-0.dat', fluid, /state at 0.4 fm, where its π has no trace/],
    ['epsilon-u-Hydro-t0.5-0.dat', fluid.slice(1), /shape \[5, 15\].* need \[6, 15\]/],
  ])('with a group that has only a faulty %s is refused', async (name, rows, message) => {
    const paths = await results({ [`event-0/${name}`]: dataset(rows) });
    await expect(readAll(paths)).rejects.toThrow(message);
  });
});
