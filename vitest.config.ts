import { defineConfig } from 'vitest/config';

const alone = ['test/scenarios/trash.test.ts'];

export default defineConfig({
  define: { TOPAZ_PACKAGE_FOLDER: JSON.stringify(import.meta.dirname) },
  test: {
    projects: [
      { extends: true, test: { name: 'together', include: ['test/**/*.test.ts'], exclude: alone } },
      { extends: true, test: { name: 'alone', include: alone, sequence: { groupOrder: 1 } } },
    ],
    setupFiles: ['test/support/set-up.ts'],
    // These are limits for a test that hangs. Nothing is timed, and nothing waits this long.
    testTimeout: 60_000,
    hookTimeout: 60_000,
    expect: { poll: { timeout: 20_000, interval: 15 } },
    maxWorkers: 3,
  },
});
