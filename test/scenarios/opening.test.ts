import { execFileSync } from 'node:child_process';
import { existsSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import {
  awkwardName,
  clipboardOf,
  readBytes,
  recorded,
  recording,
  standIns,
} from '../support/programs.ts';
import { needPrograms, scratchFolder } from '../support/scratch.ts';
import { key, startTopaz } from '../support/terminal.ts';

const picture = Buffer.from('\x89PNG\r\n\x1a\n\0\0\0\rIHDR\0\0\0\x01', 'latin1');

/** Topaz on a desktop whose editor and opener only record how they were called. */
function startOnDesktop({ scripts, env, ...options }) {
  const { PATH } = standIns({
    edit: recording('editor'),
    'xdg-open': recording('opener'),
    ...scripts,
  });
  return startTopaz({ env: { PATH, EDITOR: 'edit', DISPLAY: ':stand-in', ...env }, ...options });
}

describe('the editor', () => {
  test('Enter on text runs $VISUAL before $EDITOR, with the options in it', async () => {
    const topaz = startOnDesktop({
      files: { 'notes.txt': 'hello' },
      env: { VISUAL: 'edit --wait "+set nu"', EDITOR: 'false' },
    });
    await topaz.hasCursorOn('notes.txt');
    topaz.press(key.enter);
    expect(await recorded(topaz.home, 'editor')).toEqual({
      folder: topaz.home,
      words: ['--wait', '+set nu', `${topaz.home}/notes.txt`],
    });
  });

  test('$EDITOR may set a variable first', async () => {
    const topaz = startOnDesktop({
      files: { 'notes.txt': 'hello' },
      scripts: { edit: `set -- "$MODE"; ${recording('editor')}` },
      env: { EDITOR: 'MODE=plain edit' },
    });
    await topaz.hasCursorOn('notes.txt');
    topaz.press('e');
    expect((await recorded(topaz.home, 'editor')).words).toEqual(['plain']);
  });

  test('gets the exact bytes of an awkward name in an awkward folder', async () => {
    const topaz = startOnDesktop({ files: { [`${awkwardName}/${awkwardName}`]: 'inside' } });
    await topaz.shows("it's");
    topaz.press(key.right);
    await topaz.shows('inside');
    topaz.press(key.enter);
    const folder = `${topaz.home}/${awkwardName}`;
    expect(await recorded(topaz.home, 'editor')).toEqual({
      folder,
      words: [`${folder}/${awkwardName}`],
    });
  });

  test('e edits the marked files, and the preview shows what was saved', async () => {
    const topaz = startOnDesktop({
      files: { a: 'old', b: 'old', c: 'old' },
      scripts: { edit: `echo saved >"$2"; ${recording('editor')}` },
    });
    await topaz.hasCursorOn('a');
    topaz.press(' ', key.down, ' ', 'e');
    const { words } = await recorded(topaz.home, 'editor');
    expect(words).toEqual([`${topaz.home}/a`, `${topaz.home}/c`]);
    await topaz.shows('saved');
  });

  test.for([
    ['exit 3', 'edit', 'edit: Failed with status 3'],
    ['kill -KILL $$', 'edit', 'edit: Ended by SIGKILL'],
    ['', 'missing', 'missing: Program not found'],
  ])('a failure is reported: %s (%s)', async ([edit, EDITOR, report]) => {
    const topaz = startOnDesktop({ files: { a: 'text' }, scripts: { edit }, env: { EDITOR } });
    await topaz.hasCursorOn('a');
    topaz.press('e');
    await topaz.shows(report);
  });

  test('a pipe is only described, and handed to no editor or opener', async () => {
    const home = scratchFolder();
    execFileSync('mkfifo', [`${home}/queue.txt`]);
    const topaz = startOnDesktop({ home });
    await topaz.hasCursorOn('queue.txt');
    topaz.press(key.enter);
    await topaz.shows(/^prw.*queue\.txt/m, 'Press any key');
    topaz.press(' ', 'e');
    await topaz.shows(/queue\.txt: .*pipe/i);
    expect(['.editor', '.opener'].filter((name) => existsSync(`${home}/${name}`))).toEqual([]);
  });

  test('with . on PATH, a program in the browsed folder does not stand in for it', async () => {
    const { folder: home } = standIns({ edit: recording('planted'), mv: 'exit 1' });
    const { PATH } = standIns({ edit: recording('editor') });
    const topaz = startTopaz({ home, env: { PATH: `.:${PATH}`, EDITOR: 'edit' } });
    await topaz.hasCursorOn('edit');
    topaz.press(key.enter);
    expect((await recorded(home, 'editor')).words).toEqual([`${home}/edit`]);
  });
});

describe('the desktop opener', () => {
  async function expectNoOpener(topaz) {
    topaz.run('action open');
    await topaz.shows('has no action "open"');
  }

  test('gets other files, by their exact names', async () => {
    const topaz = startOnDesktop({ files: { [awkwardName]: picture } });
    await topaz.shows("it's");
    topaz.press(key.enter);
    expect((await recorded(topaz.home, 'opener')).words).toEqual([`${topaz.home}/${awkwardName}`]);
  });

  test('gives way to the magnifier where there is no display', async () => {
    const topaz = startOnDesktop({ files: { 'tram.png': picture }, env: { DISPLAY: '' } });
    await topaz.hasCursorOn('tram.png');
    topaz.press(key.enter);
    await topaz.shows('Esc list');
    expect(existsSync(`${topaz.home}/.opener`)).toBe(false);
  });

  test.for([
    ['holiday.png', '\x7fELF\x02\x01\0\0\0\0'],
    ['setup', 'MZ\x90\0\x03\0\0\0'],
    ['driver.run', '#!/bin/sh\nexit\n\0\0\0'],
    ['game.JAR', 'PK\x03\x04\0\0\0\0'],
  ])('never gets %s, which it would run', async ([name, bytes]) => {
    const topaz = startOnDesktop({ files: { [name]: Buffer.from(bytes, 'latin1') } });
    await topaz.hasCursorOn(name);
    await expectNoOpener(topaz);
  });

  test('never gets a program through a link that is named like a picture', async () => {
    const topaz = startOnDesktop({
      files: { 'a.png': { link: 'b.jar' }, 'b.jar': 'PK\x03\x04\0\0' },
    });
    await topaz.hasCursorOn('a.png');
    await expectNoOpener(topaz);
  });

  test('never gets a desktop launcher, which is edited as text', async () => {
    const topaz = startOnDesktop({ files: { 'a.desktop': '[Desktop Entry]\nExec=true\n' } });
    await topaz.hasCursorOn('a.desktop');
    topaz.press(key.enter);
    expect((await recorded(topaz.home, 'editor')).words).toEqual([`${topaz.home}/a.desktop`]);
    expect(existsSync(`${topaz.home}/.opener`)).toBe(false);
  });

  test('is reported when it fails', async () => {
    const topaz = startOnDesktop({
      files: { 'tram.png': picture },
      scripts: { 'xdg-open': 'exit 4' },
    });
    await topaz.hasCursorOn('tram.png');
    topaz.press(key.enter);
    await topaz.shows('Open: Failed with status 4');
  });
});

describe('the shell', () => {
  test.for([
    ['sh', '"$@"'],
    ['bash', '"$@"'],
    ['zsh', '"$@"'],
    ['fish', '$argv'],
  ])('! hands %s the cursor as $f and the marks as %s', async ([SHELL, marks], context) => {
    needPrograms(context, SHELL);
    const topaz = startOnDesktop({
      files: { [awkwardName]: '', 'a b': '', last: '' },
      env: { SHELL },
    });
    await topaz.shows('last');
    topaz.press('  !');
    await topaz.shows(`${marks} the marked ones`);
    topaz.press(`edit "$f" ${marks}`, key.enter);
    expect(await recorded(topaz.home, 'editor')).toEqual({
      folder: topaz.home,
      words: ['last', awkwardName, 'a b'].map((name) => `${topaz.home}/${name}`),
    });
  });

  test('! keeps the output and the status on the screen until a key is pressed', async () => {
    const topaz = startTopaz({ files: { a: '' } });
    await topaz.hasCursorOn('a');
    topaz.press('!echo $((6 * 7)) >made; cat made; exit 5', key.enter);
    await topaz.shows(/^42$/m, 'Failed with status 5. Press any key');
    topaz.press('q');
    await topaz.isIn('~');
    await topaz.shows('made');
    topaz.press(key.down);
    await topaz.hasCursorOn('made');
  });

  test('a line typed ahead of the listing still gets the file under the cursor', async () => {
    const files = Object.fromEntries(
      Array.from({ length: 3000 }, (_, number) => [`many/${number}`, '']),
    );
    const topaz = startOnDesktop({
      files,
      config: { 'keys.toml': `version = 1\n[shell]\nX = 'run edit "$f"'\n` },
      words: ['--set', 'preview=false'],
    });
    await topaz.hasCursorOn('many');
    topaz.press('lX');
    expect((await recorded(topaz.home, 'editor')).words).toEqual([`${topaz.home}/many/0`]);
  });

  test('Ctrl-O gives a shell in this folder, whose last status is no failure', async () => {
    const topaz = startTopaz({ files: { 'work/a': '' }, env: { PS1: 'inner> ' } });
    await topaz.hasCursorOn('work');
    topaz.press(key.right, key.control('o'));
    await topaz.shows('inner>');
    topaz.press('echo "$TOPAZ_LEVEL" >level; exit 127', key.enter);
    await topaz.isIn('~/work');
    await topaz.shows(/level +2 B/);
    expect(readBytes(`${topaz.home}/work/level`)).toBe('1\n');
    expect(topaz.text).not.toContain('127)');
  });

  test('Ctrl-O reports a shell that is not installed', async () => {
    const topaz = startTopaz({ env: { SHELL: '/no/such/shell' } });
    await topaz.isIn('~');
    topaz.press(key.control('o'));
    await topaz.shows('/no/such/shell: Program not found');
  });
});

test('Y sends the path, or the marked paths, to the clipboard by OSC 52', async () => {
  const topaz = startTopaz({ files: { [awkwardName]: '', plain: '' } });
  await topaz.shows('plain');
  topaz.press('Y');
  await topaz.shows('Sent to the clipboard');
  expect(clipboardOf(topaz)).toBe(`${topaz.home}/${awkwardName}`);
  topaz.press(key.control('a'), 'Y');
  await topaz.shows('Sent 2 lines');
  expect(clipboardOf(topaz)).toBe(`${topaz.home}/${awkwardName}\n${topaz.home}/plain`);
});
