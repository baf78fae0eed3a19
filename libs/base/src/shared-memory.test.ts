import { setImmediate } from 'node:timers/promises';
import { expect, it } from 'vitest';
import { allocateShared } from './shared-memory.js';

it('frees shared memory that is no longer in use before it hands out more', async () => {
  const dropped = new WeakRef(allocateShared(2e8));
  // A weak reference holds its target until the current job ends.
  await setImmediate();
  expect(allocateShared(2e8).byteLength).toBe(2e8);
  expect(dropped.deref()).toBeUndefined();
});
