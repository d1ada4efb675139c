import { existsSync, readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { commandLine } from '../support/cli.ts';
import { mountFuse } from '../support/mounts.ts';
import {
  modesOf,
  processIdIn,
  processState,
  readBytes,
  recorded,
  recording,
  shellModes,
  startLine,
  startProgram,
  topazModes,
} from '../support/programs.ts';
import { needPrograms } from '../support/scratch.ts';
import { startSshServer } from '../support/ssh.ts';
import { environment, key, scratchHome, TestTerminal, topazPath } from '../support/terminal.ts';

const [inShell, anyTime] = [key.control('o'), key.alt(key.control('d'))];
const oddName = `it's "$(x)" \`y\` !* \\ \udcff\x1b[A\r\x03é\nz`;
const shellFiles = {
  '.bashrc': "PS1='ready> '",
  '.zshrc': "PS1='ready> '",
  '.config/fish/config.fish':
    "function fish_prompt; echo -n 'ready> '; end; set fish_greeting; set fish_autosuggestion_enabled 0",
  '.local/share/fish/generated_completions/': '',
};
const files = { apple: 'one\ntwo\n', 'sub/inner': '' };

const prompts = (terminal) => terminal.until('a prompt', () => /ready> ?\n*$/.test(terminal.text));

async function start(context, { shell = 'bash', words = [], env, ...options } = {}) {
  needPrograms(context, shell);
  const terminal = startProgram(['topaz', 'shell', ...words], {
    home: scratchHome({ ...shellFiles, ...files }),
    scripts: { record: recording('record') },
    env: { SHELL: shell, PS1: 'ready> ', ...env },
    ...options,
  });
  if (!words.includes('popup_at_start=true')) await prompts(terminal);
  return terminal;
}

/** Every cell with its look, the cursor, and the modes. */
function pictureOf(terminal) {
  const { cursorX, cursorY } = terminal.screen.buffer.active;
  const cells = terminal.lines.map((_, y) =>
    terminal
      .cells(y)
      .map((cell) => [
        cell.getChars() || ' ',
        cell.getBgColor(),
        cell.getChars().trim() && [cell.getFgColor(), cell.isBold(), cell.isInverse()],
      ])
      .join(),
  );
  return JSON.stringify({
    cursorX,
    cursorY,
    cells,
    modes: terminal.screen.modes,
    ...modesOf(terminal),
  });
}

async function popUpAndBack(terminal, up, down, sign = 'Alt-C cd') {
  const before = pictureOf(terminal);
  terminal.press(up);
  await terminal.shows(sign);
  terminal.press(down);
  await terminal.until('the screen as it was', () => pictureOf(terminal) === before);
}

describe.for(['bash', 'zsh', 'fish', 'sh'])('over %s', (shell) => {
  test("the popup opens at the shell's folder, and leaves the screen exactly as it was", async (context) => {
    const terminal = await start(context, { shell });
    terminal.press("cd sub; printf '\\033[1;31mred\\033[m 日本\\n'\r");
    await terminal.shows(/^red 日本/m);
    await prompts(terminal);
    terminal.press('echo half');
    await terminal.shows('ready> echo half');
    await popUpAndBack(terminal, inShell, inShell, /Topaz {2}~\/sub .*inner/s);
    await popUpAndBack(terminal, anyTime, key.escape);
    await popUpAndBack(terminal, inShell, 'q');
    terminal.press('way\r');
    await terminal.shows(/^halfway/m);
  });

  test('marked paths are typed, byte for byte, and not run', async (context) => {
    const terminal = await start(context, {
      shell,
      files: { [`odd/${oddName}`]: '', 'odd/a b': '' },
    });
    terminal.press('cd odd\r');
    await terminal.shows(/cd odd *\nready>/);
    terminal.press('record ', inShell);
    await terminal.hasCursorOn('a b');
    terminal.press(key.control('a'), key.alt('\r'));
    await terminal.shows("/odd/a b'");
    expect(existsSync(`${terminal.home}/.record`)).toBe(false);
    terminal.press('\r');
    const { words } = await recorded(terminal.home, 'record');
    expect(words).toEqual([`${terminal.home}/odd/a b`, `${terminal.home}/odd/${oddName}`]);
  });

  test('the shell changes to the folder, and keeps what was typed', async (context) => {
    const terminal = await start(context, { shell, files: { [`${oddName}/x`]: '' } });
    terminal.press('record kept', inShell);
    await terminal.hasCursorOn("it's");
    terminal.press('l');
    await terminal.hasCursorOn('x');
    terminal.press(key.alt('c'));
    await terminal.hides('Alt-C cd');
    if (shell === 'sh') terminal.press('record kept');
    terminal.press('\r');
    expect(await recorded(terminal.home, 'record')).toEqual({
      folder: `${terminal.home}/${oddName}`,
      words: ['kept'],
    });
  });

  test('changing folder brings back nothing that was cut earlier', async (context) => {
    const terminal = await start(context, { shell });
    terminal.press('rm old', key.control('u'), inShell);
    await terminal.hasCursorOn('sub');
    terminal.press('l');
    await terminal.hasCursorOn('inner');
    terminal.press(key.alt('c'));
    await terminal.hides('Alt-C cd');
    terminal.press('record new\r');
    expect(await recorded(terminal.home, 'record')).toEqual({
      folder: `${terminal.home}/sub`,
      words: ['new'],
    });
  });

  test("its exit status is Topaz's", async (context) => {
    const terminal = await start(context, { shell });
    terminal.press('exit 7\r');
    expect(await terminal.exited).toMatchObject({ exitCode: 7 });
    expect(modesOf(terminal)).toEqual(shellModes);
  });
});

test.for([
  ['read x\r', /read x\n/],
  ['echo "open\r', /^> /m],
])('no cd is typed after %j', async ([typed, sign], context) => {
  const terminal = await start(context);
  terminal.press('echo first\r');
  await terminal.shows(/^first *\nready>/m);
  terminal.press(typed);
  await terminal.shows(sign);
  terminal.press(inShell, key.alt('c'));
  await terminal.shows("Finish the shell's command line first");
});

test("in bash's vi mode, changing folder leaves the line as it was", async (context) => {
  const terminal = await start(context);
  terminal.press('set -o vi\r');
  await terminal.shows(/vi *\nready>/);
  terminal.press('record x', inShell, key.alt('c'));
  await terminal.shows(/ cd .*\nready> record x *$/m);
  terminal.press('\r');
  expect((await recorded(terminal.home, 'record')).words).toEqual(['x']);
});

test('the popup goes once a file has been opened, if that is set', async (context) => {
  const terminal = await start(context, {
    words: ['--set', 'popup_closes=true'],
    env: { EDITOR: 'record' },
  });
  terminal.press(inShell, 'j');
  await terminal.hasCursorOn('apple');
  terminal.run('action edit');
  await recorded(terminal.home, 'record');
  const { topaz } = commandLine({}, terminal.home);
  await expect.poll(() => topaz('send', 'state', 'popup').output).toBe('{"shown":false}\n');
});

test('the hotkey also puts the screen back while a window has the keys', async (context) => {
  const terminal = await start(context);
  await popUpAndBack(terminal, `${inShell}s`, inShell, 'Sort by');
});

describe('bytes pass untouched', () => {
  test('both ways, with a bare line feed and a lone Esc', async (context) => {
    const terminal = await start(context, { words: ['--set', 'escape_delay=2000'] });
    const typed = `\x0f\x03\x1a\x1b[A\x1b[200~${anyTime}\x1b[201~é\x1b`;
    const length = Buffer.byteLength(typed);
    terminal.press(
      `stty raw -echo; printf 'a\\nb\\033]8;;x\\007c'; head -c ${length} >.typed; stty sane\r`,
    );
    await terminal.until('the output', () => terminal.output.includes('a\nb\x1b]8;;x\x07c'));
    terminal.press(typed);
    await prompts(terminal);
    expect(readBytes(`${terminal.home}/.typed`)).toBe(typed);
    expect(terminal.output).not.toContain('Topaz');
  });

  test('so that scrollback fills, also with what comes under the popup', async (context) => {
    const terminal = await start(context);
    terminal.press('mkfifo .go; seq 1 300; cat .go; seq 301 600; touch .done\r');
    await terminal.shows(/^300$/m);
    terminal.press(anyTime);
    await terminal.shows('Alt-C cd');
    startLine(`: >${terminal.home}/.go`);
    await expect.poll(() => existsSync(`${terminal.home}/.done`)).toBe(true);
    await terminal.shows(/^590/m);
    terminal.press(anyTime);
    await terminal.hides('Alt-C cd');
    await prompts(terminal);
    const { normal } = terminal.screen.buffer;
    const lines = Array.from({ length: normal.length }, (_, y) =>
      normal.getLine(y).translateToString(true),
    );
    expect(lines.filter((line) => /^\d+$/.test(line)).map(Number)).toEqual(
      Array.from({ length: 600 }, (_, index) => index + 1),
    );
  });

  test("what is typed right after the hotkey is the popup's, and right after Esc the shell's", async (context) => {
    const terminal = await start(context);
    terminal.press('record a', inShell, 'l', key.escape, 'b\r');
    expect((await recorded(terminal.home, 'record')).words).toEqual(['ab']);
  });
});

describe('over a full-screen program', () => {
  test('vim gets its screen and its modes back, and follows a resize', async (context) => {
    needPrograms(context, 'vim.tiny');
    const terminal = await start(context);
    terminal.press('vim.tiny -u NONE -N -n -c "set mouse=a nu ls=2" apple\r');
    await terminal.shows('2 two', '"apple"');
    terminal.press('jA日本');
    await terminal.shows('two日本');
    await popUpAndBack(terminal, anyTime, anyTime);
    terminal.press(key.alt(key.control('o')));
    await terminal.shows('Alt-C cd');
    expect(modesOf(terminal)).toEqual(topazModes);
    terminal.press(key.alt('c'));
    await terminal.shows('The shell is running a program');
    terminal.resize(70, 20);
    terminal.press(key.escape);
    await terminal.until('the status line', () => terminal.lines[18].startsWith('apple'));
    terminal.press('!\x1b:wq\r');
    await prompts(terminal);
    expect(terminal.text).toContain('ready> vim.tiny');
    expect(readBytes(`${terminal.home}/apple`)).toBe('one\ntwo日本!\n');
  });

  test('less gets no path as keys, and nano keeps its Ctrl-O', async (context) => {
    needPrograms(context, 'less', 'nano');
    const terminal = await start(context);
    terminal.press('less apple; nano apple\r');
    await terminal.shows('(END)');
    await popUpAndBack(terminal, anyTime, key.escape);
    terminal.press(anyTime, key.alt('\r'));
    await terminal.shows('takes no pasted text');
    terminal.press(key.escape, 'q');
    await terminal.shows('GNU nano');
    terminal.press(inShell);
    await terminal.shows(/(Write to File|File Name to Write)/);
  });

  test('a signal gives the terminal back, and ends the shell', async (context) => {
    const terminal = await start(context);
    terminal.press(
      "echo $$ >.shell; printf '\\033[?1049h\\033[?1002h\\033[?25l\\033[>1uin'; cat\r",
    );
    await terminal.until('the modes', () => modesOf(terminal).mouse);
    await popUpAndBack(terminal, anyTime, anyTime);
    process.kill(await processIdIn(`${terminal.home}/.pid`), 'SIGTERM');
    expect(await terminal.exited).toMatchObject({ exitCode: 143 });
    expect(modesOf(terminal)).toMatchObject({
      alternateScreen: false,
      mouse: false,
      noCursor: false,
    });
    await expect
      .poll(async () => processState(await processIdIn(`${terminal.home}/.shell`)))
      .toBeUndefined();
  });
});

describe('the popup', () => {
  test('has keys that can be set, and may show at the start', async (context) => {
    const terminal = await start(context, {
      words: ['--set', 'popup_at_start=true'],
      files: {
        '.config/topaz/keys.toml':
          '[shell]\n"ctrl o" = ""\n"ctrl g" = "shell"\nS = "shell"\n[resident]\npopup = "f2"\n"alt s" = "start"',
      },
    });
    await terminal.hasCursorOn('sub');
    terminal.press('S', 'record S\r');
    expect((await recorded(terminal.home, 'record')).words).toEqual(['S']);
    await terminal.shows(/record S *\nready>/);
    await popUpAndBack(terminal, key.control('g'), '\x1bOQ');
    await popUpAndBack(terminal, key.alt('s'), key.control('g'), 'Commodities');
  });

  test("magnifies the shell's screen alone, and closes when idle or by a click beside it", async (context) => {
    const terminal = await start(context);
    terminal.press(inShell, key.alt('z'));
    await terminal.shows('100%', '▀');
    expect(terminal.text).not.toContain('apple');
    terminal.press('q');
    await terminal.shows('apple');
    terminal.click({ x: 90, y: 20 });
    await terminal.hides('apple');
    terminal.press(inShell);
    terminal.run('set start_timeout 1');
    await terminal.shows('apple');
    await terminal.hides('apple');
  });

  test('does not type a command into a line that is still open', async (context) => {
    const terminal = await start(context);
    terminal.press('record \\\r', inShell, key.alt('c'));
    await terminal.shows("Finish the shell's command line first");
  });

  test('lets an editor have the terminal, and comes back', async (context) => {
    const terminal = await start(context, { env: { EDITOR: 'record' } });
    terminal.press(inShell, 'je');
    await recorded(terminal.home, 'record');
    await terminal.hasCursorOn('apple');
    terminal.press(key.escape, "stty -onlcr; printf 'x\\ny'; stty onlcr\r");
    await terminal.until('a bare line feed', () => terminal.output.includes('x\ny'));
  });

  test('leaves a job running, and asks about it when the shell ends', async (context) => {
    const terminal = await start(context);
    const disk = await mountFuse(context, `${terminal.home}/far`);
    terminal.press(inShell);
    terminal.run('go-to apple');
    terminal.press('y');
    terminal.run('go-to far');
    await terminal.isIn('~/far');
    await terminal.shows('Empty');
    disk.stall();
    terminal.press('p');
    const { topaz } = commandLine({}, terminal.home);
    await expect.poll(() => topaz('send', 'state', 'jobs').output).toContain('"copy"');
    terminal.press(anyTime);
    await terminal.hides('Topaz');
    terminal.press('exit 3\r');
    await terminal.shows('A job is still running');
    terminal.click('Quit when they are done');
    await terminal.shows('Topaz quits when');
    disk.recover();
    expect(await terminal.exited).toMatchObject({ exitCode: 3 });
    expect(readFileSync(`${disk.source}/apple`, 'utf8')).toBe(files.apple);
  });

  test('is shown and hidden through the port, and does not nest', async (context) => {
    const terminal = await start(context);
    const { topaz } = commandLine({}, terminal.home);
    terminal.press('topaz shell; echo status $?\r');
    await terminal.shows('runs in Topaz already', 'status 1');
    terminal.press('topaz send go-to sub; topaz send SHOW\r');
    await terminal.hasCursorOn('inner');
    expect(topaz('send', 'HIDE').status).toBe(0);
    await terminal.hides('inner');
    expect(topaz('send', 'FILE', 'apple').status).toBe(0);
    await terminal.shows('Octal');
    topaz('send', 'HIDE');
    await prompts(terminal);
    topaz('send', 'QUIT');
    expect(await terminal.exited).toMatchObject({ exitCode: 0 });
  });
});

describe('in plain Topaz', () => {
  test('Ctrl-O goes to a shell that lasts, and each follows the folder of the other', async (context) => {
    needPrograms(context, 'bash');
    const terminal = startProgram(['topaz'], {
      home: scratchHome({ ...shellFiles, ...files }),
      env: { SHELL: 'bash' },
    });
    await terminal.hasCursorOn('sub');
    terminal.press(inShell, 'kept=42\r');
    await terminal.shows('Ctrl-O returns to Topaz', /kept=42 *\nready>/);
    terminal.press(inShell, 'l');
    await terminal.isIn('~/sub');
    terminal.press(inShell, 'echo $kept in $PWD; cd ..\r');
    await terminal.shows(`42 in ${terminal.home}/sub`);
    await prompts(terminal);
    terminal.press(inShell);
    await terminal.isIn('~');
    terminal.press(inShell, 'echo $((6 * 8)); cat\r');
    await terminal.shows(/^48$/m);
    await expect
      .poll(async () => {
        const [shell] = readBytes(
          `/proc/${terminal.child.pid}/task/${terminal.child.pid}/children`,
        ).split(' ');
        return readBytes(`/proc/${shell}/task/${shell}/children`);
      })
      .not.toBe('');
    terminal.press(anyTime, 'q');
    await terminal.shows('A program still runs in the shell');
    terminal.press('n', anyTime, key.control('d'));
    await prompts(terminal);
    terminal.press('exit\r');
    await terminal.hasCursorOn('sub');
  });
});

describe('from afar', () => {
  async function tryIt(terminal) {
    await terminal.shows('ready>');
    terminal.press('less apple\r');
    await terminal.shows('(END)');
    const before = terminal.lines.slice(0, -1).join();
    terminal.press(anyTime);
    await terminal.shows('Alt-C cd');
    terminal.press(anyTime);
    await terminal.until('less as it was', () => terminal.lines.slice(0, -1).join() === before);
    terminal.resize(90, 34);
    // less drops a key that arrives together with the signal.
    await terminal.until('less at the new size', () => terminal.lines[31] === '~');
    terminal.press('q');
    await terminal.hides('(END)');
    terminal.press('until [ "$(stty size | cut -d" " -f2)" = 90 ]; do :; done; echo $((6 * 7))\r');
    await terminal.shows(/^42/m);
    terminal.press('exit 5\r');
    return (await terminal.exited).exitCode;
  }
  const line = `SHELL=bash ${process.execPath} ${topazPath} shell`;

  test('it works in tmux', async (context) => {
    needPrograms(context, 'tmux', 'less', 'bash');
    const home = scratchHome({ ...shellFiles, ...files });
    const words = [
      '-S',
      `${home}/.tmux`,
      '-f',
      '/dev/null',
      '-u',
      'new',
      `${line}; echo $? >.status`,
    ];
    await tryIt(new TestTerminal('tmux', words, { cwd: home, env: environment(home) }));
    expect(readBytes(`${home}/.status`)).toBe('5\n');
  });

  test('it works over ssh', async (context) => {
    needPrograms(context, 'less', 'bash');
    const home = scratchHome({ ...shellFiles, ...files });
    const [ssh, ...words] = await startSshServer(context, home);
    const command = `cd ${home} && XDG_RUNTIME_DIR=${home}/.run ${line}`;
    expect(
      await tryIt(new TestTerminal(ssh, [...words, command], { env: environment(home) })),
    ).toBe(5);
  });
});
