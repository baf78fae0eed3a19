// A closure with quarks for a range of λ, as a user meets it. Its weights are random.
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { readEventSummary } from '@ektlab/formats';
import { evolveEvent, saveSimulation, simulate } from '@ektlab/simulation';
import { saveRandomClosure } from '@ektlab/surrogates/testing';
import { squareLattice } from '@ektlab/transport';
import { afterAll, describe, expect, test } from 'vitest';
import { formulaEvent } from './parts.js';
import { runTransport } from './run-transport.js';

const scratch = mkdtempSync(join(tmpdir(), 'ektlab-closure-'));
afterAll(() => rmSync(scratch, { recursive: true }));

const model = await saveRandomClosure(join(scratch, 'plain'), 3);
const validated = await saveRandomClosure(join(scratch, 'validated'), 3, {
  cells: { quarkShare: [0.3, 0.7] },
  calibration: { level: 0.95, quantities: {}, events: { energy: { factor: 2, floor: 0.01 } } },
});
const THERMAL_SHARE = 31.5 / 47.5;

describe('in evolve', () => {
  const state = { model, formula: '1/expm1(p)', workers: 1 };

  test('quarks appear at the pace of the λ that is asked for, and reach their thermal share', async () => {
    const [weak, strong] = [
      await simulate({ ...state, lambda: 4, times: [0, 0.4, 4000] }),
      await simulate({ ...state, lambda: 8, times: [0, 0.1, 1000] }),
    ];
    expect(weak.physics).toMatchObject({ lambda: 4, nf: 3 });
    expect(weak.moments.quarkShare[0]).toBe(0);
    expect(Math.abs(weak.moments.quarkShare[1] - 0.3)).toBeLessThan(0.28);
    expect(weak.moments.quarkShare[1]).toBeCloseTo(strong.moments.quarkShare[1], 2);
    expect(weak.moments.quarkShare[2]).toBeCloseTo(THERMAL_SHARE, 4);
    expect(weak.quarks.energy[2] / weak.moments.energy[2]).toBeCloseTo(7 / 8, 3);
    expect(weak.warnings.join()).not.toContain('conservation');
  });

  test("it goes on at a saved state's λ, if it serves that", async () => {
    const savedAt = async (lambda: number) => {
      const input = join(scratch, `${lambda}.h5`);
      const request = { ...state, model: undefined, nf: 3, grid: [32], lambda, times: [0] };
      await saveSimulation(input, await simulate(request));
      return simulate({ model, input, times: [0], workers: 1 });
    };
    expect((await savedAt(5)).physics.lambda).toBe(5);
    await expect(savedAt(30)).rejects.toThrow(/--lambda 30.* add --lambda 10/);
  });
});

describe('in transport', () => {
  const event = formulaEvent('30', squareLattice(1, 1));
  const times = [0.2, 0.4];
  const evolved = (settings) => evolveEvent(event, { times, ...settings }, { workers: 1 });

  test("it takes the model's flavours, and records the physics that ran", async () => {
    const [usual, weak] = [await evolved({ model }), await evolved({ model, lambda: 5 })];
    expect(usual.settings).toMatchObject({ model, nf: 3, lambda: 10 });
    expect(weak.settings).toMatchObject({ lambda: 5 });
    expect(weak.settings.etaOverS / usual.settings.etaOverS).toBeCloseTo(4, 6);
    expect(weak.observables.quarkShare[1]).toBeLessThan(usual.observables.quarkShare[1] - 0.02);
  });

  test.each([
    [{ lambda: 1 }, 'λ from 2 to 20, not 1'],
    [{ nf: 0 }, 'nf = 3, not 0'],
  ])('it refuses %o', (settings, message) =>
    expect(evolved({ model, ...settings })).rejects.toThrow(message),
  );

  test('its range is the validated one, and the warning names what is outside', async () => {
    const inside = await evolved({ model: validated, quarkShare: 0.5 });
    const outside = await evolved({ model: validated, quarkShare: 0.1 });
    expect([inside, outside].map(({ observables }) => observables.outsideValidity[1])).toEqual([
      0, 1,
    ]);
    expect(outside.warnings.join()).toContain(
      "the quarks' share of the energy was about 0.1 in 100% of the energy, where the least is 0.3",
    );
  });

  test('its error bars are calibrated, or else a warning says that they are not', async () => {
    const [plain, calibrated] = [
      await evolved({ model, errorBars: true }),
      await evolved({ model: validated, errorBars: true }),
    ];
    const band = 2 * Math.hypot(plain.errors.energy[1], 0.01 * plain.observables.energy[1]);
    expect(calibrated.errors.energy[1]).toBeCloseTo(band, 8);
    expect([plain, calibrated].map(({ settings }) => settings.errorLevel)).toEqual([
      undefined,
      0.95,
    ]);
    expect(plain.warnings.join()).toContain('no calibrated error bars for events');
    expect(calibrated.warnings.join()).toContain('no calibrated error bars for transverseEnergy');
  });

  test('a result is continued with its model at another λ, and with its λ by another model', async () => {
    const input = join(scratch, 'first.h5');
    await runTransport({
      energy: '30',
      size: 1,
      cells: [1],
      times,
      model,
      lambda: 5,
      out: input,
      workers: 1,
    });
    for (const given of [{ lambda: 7 }, { model: validated }]) {
      const out = join(scratch, `${Object.keys(given)}.h5`);
      await runTransport({ input, times: [0.4, 0.5], ...given, out, workers: 1 });
      expect((await readEventSummary(out)).settings).toMatchObject({
        model,
        lambda: 5,
        nf: 3,
        ...given,
      });
    }
  });
});
