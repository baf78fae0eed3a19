import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { SCREENINGS } from './collision-kernel.js';
import { screenedTChannel } from './testing/screened-t-channel.js';

const reference = JSON.parse(readFileSync('datasets/physics.json', 'utf8'));

test.each(SCREENINGS)('the %s t channel meets the reference to 1e-4', (screening) => {
  for (const row of reference.screenedTChannel) {
    const ratio = screenedTChannel(row, row.debyeMass2, screening) / row[screening];
    expect(Math.abs(ratio - 1)).toBeLessThan(1e-4);
  }
});
