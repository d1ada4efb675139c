// What users have stored must open in every later release. The fixtures are never edited.
import { cpSync } from 'node:fs';
import { test } from 'vitest';
import { scratchFolder } from '../support/scratch.ts';
import { key, startTopaz } from '../support/terminal.ts';

test('files of format 1 open whole', async () => {
  const home = scratchFolder({ 'work/a-small': '1', 'work/b-large': '123' });
  cpSync(new URL('../fixtures/version-1', import.meta.url), home, { recursive: true });
  const topaz = startTopaz({ home });
  topaz.press('gu');
  await topaz.shows('╔═ work', /b-large +3 B +-rw.*\n.*a-small/);
  for (const [keys, ...wanted] of [
    ["'", '/srv/photos', '/srv/caf<E9>'],
    ['gr', '/srv/visited'],
    [`!${key.up}`, 'make -j2'],
    ['\x1bh', 'Go to the parent folder'],
    [`:problems${key.enter}`, 'No problems found'],
  ]) {
    topaz.press(keys);
    await topaz.shows(...wanted);
    topaz.press(key.escape);
  }
});
