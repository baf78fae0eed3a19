import fc from 'fast-check';
import { expect, it } from 'vitest';
import { fileStem } from './caption.js';

it('names a file by its subject and title', () => {
  const subject = { run: 'rta/fine', event: 'event_0', 'τ (fm/c)': 0.1 + 0.2, other: undefined };
  expect(fileStem({ title: 'Energy density', subject })).toBe(
    'rta-fine_event_0_τ-0.3_energy-density',
  );
});

it('gives a name that any file system takes, and that keeps its short parts', () => {
  const text = fc.string({ unit: 'binary', maxLength: 400, size: 'max' });
  fc.assert(
    fc.property(text, text, (title, run) => {
      const stem = fileStem({ title, subject: { run, event: 'event_7' } });
      expect(Buffer.byteLength(`${stem}.svg`)).toBeLessThan(255);
      expect(stem).toContain('event_7_');
      expect(stem).not.toMatch(/[\\/:*?"<>|\p{Cc}]|^\./u);
    }),
    { seed: 1, numRuns: 50 },
  );
});
