import { spawnSync } from 'node:child_process';
import { expect, test } from 'vitest';
import { scratchFolder } from '../support/scratch.ts';

test('the import check names each import that breaks a rule, and no other', () => {
  const source = scratchFolder({
    'base/up.ts': "import type { State } from '../app/state.ts';",
    'app/late.ts': "const view = await import('../features/finder/view.tsx');",
    'app/fine.tsx': "import { Box } from 'ink'; import { clamp } from '../base/geometry.ts';",
    'cli/view.ts': "import { Box } from 'ink';",
    'cli/prefs.ts': "import { pages } from '../features/preferences/index.ts';",
    'cli/features.ts': "import { magnifier } from '../features/magnifier/feature.ts';",
    'features/finder/deep.ts': "import { startJob } from '../jobs/attend.ts';",
    'features/finder/eager.ts': "import { createView } from './view.tsx';",
    'features/finder/fine.ts': "import { startJob } from '../jobs/index.ts'; import('./view.tsx');",
    'features/magnifier/fine.ts': "import { zoom } from './viewing.ts';",
    'attic/old.ts': '',
  });
  const { status, stdout } = spawnSync(process.execPath, ['scripts/check-imports.js', source]);
  expect(status).toBe(1);
  expect(String(stdout).trim().split('\n').sort()).toEqual([
    'source/app/late.ts imports upward from features',
    'source/attic/old.ts is in no layer; add "attic" to the list',
    'source/base/up.ts imports upward from app',
    'source/cli/prefs.ts imports from preferences, which must stay removable',
    'source/cli/view.ts imports ink outside app and features',
    'source/features/finder/deep.ts imports from jobs past its index.ts',
    'source/features/finder/eager.ts loads Ink; only .tsx files of a feature may',
  ]);
});
