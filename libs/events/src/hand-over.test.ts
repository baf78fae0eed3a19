// The options of an analysis, from the request to the files that hydrodynamics reads.
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { readEventFields } from '@ektlab/formats';
import { withHdf5 } from '@ektlab/io';
import { HBAR_C } from '@ektlab/transport';
import { finalEntropy, hotQcdAt } from '@ektlab/transport/testing';
import { afterAll, describe, expect, it } from 'vitest';
import { runTransport } from './run-transport.js';

const scratch = mkdtempSync(join(tmpdir(), 'ektlab-hand-over-'));
afterAll(() => rmSync(scratch, { recursive: true }));
const scratchPath = (name) => join(scratch, name);
const ONE = { size: 1, cells: [1], workers: 1, overwrite: true, workspace: scratchPath('runs') };
const QCD = { ...ONE, nf: 3, eos: 'hotqcd' };

async function rowsOf(request, format) {
  const out = scratchPath(`${format}.txt`);
  await runTransport({ ...request, format, out });
  const lines = readFileSync(out, 'utf8').trim().split('\n').slice(1);
  return lines.map((line) => line.split(' ').map(Number));
}

it('leaves the final entropy independent of the time of the hand-over, if it keeps the entropy', async () => {
  async function change(match) {
    const entropies = [];
    for (const time of [0.8, 1.2]) {
      const request = {
        ...QCD,
        energy: '60',
        times: [0, time],
        collisions: 'rta',
        etaOverS: 0.16,
        match,
      };
      const [row] = await rowsOf(request, 'music');
      entropies.push(
        finalEntropy({ time, e: row[3], shear: -row[17] * time ** 2 * HBAR_C }, 0.16, 10),
      );
    }
    return Math.abs(entropies[1] / entropies[0] - 1);
  }
  expect(await change('entropy')).toBeLessThan(0.01);
  expect(await change('energy')).toBeGreaterThan(0.01);
});

describe('a thermal plasma of three flavours', () => {
  const state = hotQcdAt(0.2);
  const perT4 = (47.5 * Math.PI ** 2) / 30 / HBAR_C ** 3;
  const near = (value) => expect.closeTo(value, 3);
  const given = (e) => ({
    ...QCD,
    energy: String(e),
    times: [1],
    start: 'thermal',
    polarStep: 0.2,
  });

  it('keeps its energy with a bulk pressure', async () => {
    const request = given(state.e);
    const bulk = state.e / 3 - state.pressure;
    const [sliced] = await rowsOf({ ...request, slices: 3, etaSize: 3 }, 'music');
    expect([sliced[3], sliced[18]]).toEqual([state.e, bulk].map(near));
    const [tensor] = await rowsOf(request, 'kompost');
    expect(tensor.slice(2, 4)).toEqual([state.e, state.e / 3].map(near));

    const out = scratchPath('energy.h5');
    const { events } = await runTransport({ ...request, out });
    const fields = await readEventFields(out, 0, ['e', 'pressure', 'bulk_pressure', 'temperature']);
    expect(Object.values(fields).map(([value]) => value)).toEqual(
      [state.e, state.pressure, bulk, 0.2].map(near),
    );
    const own = (state.e / perT4) ** 0.25;
    expect(events[0].observables).toMatchObject({
      energyJump: [0],
      entropyJump: [near((state.entropy * 3 * own) / (4 * state.e) - 1)],
      temperatureJump: [near(0.2 / own - 1)],
    });
  });

  it('keeps its entropy with another energy, in every format, and its file still holds the plasma', async () => {
    const e = perT4 * ((3 * state.entropy) / (4 * perT4)) ** (4 / 3);
    const request = { ...given(e), match: 'entropy' };
    const [sliced] = await rowsOf({ ...request, slices: 3, etaSize: 3 }, 'music');
    expect([sliced[3], sliced[18]]).toEqual([near(state.e), 0]);
    const [tensor] = await rowsOf(request, 'kompost');
    expect(tensor.slice(2, 6)).toEqual([state.e, ...Array(3).fill(state.pressure)].map(near));

    const out = scratchPath('entropy.h5');
    const { events } = await runTransport({ ...request, out });
    expect(events[0].observables).toMatchObject({
      entropyJump: [0],
      energyJump: [near(state.e / e - 1)],
    });
    const fields = await readEventFields(out, 0, ['e', 'e_kinetic', 'T_tt']);
    expect(Object.values(fields).map(([value]) => value)).toEqual([state.e, e, e].map(near));
    expect(await withHdf5(out, (file) => file.attribute('version'))).toBe(4);

    const warnings = [];
    const converted = { input: out, times: [1], out: scratchPath('converted.txt'), workers: 1 };
    await runTransport(
      { ...converted, eos: 'hotqcd', format: 'music' },
      { onWarning: (warning) => warnings.push(warning) },
    );
    expect(warnings).toEqual([
      expect.stringMatching(/handed over with \S*match\S* entropy, which/),
    ]);
  });

  it('is continued beyond the ends of a table, with a warning at the hot end', async () => {
    // P = e/5, so that s goes as e^(5/6).
    const rows = [1, 2, 3, 4].map((e) => [e, e / 5, 6 * e ** (5 / 6), e ** (1 / 6) / 5].join(' '));
    const eos = scratchPath('soft.txt');
    writeFileSync(eos, `${rows.join('\n')}\n`);
    for (const e of [0.01, 2.5, 64]) {
      const out = scratchPath('soft.h5');
      const { events } = await runTransport({ ...given(e), eos, out });
      const { pressure, temperature } = await readEventFields(out, 0, ['pressure', 'temperature']);
      expect([pressure[0] / e, temperature[0]]).toEqual([0.2, e ** (1 / 6) / 5].map(near));
      expect(events[0].warnings.join().includes('ends at e = 4 GeV/fm³')).toBe(e > 4);
    }
    await expect(runTransport({ ...given(1), eos, out: eos, format: 'music' })).rejects.toThrow(
      /is the input/,
    );
  });
});
