import { defineConfig } from '@playwright/test';
import { chromiumOptions } from './tools/chromium.js';

export default defineConfig({
  testDir: 'e2e/browser',
  globalSetup: './e2e/browser/testing/real-runs.ts',
  timeout: 120_000,
  expect: { timeout: 30_000 },
  workers: 2,
  reporter: 'list',
  use: { launchOptions: chromiumOptions(), viewport: { width: 1280, height: 800 } },
});
