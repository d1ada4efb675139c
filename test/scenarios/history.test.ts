import { test } from 'vitest';
import { emptyFiles } from '../support/samples.ts';
import { key, startTopaz } from '../support/terminal.ts';

const files = emptyFiles(['one/a', 'one/b', 'two/c', 'zed/d']);

test('back and forward retrace the way, cursors included', async () => {
  const topaz = startTopaz({ files, folder: 'one' });
  topaz.press('j');
  await topaz.hasCursorOn('b');
  topaz.run('go-to ~/two');
  await topaz.isIn('~/two');
  topaz.press('~');
  await topaz.isIn('~');
  topaz.press('HH');
  await topaz.isIn('~/one');
  await topaz.hasCursorOn('b');
  topaz.press('HL');
  await topaz.isIn('~/two');
});

test('a new step forgets the way forward', async () => {
  const topaz = startTopaz({ files });
  topaz.press('l');
  await topaz.isIn('~/one');
  topaz.press('Hjl');
  await topaz.isIn('~/two');
  topaz.press('L ');
  await topaz.lists('✓ c');
});

test('recent folders are offered, the latest first, also after a restart', async () => {
  const first = startTopaz({ files, folder: 'one' });
  await first.lists('a', 'b');
  first.run('go-to ../two');
  await first.lists('c');
  first.press('q');
  await first.exited;

  const topaz = startTopaz({ home: first.home, folder: 'zed' });
  topaz.press('gr');
  await topaz.shows('Recent folders', /~\/two.*\n.*~\/one/);
  topaz.press('one', key.enter);
  await topaz.isIn('~/one');
});
