import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { afterAll } from 'vitest';
import type { ReadOptions } from '../event.js';
import { openEvents } from '../open-events.js';

const folder = mkdtempSync(join(tmpdir(), 'ektlab events '));
afterAll(() => rmSync(folder, { recursive: true, force: true }));

export function scratchPath(name: string) {
  return join(folder, name);
}

export function saved(name: string, content: string | Uint8Array) {
  mkdirSync(dirname(scratchPath(name)), { recursive: true });
  writeFileSync(scratchPath(name), content);
  return scratchPath(name);
}

export async function readAll(paths: string[], options: ReadOptions = { time: 0.5 }) {
  const { events, close } = await openEvents(paths);
  return Promise.all(events.map((event) => event.read(options))).finally(close);
}

export async function readOne(path: string, options?: ReadOptions) {
  return (await readAll([path], options))[0];
}
