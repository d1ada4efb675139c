import { execFileSync, spawnSync } from 'node:child_process';
import { chmodSync, existsSync, mkdirSync, readFileSync } from 'node:fs';
import { describe, expect, onTestFinished, test } from 'vitest';
import { mountMemoryDisk } from '../support/mounts.ts';
import {
  processIdIn,
  processState,
  readBytes,
  recorded,
  recording,
  standIns,
} from '../support/programs.ts';
import { makeFiles, needPrograms } from '../support/scratch.ts';
import { environment, key, scratchHome, startTopaz } from '../support/terminal.ts';

const files = {
  'docs/a.txt': 'a',
  'docs/b.md': 'bb',
  'docs/c.md': 'ccc',
  'docs/deep/d.txt': '',
  'z \udcff': 'last',
};
const item = (fields) =>
  `[[item]]\n${Object.entries(fields)
    .map(([name, value]) => `${name} = ${JSON.stringify(value)}\n`)
    .join('')}`;
const withoutVolumes = item({ id: 'volumes', remove: true });
const saved = ({ home }) => {
  const path = `${home}/.config/topaz/start.toml`;
  return existsSync(path) ? readBytes(path) : '';
};

function start(items = [], { scripts = {}, config, env, ...options } = {}) {
  const { PATH } = standIns({ record: recording('record'), ...scripts });
  const menu = `# Mine.\n${items.map(item).join('')}${withoutVolumes}`;
  return startTopaz({
    files,
    config: { 'start.toml': menu, ...config },
    env: { PATH, ...env },
    ...options,
  });
}

describe('Start', () => {
  test('has nested groups, programs that start where the user was, files and commands', async () => {
    const topaz = start(
      [
        { label: 'Work' },
        { label: 'Inner', in: 'work' },
        { label: 'Note', in: 'inner', run: 'record {f} {s;Word}', icon: 'N' },
        { label: 'Text', path: '~/docs/c.md' },
        { label: 'New', command: 'mkdir made' },
      ],
      { folder: 'docs' },
    );
    topaz.press('`ll');
    await topaz.lists('N Note');
    await topaz.isIn('Start: Inner');
    topaz.press(key.enter);
    await topaz.shows('Word');
    topaz.press('hi', key.enter);
    expect(await recorded(topaz.home, 'record')).toEqual({
      folder: `${topaz.home}/docs`,
      words: ['hi'],
    });
    await topaz.hasCursorOn('Note');
    topaz.press('`gg', 'j');
    await topaz.shows('ccc');
    topaz.press('j', key.enter);
    await topaz.hasCursorOn('made');
    await topaz.isIn('~/docs');
  });

  test("gives a folder the item's filter and order, but only on the way through it", async () => {
    const topaz = start([{ label: 'Notes', path: '~/docs', filter: '*.md', sort: 'size' }]);
    topaz.press('`l');
    await topaz.lists('deep', 'c.md', 'b.md');
    await topaz.shows('Start hides 1');
    topaz.press('l');
    await topaz.shows('All is hidden');
    topaz.press('`jl');
    await topaz.hasCursorOn('docs');
    topaz.press('l');
    await topaz.lists('deep', 'a.txt', 'b.md', 'c.md');
  });

  test('is edited in place, keeps its comments, and is the same after a restart', async () => {
    const topaz = start();
    topaz.press('GA');
    await topaz.shows('Added z');
    topaz.press('`', 'r');
    await topaz.shows('Rename z');
    topaz.press(key.control('u'), 'Last', key.enter, 'I★', key.enter, 'J');
    await topaz.shows(/Home.*★ Last.*Trash/s);
    topaz.press('jd');
    await topaz.shows('Remove Trash from Start?');
    topaz.click('Remove  ');
    await topaz.hides('▸ Trash');
    topaz.press('ac');
    await topaz.shows('Label');
    topaz.press('Hidden', key.tab, key.tab, key.tab, 'toggle', key.enter);
    await topaz.shows('Usage: toggle');
    topaz.press(' show_hidden', key.enter);
    await topaz.hasCursorOn('Hidden');
    await expect.poll(() => saved(topaz)).toMatch(/^# Mine\..*toggle show_hidden/ms);
    const again = startTopaz({ home: topaz.home });
    again.press('`');
    await again.shows(/Home.*★ Last.*Hidden.*Recent/s);
    expect(again.text).not.toContain('▸ Trash');
    again.press('/Last', key.enter);
    await again.shows('last');
  });

  test('takes an entry by dragging, and its items can be dragged into groups', async () => {
    const topaz = start();
    await topaz.hasCursorOn('docs');
    topaz.drag(topaz.find('docs  '), { x: 3, y: 0 });
    await topaz.shows('Added docs to Start');
    topaz.press('`');
    await topaz.shows('▸ docs', 'Programs');
    topaz.drag(topaz.find('▸ docs'), topaz.find('Programs'));
    await expect.poll(() => saved(topaz)).toMatch(/path = "~\/docs"\nin = "programs"/);
  });

  test('opens, copies or trashes what is pasted on an item', async () => {
    const topaz = start([
      { label: 'Record', run: 'record {files}' },
      { label: 'Deep', path: '~/docs/deep' },
    ]);
    const { home } = topaz;
    topaz.press('`');
    await topaz.hasCursorOn('Record');
    topaz.paste(`'${home}/docs/a.txt' file://${home}/docs/b.md `);
    expect((await recorded(home, 'record')).words).toEqual([
      `${home}/docs/a.txt`,
      `${home}/docs/b.md`,
    ]);
    await topaz.hasCursorOn('Record');
    topaz.press(key.escape, 'Gy`ggjp');
    await expect.poll(() => existsSync(`${home}/docs/deep`) && topaz.text).toMatch(/Copy.*done/i);
    topaz.press('jj');
    topaz.paste(`${home}/docs/c.md`);
    await topaz.shows('Move this to the trash?');
    topaz.press('y');
    await expect.poll(() => existsSync(`${home}/.local/share/Trash/files/c.md`)).toBe(true);
    topaz.paste('no path');
    await topaz.shows('not the path of a file');
  });

  test('without autosave says so, and asks before its changes are lost', async () => {
    const topaz = start([], { words: ['--set', 'start_autosave=false'] });
    topaz.press('A`');
    await topaz.shows('not saved');
    topaz.press('q');
    await topaz.shows('have not been saved');
    topaz.press('n');
    topaz.run('start-save');
    await topaz.shows('Start is saved');
    expect(saved(topaz)).toContain('~/docs');
  });

  test('opens from the corner, and closes when idle', async () => {
    const topaz = start([], { words: ['--set', 'start_corner=true', '--set', 'start_timeout=1'] });
    await topaz.hasCursorOn('docs');
    expect(topaz.screen.modes.mouseTrackingMode).toBe('any');
    topaz.press('\x1b[<35;1;30M');
    await topaz.isIn('Start');
    await topaz.isIn('~');
  });

  test('lists the commodities, and switches them', async () => {
    const topaz = start();
    topaz.press('gx/finder', key.enter);
    await topaz.shows(/finder +f +0/);
    topaz.press('o');
    await topaz.shows('Show', 'Hide', 'Disable');
    topaz.press('d');
    await topaz.shows(/finder +off f/);
    topaz.press('f');
    await topaz.shows('f has no command here');
    topaz.press(key.enter);
    await topaz.hides('off f');
    topaz.press(key.enter);
    await topaz.shows('Name 2');
  });
});

describe('ejecting', () => {
  test("unmounts a volume, and shows the tool's error while it is busy", async (context) => {
    const home = scratchHome();
    mountMemoryDisk(context, `${home}/stick`);
    const user = startTopaz({ home, folder: 'stick' });
    await user.shows('Empty');
    const topaz = startTopaz({ home, columns: 160 });
    topaz.press('`/', `${home}/stick`.slice(-28), key.enter, key.control('e'));
    await topaz.shows(/umount: .*busy/);
    user.press('q');
    await user.exited;
    topaz.press(key.control('e'));
    await topaz.shows('Unmounted');
    expect(readFileSync('/proc/self/mounts', 'utf8')).not.toContain(`${home}/stick`);
  });

  test.for([
    [false, ['-T']],
    [true, []],
  ])('asks the drive, with only_eject = %s', async ([only_eject, options]) => {
    const topaz = start([{ label: 'Drive', eject: '~/cd', only_eject }], {
      scripts: { eject: recording('eject') },
    });
    topaz.press('`', key.enter);
    expect((await recorded(topaz.home, 'eject')).words).toEqual([...options, `${topaz.home}/cd`]);
  });
});

describe('the taskbar', () => {
  test('holds pinned items, tabs, windows and tools, for keys and mouse', async () => {
    const topaz = start(
      [
        { label: 'Rec', run: 'record', in: 'taskbar' },
        {
          label: 'Count',
          tool: 'output',
          run: 'echo >>.n; echo "run $(wc -l <.n)"',
          every: 1,
          in: 'taskbar',
        },
      ],
      { columns: 140 },
    );
    topaz.press('gp', 't', 'i');
    await topaz.shows('Octal');
    topaz.press(key.control('o'), 'T');
    await topaz.shows(/Start.*» Rec.*▸ docs.*1 ana.*2 ana.*run 2 .*B memory.*B disk.*\d\d:\d\d/);
    topaz.press('ll', key.enter);
    await topaz.isIn('~/docs');
    topaz.drag(topaz.find('a.txt'), topaz.find('» Rec'));
    expect((await recorded(topaz.home, 'record')).words).toEqual([`${topaz.home}/docs/a.txt`]);
    await topaz.shows('» Rec');
    topaz.press('Th', key.enter);
    await topaz.shows('Octal');
    topaz.press(key.escape);
    topaz.click({ x: 2, y: 29 });
    await topaz.isIn('Start');
    topaz.press('TT');
    await topaz.hides('memory');
  });

  test("shows the user's tool at 80 columns, and ends its command on quitting", async () => {
    const tool = (label, run) => ({ label, run, tool: 'output', in: 'taskbar' });
    const topaz = start([tool('Out', 'echo hello'), tool('Slow', 'echo $$ >.slow; sleep 25')], {
      columns: 80,
      words: ['--set', 'taskbar=true'],
    });
    await topaz.shows(/hello.*\d\d:\d\d/);
    const id = await processIdIn(`${topaz.home}/.slow`);
    topaz.press('q');
    await expect.poll(() => processState(id) ?? 'Z').toBe('Z');
  });

  test('and layers can be tinted, see-through, borderless and patterned', async () => {
    const theme =
      'border = "none"\nlayer_tint = "#ff0000"\nlayer_see_through = 50\ntaskbar_pattern = "~"';
    const topaz = start([], {
      config: { 'themes/mine.toml': theme },
      words: ['--theme', 'mine', '--set', 'taskbar=true', '--set', 'background=dark'],
      env: { COLORTERM: 'truecolor' },
    });
    await topaz.shows('~~~~', 'a.txt');
    expect(topaz.text).not.toMatch(/[╭╰]/);
    const background = topaz.cellOf('a.txt').getBgColor();
    expect(background >> 16).toBeGreaterThan(background & 255);
    topaz.press(':zzzzzz');
    await topaz.shows('zzzzzz');
    expect(topaz.text).toContain('b.md');
  });
});

describe('a module', () => {
  function withModule(code, ...more) {
    const home = scratchHome({ '.config/topaz/modules/mine': `#!/bin/sh\n${code}\n` });
    chmodSync(`${home}/.config/topaz/modules/mine`, 0o755);
    const topaz = start([], { home, ...more[0] });
    topaz.run('module mine');
    return topaz;
  }
  const printing = (...entries) =>
    `cat <<'END'\n${entries.map((own) => JSON.stringify(own)).join('\n')}\nEND`;

  test('is a place with entries, groups and actions', async () => {
    const action = { label: 'Note', run: 'record "$1"', values: ['$(touch no) x'] };
    const topaz = withModule(`if [ $# = 0 ]; then
${printing({ name: 'a/b', kind: 'group', later: 1 }, { path: '~/docs' })}
else echo "{\\"name\\":\\"in $1\\",\\"detail\\":\\"v$TOPAZ_MODULE_PROTOCOL\\"}"
${printing({ name: 'twin', actions: [action] }, { name: 'twin' })}
fi`);
    await topaz.lists('a/b', '~/docs');
    topaz.press('l');
    await topaz.shows(/in a\/b +v1/, 'twin (2)');
    topaz.press('j', key.enter);
    expect((await recorded(topaz.home, 'record')).words).toEqual(action.values);
    await topaz.hasCursorOn('twin');
    topaz.press('hj', key.enter);
    await topaz.isIn('~/docs');
  });

  test.for([
    ['echo no database >&2; exit 3', 'no database'],
    [`${printing({ name: 'a' })}\necho text`, 'Line 2: Not a JSON object'],
    [printing({ name: 'a', actions: [{ run: 'x' }] }), 'actions.0.label'],
    ['yes', 'more than 4 MiB'],
  ])('that is broken is an error in its pane: %s', async ([code, error]) => {
    const topaz = withModule(code, { columns: 160 });
    await topaz.shows(error);
    topaz.press('~');
    await topaz.isIn('~');
  });

  test('that hangs holds no key, and is ended on leaving', async () => {
    const topaz = withModule('sleep 1000 & echo $! >"$HOME/.child"; wait', {
      words: ['--set', 'preview=false'],
    });
    const child = await processIdIn(`${topaz.home}/.child`);
    topaz.press('~');
    await topaz.isIn('~');
    await expect.poll(() => processState(child)).toBeUndefined();
  });

  test('lists the folders of zoxide', async (context) => {
    needPrograms(context, 'zoxide');
    const home = scratchHome();
    makeFiles(home, { 'say "hi" \\/x': '' });
    execFileSync('zoxide', ['add', `${home}/say "hi" \\`], { env: environment(home) });
    const topaz = start([], { home });
    topaz.run('module zoxide');
    topaz.press(key.enter);
    await topaz.lists('x');
  });

  test('lists the windows of tmux, and acts on them', async (context) => {
    needPrograms(context, 'tmux');
    const home = scratchHome(files);
    const env = { TMUX_TMPDIR: `${home}/.tmux` };
    mkdirSync(env.TMUX_TMPDIR);
    const tmux = (...words) =>
      String(
        spawnSync('tmux', ['-f', '/dev/null', ...words], { env: environment(home, env) }).stdout,
      );
    onTestFinished(() => tmux('kill-server'));
    tmux('new', '-d', '-s', 'main', '-n', 'say "hi"', '-c', `${home}/docs`);
    tmux('new-window', '-n', 'other');
    const topaz = start([], { home, env });
    topaz.run('module tmux-windows');
    await topaz.lists('main:0 say "hi"', 'main:1 other');
    topaz.press('joc');
    await topaz.shows('Run this?');
    topaz.press('y');
    await topaz.lists('main:0 say "hi"');
    topaz.press('og');
    await topaz.isIn('~/docs');
  });
});
