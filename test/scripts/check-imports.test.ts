import { spawnSync } from 'node:child_process';
import { expect, test } from 'vitest';
import { scratchFolder } from '../support/scratch.ts';

test('the import check names upward imports, React outside ui, and unknown layers', () => {
  const source = scratchFolder({
    'base/up.ts': "import type { State } from '../state/state.ts';",
    'state/late.ts': "const screen = await import('../ui/screen.ts');",
    'commands/view.ts': "import { Box } from 'ink';",
    'ui/fine.tsx': "import { Box } from 'ink'; import { clamp } from '../base/geometry.ts';",
    'attic/old.ts': '',
  });
  const { status, stdout } = spawnSync(process.execPath, ['scripts/check-imports.js', source]);
  expect(status).toBe(1);
  expect(String(stdout).trim().split('\n').sort()).toEqual([
    'source/attic/old.ts is in no layer; add "attic" to the list',
    'source/base/up.ts imports upward from state',
    'source/app/commands/view.ts imports ink outside ui',
    'source/app/state/late.ts imports upward from ui',
  ]);
});
