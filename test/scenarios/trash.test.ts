import { describe, expect, test } from 'vitest';
import { treeOf } from '../support/jobs.ts';
import { preloading } from '../support/preload.ts';
import { makeFiles } from '../support/scratch.ts';
import { key } from '../support/terminal.ts';
import { startIn } from '../support/working-folder.ts';

// The trash would otherwise show, and empty, the bins of the machine's volumes.
const env = preloading('no-volumes.cjs');

describe('the trash', () => {
  test('is a place under Start, to restore from and to empty', async () => {
    const topaz = startIn({ 'a/in': '1', b: '2', c: '3' }, { env });
    topaz.press(key.control('a'), 'dy');
    await topaz.holds({});
    topaz.press('`gg', 'j', 'l');
    await topaz.isIn('Trash');
    await topaz.until('three items', () => topaz.rows.length === 3);
    topaz.press('/a', key.enter);
    await topaz.shows('From ~/w/a');
    topaz.press('r');
    await topaz.shows(/Restore .*: done/);
    await topaz.holds({ 'a/in': '1' });
    topaz.press(key.escape, 'E');
    await topaz.shows('Delete all 2 items in the trash for good?');
    topaz.press('y');
    await expect
      .poll(() => treeOf(`${topaz.home}/.local/share/Trash`))
      .toEqual({ 'files/': '', 'info/': '' });
  });

  test('follows what other programs put there; removing from it is for good', async () => {
    const topaz = startIn({ a: '' }, { env });
    topaz.press('gt');
    await topaz.shows('Empty');
    makeFiles(`${topaz.home}/.local/share/Trash`, { 'files/stray': 'its text', 'info/': '' });
    await topaz.shows('its text', 'Where it came from is not known');
    topaz.press(' d');
    await topaz.shows('Delete this for good?');
  });
});
