import { existsSync, readlinkSync, writeFileSync } from 'node:fs';
import { setTimeout as pause } from 'node:timers/promises';
import { describe, expect, test } from 'vitest';
import {
  modesOf,
  processIdIn,
  processState,
  readBytes,
  shellModes,
  standIns,
  startLine,
  startTopazInBash,
  topazModes,
} from '../support/programs.ts';
import { needPrograms, scratchFolder } from '../support/scratch.ts';
import { key, startTopaz } from '../support/terminal.ts';

const files = { apple: 'first text', banana: '', cherry: '', date: '' };

function needProcessTable({ skip }) {
  if (!existsSync('/proc/self/stat')) skip('There is no /proc to watch processes in');
}

/** Topaz with a shell script as its editor, ready to edit `apple`. */
async function startWithEditor(edit, EDITOR = 'edit') {
  const { PATH } = standIns({ edit });
  const topaz = startTopaz({ files, env: { PATH, EDITOR } });
  await topaz.shows('first text');
  return topaz;
}

describe('the terminal is given back', () => {
  /** Node itself resets the line settings of its standard streams, so none is the terminal. */
  async function startWatched(options) {
    const shell = startLine(
      `echo earlier output; stty -g >.before; topaz </dev/null >/dev/null 2>.errors
       status=$?; stty -g >.after; echo "status $status"; read line`,
      { files, ...options },
    );
    await shell.shows('first text');
    expect(modesOf(shell)).toEqual(topazModes);
    return Object.assign(shell, { id: await processIdIn(`${shell.home}/.pid`) });
  }

  async function expectGivenBack(shell, status) {
    await shell.shows(`status ${status}`);
    expect(shell.text).toMatch(/^earlier output\n/);
    expect(modesOf(shell)).toEqual(shellModes);
    expect(shell.screen.modes.bracketedPasteMode).toBe(false);
    expect(readBytes(`${shell.home}/.after`)).toBe(readBytes(`${shell.home}/.before`));
  }

  test('on quitting', async () => {
    const shell = await startWatched();
    shell.press('q');
    await expectGivenBack(shell, 0);
  });

  test.for([
    ['SIGHUP', 129],
    ['SIGINT', 130],
    ['SIGQUIT', 131],
    ['SIGTERM', 143],
  ])('on %s', async ([signal, status]) => {
    const shell = await startWatched();
    process.kill(shell.id, signal);
    await expectGivenBack(shell, status);
  });

  test.for(['throw new Error("Boom")', 'Promise.reject("Boom")', 'throw null'])(
    'on a crash, with a message and no stack trace: %s',
    async (fault) => {
      const preload = scratchFolder({ 'crash.cjs': `process.on('SIGURG', () => { ${fault} })` });
      const shell = await startWatched({
        env: { NODE_OPTIONS: `-r ${preload}/crash.cjs`, TOPAZ_DEBUG: '' },
      });
      process.kill(shell.id, 'SIGURG');
      await expectGivenBack(shell, 1);
      expect(readBytes(`${shell.home}/.errors`)).toMatch(/^topaz: Internal error: .*\n$/);
    },
  );

  test.for([
    ['the editor', 'e'],
    ['a shell', key.control('o')],
    ['a shell line', `!anything${key.enter}`],
  ])('on SIGTERM inside %s, which is ended too', async ([, keys], context) => {
    needProcessTable(context);
    const shell = await startWatched({
      scripts: { child: 'echo $$ >"$HOME/.child"; read line' },
      env: { EDITOR: 'child', SHELL: 'child' },
    });
    shell.press(keys);
    const child = await processIdIn(`${shell.home}/.child`);
    const lentAt = shell.output.length;
    process.kill(shell.id, 'SIGTERM');
    await expectGivenBack(shell, 143);
    await expect.poll(() => processState(child)).toBeUndefined();
    expect(shell.output.slice(lentAt)).not.toMatch(/Press any key|\x1b\[\?1049h/);
  });
});

describe('when the terminal is closed', () => {
  test.for([
    ['while idle', '', 'first text'],
    ['inside a shell', key.control('o'), 'inner>'],
    ['while waiting for a key', `!true${key.enter}`, 'Press any key'],
  ])('Topaz exits %s', async ([, keys, sign]) => {
    const topaz = startTopaz({ files, env: { PS1: 'inner> ' } });
    await topaz.shows('first text');
    topaz.press(keys);
    await topaz.shows(sign);
    topaz.child.destroy();
    expect(await topaz.exited).toMatchObject({ exitCode: 129, signal: 0 });
  });

  test('Topaz exits even if no signal tells it', async () => {
    const shell = startLine("trap '' HUP; topaz; echo $? >.status", { files });
    await shell.shows('first text');
    shell.child.destroy();
    await shell.exited;
    expect(readBytes(`${shell.home}/.status`)).toBe('129\n');
  });
});

describe('job control', () => {
  test('Ctrl-Z gives the shell its screen, and fg draws all again', async (context) => {
    needPrograms(context, 'bash');
    const bash = await startTopazInBash({ files });
    bash.press('j', key.control('z'));
    await bash.shows(/Stopped +topaz\nbash>/);
    expect(modesOf(bash)).toEqual(shellModes);
    bash.resize(70, 20);
    bash.press('fg', key.enter);
    await bash.hasCursorOn('banana');
    await bash.until('the buttons in the last row', () => bash.lines[19].includes('Quit'));
    bash.press('j');
    await bash.hasCursorOn('cherry');
    expect(modesOf(bash)).toEqual(topazModes);
  });

  test('Ctrl-Z does no harm where no shell could continue Topaz', async () => {
    const topaz = startTopaz({ files });
    await topaz.hasCursorOn('apple');
    topaz.press(key.control('z'), 'j');
    await topaz.hasCursorOn('banana');
  });

  test('after Ctrl-Z in the editor, fg returns to the editor', async (context) => {
    needPrograms(context, 'bash', 'vim.tiny');
    const bash = await startTopazInBash({ files, env: { EDITOR: 'vim.tiny -u NONE -n' } });
    await bash.shows('first text');
    bash.press('e');
    await bash.shows(/^first text\n~/);
    bash.press(key.control('z'));
    await bash.shows(/Stopped +topaz\nbash>/);
    const stoppedAt = bash.output.length;
    bash.press('fg', key.enter);
    await bash.shows(/^first text\n~/);
    bash.press('dw');
    await bash.shows(/^text/);
    expect(bash.output.slice(stoppedAt)).not.toContain('banana');
    bash.press('ZZ');
    await bash.hasCursorOn('apple');
    expect(readBytes(`${bash.home}/apple`)).toBe('text\n');
    expect(modesOf(bash)).toEqual(topazModes);
  });

  test('after SIGSTOP and fg, the screen and the keys work again', async (context) => {
    needPrograms(context, 'bash');
    const bash = await startTopazInBash({ files });
    process.kill(await processIdIn(`${bash.home}/.pid`), 'SIGSTOP');
    await bash.shows('Stopped');
    bash.press('clear; fg', key.enter);
    await bash.hides('Stopped');
    await bash.hasCursorOn('apple');
    bash.press('j');
    await bash.hasCursorOn('banana');
    expect(modesOf(bash)).toEqual(topazModes);
  });

  test('a sequence that SIGSTOP cut in two does not join the next key', async (context) => {
    needPrograms(context, 'bash');
    const bash = await startTopazInBash({
      files: { ...files, '.config/topaz/settings.toml': 'escape_delay = 2000' },
    });
    bash.press('j\x1b');
    await bash.hasCursorOn('banana');
    process.kill(await processIdIn(`${bash.home}/.pid`), 'SIGSTOP');
    await bash.shows('Stopped');
    bash.press('clear; fg', key.enter);
    await bash.hides('Stopped');
    await bash.hasCursorOn('banana');
    bash.press('j');
    await bash.hasCursorOn('cherry');
  });

  test('Ctrl-C ends a shell line, and not Topaz', async () => {
    const topaz = startTopaz({ files });
    await topaz.hasCursorOn('apple');
    topaz.press('!echo $((6 * 7)); exec cat', key.enter);
    await topaz.shows(/^42$/m);
    topaz.press(key.control('c'));
    await topaz.shows('Ended by SIGINT');
    topaz.press(' j');
    await topaz.hasCursorOn('banana');
  });

  test.for([
    ['c', 'edit'],
    ['\\', 'edit'],
    ['\\', 'MODE=plain edit'],
  ])('an editor that takes Ctrl-%s for itself keeps the terminal: %s', async ([letter, editor]) => {
    const topaz = await startWithEditor(
      `trap 'echo caught' INT QUIT; echo editing; until read line; do :; done; echo "$line" >"$1"`,
      editor,
    );
    topaz.press('e');
    await topaz.shows('editing');
    topaz.press(key.control(letter));
    await topaz.shows('caught');
    topaz.press('still here', key.enter);
    await topaz.shows('Topaz', 'still here');
    expect(topaz.text).not.toContain('edit:');
  });
});

describe('around the editor', () => {
  const typed = 'qd jQ:!x~e'.repeat(20);

  test.for(['after it has started', 'in the same write as e'])(
    'it gets every key typed %s',
    async (when) => {
      const topaz = await startWithEditor('stty raw -echo; echo editing; head -c 200 >.typed');
      if (when === 'in the same write as e') topaz.press('e', typed);
      else {
        topaz.press('e');
        await topaz.shows('editing');
        expect(modesOf(topaz)).toEqual(shellModes);
        topaz.press(typed);
      }
      const record = `${topaz.home}/.typed`;
      await expect.poll(() => existsSync(record) && readBytes(record)).toBe(typed);
      await topaz.until('a return', () => /editing.*banana/s.test(topaz.output));
      topaz.press('j');
      await topaz.hasCursorOn('banana');
    },
  );

  test('a resize inside it is noticed afterwards', async () => {
    const topaz = await startWithEditor('echo editing; read line');
    topaz.press('e');
    await topaz.shows('editing');
    topaz.resize(140, 45);
    topaz.press(key.enter);
    await topaz.until('the buttons in the last row', () => topaz.lines[44].includes('Quit'));
    expect(topaz.lines[0]).toMatch(/^.{130,}\d\d:\d\d/);
  });

  test('line settings that a killed editor left behind reach no later program', async () => {
    const topaz = await startWithEditor('stty -g >.before; stty raw -echo; kill -KILL $$');
    topaz.press('e');
    await topaz.shows('edit: ');
    topaz.press('!stty -g >.after', key.enter);
    await topaz.shows('Press any key');
    expect(readBytes(`${topaz.home}/.after`)).toBe(readBytes(`${topaz.home}/.before`));
  });
});

describe('input', () => {
  const replies = [
    '\x1b[?62;4;22c',
    '\x1bP>|quiet term(390)\x1b\\',
    '\x1b]11;rgb:0000/0c0c/0e0e\x1b\\',
    '\x1b]11;rgb:0000/0c0c/0e0e\x07',
  ];

  test('keys typed before the first frame are not lost', async () => {
    const topaz = startTopaz({ files });
    topaz.press('jj');
    await topaz.hasCursorOn('cherry');
  });

  test('late, repeated and split replies do nothing, and keys between them work', async () => {
    const topaz = startTopaz({ files, answers: false, words: ['--set', 'escape_delay=2000'] });
    await topaz.hasCursorOn('apple');
    topaz.press(...replies, 'j', ...replies);
    await topaz.hasCursorOn('banana');
    for (const byte of replies.join('')) {
      topaz.press(byte);
      await pause(3);
    }
    topaz.press('j');
    await topaz.hasCursorOn('cherry');
    expect(topaz.output).not.toMatch(/has no command|Go to|marked/);
  });

  test('a reply whose rest comes after the escape delay types nothing', async () => {
    const topaz = startTopaz({ files, answers: false });
    await topaz.hasCursorOn('apple');
    for (const reply of replies) {
      topaz.press(reply.slice(0, 1));
      await pause(120);
      topaz.press(reply.slice(1));
    }
    topaz.press('j');
    await topaz.hasCursorOn('banana');
    expect(topaz.output).not.toMatch(/has no command|Go to|marked/);
  });

  test('a paste is ignored in the list, and is only text in a prompt', async () => {
    const topaz = startTopaz({ files });
    await topaz.hasCursorOn('apple');
    topaz.press('\x1b[200~jj\nq\x1b[201~', 'j');
    await topaz.hasCursorOn('banana');
    topaz.press('!', '\x1b[200~touch one\rtou');
    await pause(100);
    topaz.press('ch two\r\x1b[20');
    await pause(100);
    topaz.press('1~', ' three');
    await topaz.shows(/touch one.+touch two three/);
    expect(existsSync(`${topaz.home}/one`)).toBe(false);
  });

  test('an arrow split within escape_delay is one key, and a lone Esc closes', async () => {
    const topaz = startTopaz({ files, words: ['--set', 'escape_delay=1500'] });
    await topaz.hasCursorOn('apple');
    topaz.press('/a');
    await topaz.hides('cherry');
    topaz.press('\x1b');
    await pause(150);
    topaz.press('[B');
    await topaz.hasCursorOn('banana');
    expect(topaz.text).not.toContain('cherry');
    topaz.press('\x1b');
    await topaz.shows('cherry');
  });
});

describe('output', () => {
  test('a tiny window loses nothing of what was open', async () => {
    const topaz = startTopaz({ files: { 'a/b/c/leaf': '' }, columns: 80, rows: 24 });
    await topaz.hasCursorOn('a');
    topaz.press('lllo');
    await topaz.shows('More actions');
    const before = topaz.output.length;
    topaz.resize(10, 2);
    await topaz.until('a new frame', () => topaz.output.length > before);
    topaz.resize(200, 60);
    await topaz.until('the buttons in the last row', () => topaz.lines[59].includes('Quit'));
    await topaz.shows('~/a/b/c', 'leaf', 'More actions');
  });

  test('a terminal that stops reading holds up no key, and gets no old frames', async (context) => {
    needProcessTable(context);
    const wide = `${'wide text '.repeat(30)}\n`.repeat(100);
    const topaz = startTopaz({
      files: { 'one/text': wide, 'two/text': wide, 'end/last': '' },
      columns: 300,
      rows: 100,
    });
    await topaz.hasCursorOn('end');
    const folder = () => readlinkSync(`/proc/${topaz.child.pid}/cwd`);
    const before = topaz.output.length;
    const rounds = 120;
    topaz.child.pause();
    for (let round = 0; round < rounds; round++) {
      const name = round % 2 ? 'one' : 'two';
      topaz.press(key.control('l'), `c~/${name}`, key.enter);
      await expect.poll(folder).toBe(`${topaz.home}/${name}`);
    }
    topaz.press('c~/end', key.enter);
    await expect.poll(folder).toBe(`${topaz.home}/end`);
    topaz.child.resume();
    await topaz.hasCursorOn('last');
    expect(topaz.output.slice(before).split('Quit').length).toBeLessThan(rounds / 2);
  });

  test('an idle Topaz writes nothing', async () => {
    const home = scratchFolder({ 'here/apple': 'first text' });
    const topaz = startTopaz({
      home,
      words: ['--set', 'clock=false', '--set', `root=${home}/here`],
    });
    await topaz.shows('first text', '─ Text ─');
    const before = topaz.output.length;
    // Idleness is the input here: long enough for two rounds of looking for changes.
    await pause(2200);
    // Other programs change the free space in the top bar.
    expect(topaz.output.slice(before).replace(/(\x1b\[[\d;]*[A-Hm])+[\d.]+/g, '')).toBe('');
    writeFileSync(`${home}/here/banana`, '');
    await topaz.shows('banana');
  });
});
