import { existsSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { treeOf } from '../support/jobs.ts';
import { mountMemoryDisk } from '../support/mounts.ts';
import { preloading } from '../support/preload.ts';
import { makeFiles, scratchFolder } from '../support/scratch.ts';
import { key, startTopaz } from '../support/terminal.ts';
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

  test('lists a bin among the mounts of the system, which Start leaves out', async (context) => {
    if (!existsSync('/dev/shm')) context.skip('There is no /dev/shm');
    const disk = `${scratchFolder({}, '/dev/shm')}/disk`;
    mountMemoryDisk(context, disk);
    makeFiles(disk, { 'fleeting.txt': '1' });
    const topaz = startTopaz({ words: [disk] });
    topaz.press('dy');
    await topaz.shows(/Trash .*: done/);
    topaz.press('gt');
    await topaz.isIn('Trash');
    // The bins of other tests' disks are listed too.
    topaz.press('/fleeting', key.enter);
    await topaz.hasCursorOn('fleeting.txt');
    topaz.press('r');
    await expect.poll(() => treeOf(disk)).toEqual({ 'fleeting.txt': '1' });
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
