import { expect, test } from 'vitest';
import { key, startTopaz } from '../support/terminal.ts';

test('a folder pops up beside the row that it was opened from', async () => {
  const topaz = startTopaz({
    files: { 'alps/': '', 'lisbon/castle.txt': '', 'lisbon/tram.txt': '' },
  });
  await topaz.hasCursorOn('alps');
  topaz.press(key.down, key.right);
  await topaz.isIn('~/lisbon');
  await topaz.hasCursorOn('castle.txt');
  expect(topaz.find('castle.txt').y).toBe(topaz.find('▸ lisbon').y);
  topaz.press('q');
  expect(await topaz.exited).toMatchObject({ exitCode: 0 });
});
