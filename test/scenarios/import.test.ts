import { spawnSync } from 'node:child_process';
import { readdirSync, readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { decodeUserText } from '../../source/base/encodings.ts';
import { readRuleText, ruleSamples } from '../support/amiga-rules.ts';
import { standIns } from '../support/programs.ts';
import { scratchFolder } from '../support/scratch.ts';
import { environment, topazPath } from '../support/terminal.ts';

const typesFile = '.config/topaz/types.toml';

function setUp(files = {}) {
  const home = scratchFolder({ ...ruleSamples, blob: '\0\x01\x02\x03\0\0', ...files });
  const env = environment(home, { PATH: standIns({ Show: '' }).folder });
  function topaz(...words) {
    const { status, stdout, stderr } = spawnSync(process.execPath, [topazPath, ...words], {
      cwd: home,
      env,
    });
    return { status, output: decodeUserText(stdout), errors: stderr.toString() };
  }
  const identify = (name) => JSON.parse(topaz('identify', '--json', name).output);
  return { home, topaz, identify, read: (name) => readFileSync(`${home}/${name}`, 'utf8') };
}

test('imported types are used, and a second import adds nothing', () => {
  const { topaz, identify, read } = setUp({ 'a.html': 'hello', [typesFile]: '# mine\n' });
  const names = Object.keys(ruleSamples).sort();
  expect(topaz('import', ...names)).toMatchObject({ status: 0, errors: '' });
  expect(identify('a.html')).toMatchObject({ type: 'Web pages', actions: ['Größe'] });
  const first = read(typesFile);
  expect(first).toMatch(/^# mine\n/);
  expect(topaz('import', ...names)).toMatchObject({ status: 0, errors: '' });
  expect(read(typesFile)).toBe(first);
});

test("each default entry in turn replaces Default's actions", () => {
  const { topaz, identify } = setUp();
  for (const [name, label] of [
    ['ActionPrefs', 'View'],
    ['DirMenu.cfg', 'Show'],
    ['ActionPrefs', 'View'],
  ]) {
    topaz('import', name);
    expect(identify('blob')).toMatchObject({ type: 'Default', actions: [label] });
  }
});

test('paths that resolve become bookmarks, and items of Start', () => {
  const { home, topaz, read } = setUp({
    '.config/topaz/settings.toml': '[assigns]\n"Work:" = "~/w"',
  });
  expect(topaz('import', 'DirMenu.cfg').output).toContain('No bookmark for Disk: df0:');
  expect(JSON.parse(read('.local/share/topaz/bookmarks.json')).bookmarks).toEqual([
    { path: `${home}/w/pictures` },
    { path: '/srv/big files' },
  ]);
  const start = read('.config/topaz/start.toml');
  expect(start).toMatch(/in = "dir-menu"\nlabel = ".+"\npath = "~\/w\/pictures"/);
  topaz('import', 'DirMenu.cfg');
  expect(read('.config/topaz/start.toml')).toBe(start);
  expect(topaz('check').status).toBe(0);
});

test('bad lines and whatever is missing are listed', () => {
  const { topaz } = setUp({ menu: '[97;9999\nA;Absent {f} Art:x\nbad\nB;Show http://x\n]' });
  const { status, output, errors } = topaz('import', 'menu');
  expect(status).toBe(1);
  expect(errors).toMatch(/^topaz: ~\/menu:3: /);
  expect(output).toMatch(/Programs not found: Absent\n.*setting: Art:\n.*recognised: 9999\n/);
});

test('--dry-run prints TOML that loads, and writes nothing', () => {
  const { home, topaz } = setUp();
  const before = readdirSync(home);
  const { status, output } = topaz('import', '--dry-run', 'IDer.prefs', 'DirMenu.cfg');
  expect(status).toBe(0);
  expect(readdirSync(home)).toEqual(before);
  const other = setUp({ [typesFile]: output, 'a.gif': 'x' });
  expect(other.topaz('identify', 'a.gif')).toMatchObject({
    output: expect.stringContaining('GIF_Picture'),
    errors: '',
  });
});

test.each([
  [2, 'import'],
  [2, 'import absent'],
  [2, 'import blob'],
  [1, 'import absent FileTypes'],
  [2, 'export'],
  [2, 'export --format darc'],
])('status %i for topaz %s', (status, line) => {
  expect(setUp().topaz(...line.split(' '))).toMatchObject({
    status,
    errors: expect.stringMatching(/^topaz: .*\n$/),
  });
});

test('an imported IDer.prefs is exported with the same meaning', () => {
  const { topaz } = setUp();
  topaz('import', 'IDer.prefs');
  const { status, output, errors } = topaz('export', '--format', 'ider');
  expect({ status, errors }).toEqual({ status: 0, errors: '' });
  expect(readRuleText(output)).toEqual(readRuleText(ruleSamples['IDer.prefs']));
});

test('export names what IDer cannot express', () => {
  const { topaz } = setUp({
    [typesFile]: `[[type]]
name = "Notes"
suffix = [".a", ".b"]
mime = "text/x-notes"
action = [{ label = "Count", run = "wc {f} && sync" }, { label = "Read", run = "less '{f}'", nice = 4 }]
[[type]]
name = "Strict"
suffix = ".c"
search = '"main"'
needs = "all"`,
  });
  const { output, errors } = topaz('export', '--format', 'ider');
  expect(output.split('\n').slice(1, -1)).toEqual([
    'CLASS=Notes SUFFIX=.a PRI=-4 ACTION=less %s',
    'CLASS=Notes SUFFIX=.b PRI=-4 ACTION=less %s',
  ]);
  expect(errors).toMatch(/Notes: .*"mime".*"Count"\n.*Strict is left out.*"search"/);
});

test('export gives an inherited action with the changes that a type makes to it', () => {
  const { topaz } = setUp({
    [typesFile]: `[[type]]
id = "base"
name = "Base"
suffix = ".a"
action = [{ id = "show", label = "Show", run = "less {f}" }]
[[type]]
name = "Child"
parent = "base"
suffix = ".b"
action = [{ id = "show", nice = 5 }]`,
  });
  expect(topaz('export', '--format', 'ider').output).toContain(
    'CLASS=Child SUFFIX=.b PRI=-5 ACTION=less %s',
  );
});

test('export joins byte tests that must all hold into one mask', () => {
  const type = `name = "Pic"\nbytes = ['0,"FORM"', '8,"ILBM"']\nneeds = "all"\naction = [{ label = "Show", run = "show" }]`;
  const home = scratchFolder({ '.config/topaz/types.toml': `[[type]]\n${type}` });
  const words = [topazPath, 'export', '--format', 'ider'];
  const { stdout } = spawnSync(process.execPath, words, {
    env: environment(home),
    encoding: 'utf8',
  });
  expect(stdout).toContain('CLASS=Pic OFFSET=0,464F524D........494C424D');
});
