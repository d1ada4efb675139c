import { defineConfig } from 'vitest/config';
import { SkipReporter } from './test/support/skip-reporter.ts';

export default defineConfig({
  define: { TOPAZ_PACKAGE_FOLDER: JSON.stringify(import.meta.dirname) },
  test: {
    include: ['test/**/*.test.ts'],
    reporters: ['default', new SkipReporter()],
    setupFiles: ['test/support/set-up.ts'],
    // These are limits for a test that hangs. Nothing is timed, and nothing waits this long.
    testTimeout: 60_000,
    hookTimeout: 60_000,
    expect: { poll: { timeout: 20_000, interval: 15 } },
    maxWorkers: 4,
  },
});
