import { mkdtempSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import fc from 'fast-check';
import { afterAll } from 'vitest';
import { removeFolder } from './scratch.ts';

// No test may see or change the real user's files.
const home = mkdtempSync(join(tmpdir(), 'topaz-home-'));
process.env.HOME = home;
for (const name of Object.keys(process.env)) if (name.startsWith('XDG_')) delete process.env[name];
afterAll(() => removeFolder(home));

// Debian leaves the folders of mkfs and its kin out of an ordinary user's PATH.
process.env.PATH += ':/usr/sbin:/sbin';

// Tests expect the usual modes on the files that they make.
process.umask(0o022);

fc.configureGlobal({ seed: Number(process.env.SEED ?? 1985) });
