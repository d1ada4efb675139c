import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, readdirSync, readFileSync, truncateSync, writeFileSync } from 'node:fs';
import { text } from 'node:stream/consumers';
import { describe, expect, test } from 'vitest';
import { version } from '../../package.json';
import {
  awkwardName,
  readBytes,
  recorded,
  recording,
  startLine,
  startProgram,
} from '../support/programs.ts';
import { makeFiles, needPrograms, scratchFolder } from '../support/scratch.ts';
import { environment, key, startTopaz, topazPath } from '../support/terminal.ts';

/** Runs Topaz in a session of its own, where there is no terminal to be found. */
async function runWithoutTerminal(words, files = {}) {
  const home = scratchFolder(files);
  const child = spawn(process.execPath, [topazPath, ...words], {
    cwd: home,
    env: environment(home),
    detached: true,
  });
  const [output, errors, [status]] = await Promise.all([
    text(child.stdout),
    text(child.stderr),
    once(child, 'close'),
  ]);
  return { status, output, errors };
}

async function finish(topaz, ...keys) {
  topaz.press(...keys);
  expect(await topaz.exited).toMatchObject({ exitCode: 0, signal: 0 });
}

describe('without a terminal', () => {
  test('--help and --version print and succeed', async () => {
    expect(await runWithoutTerminal(['--help'])).toEqual({
      status: 0,
      output: expect.stringMatching(/^Usage: topaz.*--chooser-file/s),
      errors: '',
    });
    expect(await runWithoutTerminal(['--version'])).toEqual({
      status: 0,
      output: `topaz ${version}\n`,
      errors: '',
    });
  });

  test.for([
    ['', 'There is no terminal'],
    ['--them dark', '--theme'],
    ['--cwd-file', '--cwd-file needs a value'],
    ['--null=yes', '--null takes no value'],
    ['--set sort', 'KEY=VALUE'],
    ['--set show_hiden=true', 'show_hidden'],
    ['--set max_rows=many', 'max_rows'],
    ['--theme nothing', 'nothing'],
    ['--config-dir nowhere', 'nowhere is not a folder'],
    ['--cwd-file nowhere/out', 'nowhere/out: No such file'],
    ['--chooser-file .', '.: It is a folder'],
    ['gone\x1b[31m', 'No such file'],
    ['init csh', 'bash|zsh|fish'],
    ['check extra', 'Usage: topaz check'],
  ])('topaz %j is refused in one line, with status 2', async ([line, complaint]) => {
    const result = await runWithoutTerminal(line.split(' ').filter(Boolean));
    expect(result).toEqual({
      status: 2,
      output: '',
      errors: expect.stringMatching(/^topaz: [^\0-\x1f]+\n$/),
    });
    expect(result.errors).toContain(complaint);
  });
});

describe('where it starts', () => {
  test('a file opens its folder, and after -- any name is a path', async () => {
    const topaz = startTopaz({
      files: { 'check/a': '', 'check/b': '', '--help/inside': '' },
      words: ['--', 'check/b', '--help'],
    });
    await topaz.isIn('~/check');
    await topaz.hasCursorOn('b');
    topaz.press(key.tab);
    await topaz.hasCursorOn('inside');
  });

  test.for(['topaz --cwd-file ~/.out a*', 'cd a* && topaz --cwd-file ~/.out'])(
    'a folder whose name is not UTF-8 keeps its bytes: %s',
    async (line) => {
      const topaz = startLine(line, { files: { 'a\udcff/inside': 'its text' } });
      await topaz.shows('its text');
      await finish(topaz, 'q');
      expect(readBytes(`${topaz.home}/.out`)).toBe(`${topaz.home}/a\udcff`);
    },
  );

  test('in a removed folder, it says so and shows the nearest one left', async () => {
    const topaz = startLine('cd keep/a/b && rm -r ~/keep/a && topaz', {
      files: { 'keep/a/b/': '', 'keep/other': 'its text' },
    });
    await topaz.isIn('~/keep');
    await topaz.shows('no longer exists', 'its text');
    await finish(topaz, 'q');
  });

  test('--set wins over the settings in --config-dir', async () => {
    const topaz = startTopaz({
      files: {
        'own/settings.toml': 'version = 1\nshow_hidden = true\nsort_reverse = true',
        'list/.a': '',
        'list/b': '',
      },
      words: ['list', '--config-dir', 'own', '--set', 'sort_reverse=false'],
    });
    await topaz.shows(/ \.a .*\n.* b /);
  });

  test('--theme changes the colours', async () => {
    const topaz = startTopaz({ files: { apple: '' }, words: ['--theme', 'workbench-1.3'] });
    await topaz.shows('apple');
    expect(topaz.cells(20)[0].isBgDefault()).toBe(false);
  });
});

describe('what it hands back', () => {
  const files = { [awkwardName]: '', plain: '' };

  test('--cwd-file gets the bytes of the last folder, and nothing else', async () => {
    const topaz = startTopaz({
      files: { [`${awkwardName}/`]: '' },
      words: ['--cwd-file', '.out'],
    });
    await topaz.shows("it's");
    await finish(topaz, key.right, 'q');
    expect(readBytes(`${topaz.home}/.out`)).toBe(`${topaz.home}/${awkwardName}`);
  });

  test('--chooser-file gets the file that Enter was pressed on', async () => {
    const topaz = startTopaz({ files: { 'sub/a': '' }, words: ['--chooser-file', '.out'] });
    await finish(topaz, key.enter, key.enter);
    expect(readBytes(`${topaz.home}/.out`)).toBe(`${topaz.home}/sub/a\n`);
  });

  test('quitting chooses nothing', async () => {
    const topaz = startTopaz({ files, words: ['--chooser-file', '.out'] });
    await topaz.shows('plain');
    await finish(topaz, ' q');
    expect(existsSync(`${topaz.home}/.out`)).toBe(false);
  });

  test('between two pipes, the marks go to standard output as raw bytes', async () => {
    const topaz = startLine('echo q | topaz --chooser-file - -0 | cat >.out', { files });
    await topaz.shows('plain');
    await finish(topaz, key.control('a'), key.enter);
    const { home } = topaz;
    expect(readBytes(`${home}/.out`)).toBe(`${home}/${awkwardName}\0${home}/plain\0`);
  });

  test('between two pipes, the editor still gets the terminal', async () => {
    const topaz = startLine('echo q | topaz | cat >.out', {
      files: { a: 'text' },
      scripts: { edit: 'echo listening; read line; echo "heard $line"; read line' },
      env: { EDITOR: 'edit' },
    });
    await topaz.shows('text');
    topaz.press('e');
    await topaz.shows('listening');
    topaz.press('you', key.enter);
    await topaz.shows('heard you');
  });

  test('a closed pipe ends it quietly', async () => {
    const topaz = startLine('{ topaz --chooser-file -; echo "status $?" >&2; } | true', { files });
    await topaz.shows('plain');
    await finish(topaz, key.enter);
    expect(topaz.text.trim()).toBe('status 0');
  });
});

describe.for([
  ['bash', ['--norc', '-c'], 'eval "$(topaz init bash)"'],
  ['zsh', ['-f', '-c'], 'eval "$(topaz init zsh)"'],
  ['fish', ['--no-config', '-c'], 'topaz init fish | source'],
])('topaz init %s', ([shell, options, setUp]) => {
  test('Q leaves the shell where it was, and q takes it along', async (context) => {
    needPrograms(context, shell);
    const TMPDIR = scratchFolder();
    const line = `${setUp}; topaz; note-first; topaz; note-second`;
    const terminal = startProgram([shell, ...options, line], {
      files: { [`${awkwardName}/inside`]: '' },
      scripts: { 'note-first': recording('first'), 'note-second': recording('second') },
      env: { TMPDIR },
    });
    const { home } = terminal;
    await terminal.shows('inside');
    terminal.press(key.right, 'Q');
    expect((await recorded(home, 'first')).folder).toBe(home);
    await terminal.until('a second start', () => /\?1049l.*inside/s.test(terminal.output));
    await finish(terminal, key.right, 'q');
    expect((await recorded(home, 'second')).folder).toBe(`${home}/${awkwardName}`);
    expect(readdirSync(TMPDIR).filter((name) => name.startsWith('topaz'))).toEqual([]);
  });
});

describe('topaz check', () => {
  test('finds nothing wrong with no configuration', async () => {
    expect(await runWithoutTerminal(['check'])).toEqual({
      status: 0,
      output: 'No problems found in ~/.config/topaz\n',
      errors: '',
    });
  });

  test('names the file and line of each problem', async () => {
    const { status, output } = await runWithoutTerminal(['check', '--config-dir', 'own'], {
      'own/settings.toml': 'version = 1\n\nshow_hiden = true\n',
      'own/keys.toml': 'version = 1\n[files]\nx = "edit"\nz = "edti"\n',
    });
    expect(output).toMatch(/own\/settings\.toml:3: .*show_hidden/);
    expect(output).toMatch(/own\/keys\.toml:4: .*edti/);
    expect(output).toContain('2 problems found');
    expect(status).toBe(1);
  });

  const config = { 'keys.toml': 'version = 1\n[files]\n"ctrl shift p" = "edit"\n' };

  test('reports a key that this terminal cannot send', async () => {
    const topaz = startTopaz({ config, words: ['check'], columns: 200 });
    expect(await topaz.exited).toMatchObject({ exitCode: 1 });
    expect(topaz.text).toContain('keys.toml:3: This terminal cannot send "ctrl shift p"');
  });

  test('accepts that key from a terminal that speaks the kitty protocol', async () => {
    const topaz = startTopaz({ config, words: ['check'], answers: false });
    await topaz.until('the query', () => topaz.output.includes('\x1b[?u'));
    await finish(topaz, '\x1b[?0u\x1b[?62c');
    expect(topaz.text.trim()).toBe('No problems found in ~/.config/topaz');
  });
});

describe('the code cache', () => {
  async function browseAndQuit(home) {
    const topaz = startTopaz({ home, files: { apple: 'its text' } });
    await topaz.shows('its text');
    await finish(topaz, 'q');
    expect(topaz.text.trim()).toBe('');
  }

  test('need not be writable', async () => {
    const home = scratchFolder();
    makeFiles(home, { '.cache': 'a file where the folder should be' });
    await browseAndQuit(home);
  });

  test('is made again when it is cut short or overwritten', async () => {
    const home = scratchFolder();
    await browseAndQuit(home);
    const cache = `${home}/.cache/topaz/${readdirSync(`${home}/.cache/topaz`)[0]}`;
    for (const damage of [
      () => writeFileSync(cache, readFileSync(cache).fill(0, 8192, 65536)),
      () => truncateSync(cache, 5000),
      () => writeFileSync(cache, 'junk'),
    ]) {
      damage();
      await browseAndQuit(home);
      expect(readFileSync(cache).length).toBeGreaterThan(5000);
    }
  });
});
