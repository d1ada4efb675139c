import { test } from 'vitest';
import { emptyFiles } from '../support/samples.ts';
import { key, startTopaz } from '../support/terminal.ts';

const names = ['Café.txt', 'main.c', 'main.h', 'photo.jpg', 'readme.txt'];
const files = emptyFiles(names);

test('the list narrows with each letter, and Esc brings it back under the same cursor', async () => {
  const topaz = startTopaz({ files });
  topaz.press('/m');
  await topaz.lists('main.c', 'main.h', 'readme.txt');
  topaz.press('a', key.down);
  await topaz.lists('main.c', 'main.h');
  topaz.press(key.escape);
  await topaz.lists(...names);
  await topaz.hasCursorOn('main.h');
});

test('Enter keeps the filter and gives the keys back to the list', async () => {
  const topaz = startTopaz({ files });
  topaz.press('/txt', key.enter, 'j');
  await topaz.hasCursorOn('readme.txt');
  await topaz.lists('Café.txt', 'readme.txt');
  await topaz.shows('─ /txt ─');
  topaz.press(key.escape);
  await topaz.lists(...names);
});

test('a filter is text in any case, a glob or an AmigaDOS pattern', async () => {
  const topaz = startTopaz({ files });
  topaz.press('/');
  await topaz.shows('Enter keeps');
  for (const [query, ...matching] of [
    ['CAFÉ', 'Café.txt'],
    ['*.{jpg,c}', 'main.c', 'photo.jpg'],
    ['#?.(c|h)', 'main.c', 'main.h'],
    ['~(#?.(txt|c))', 'main.h', 'photo.jpg'],
  ]) {
    topaz.press(key.control('u'), query);
    await topaz.lists(...matching);
  }
  topaz.press(key.control('u'), 'zzz');
  await topaz.shows('Nothing matches');
});

test('an unfinished pattern is explained, and typing goes on', async () => {
  const topaz = startTopaz({ files });
  topaz.press('/#?.(jpg');
  await topaz.shows('The pattern has an unmatched "("');
  topaz.press(')');
  await topaz.lists('photo.jpg');
  await topaz.hides('unmatched');
});

test('a filter belongs to its pane', async () => {
  const topaz = startTopaz({ files: emptyFiles(['apples/x', 'pears/y', 'plums/z']) });
  topaz.press('/pl', key.enter, 'jl');
  await topaz.lists('z');
  topaz.press('h');
  await topaz.lists('apples', 'plums');
});
