import { spawnSync } from 'node:child_process';
import { expect, test } from 'vitest';
import { recorded, recording, standIns } from '../support/programs.ts';
import { makeFiles, scratchFolder } from '../support/scratch.ts';
import { environment, key, startTopaz, topazPath } from '../support/terminal.ts';

const rules = `
[[type]]
name = "Lab book"
suffix = ".lab"
action = [
  { label = "Show", run = "show --title {name}" },
  { label = "Break", run = "exit 4; : {f}" },
  { label = "Caption", run = "plot {s;Words}" },
]`;

function setUp() {
  const home = scratchFolder({
    'rules.toml': rules,
    'a b.lab': '',
    '-n.lab': '',
    'note.txt': 'hello there',
  });
  const { PATH } = standIns({ show: 'printf "[%s]" "$@"', plot: recording('plot') });
  const open = (...words) =>
    // In a session of its own, it has no terminal.
    spawnSync(process.execPath, [topazPath, 'open', '--rules', 'rules.toml', ...words], {
      cwd: home,
      env: environment(home, { PATH }),
      encoding: 'utf8',
      detached: true,
    });
  return { home, PATH, open };
}

test('runs each file by its first action, with no terminal', () => {
  expect(setUp().open('a b.lab', './-n.lab')).toMatchObject({
    status: 0,
    stdout: '[--title][a b.lab][--title][./-n.lab]',
  });
});

test('--dry-run prints the line and runs nothing', () => {
  expect(setUp().open('--dry-run', 'a b.lab')).toMatchObject({
    status: 0,
    stdout: "show --title 'a b.lab'\n",
  });
});

test.for([
  [['--action', 'break', 'a b.lab'], 1, 'Break: Failed with status 4'],
  [['--action', 'Fly', 'a b.lab'], 1, 'has no action "Fly", only Show, Break'],
  [['gone.lab', 'a b.lab'], 1, 'gone.lab: No such file'],
  [['gone.lab'], 2, 'gone.lab: No such file'],
  [['--rules', 'note.txt', 'a b.lab'], 2, 'note.txt: Not a rule file'],
])('%j ends with status %i and says why', ([words, status, cause]) => {
  expect(setUp().open(...words)).toMatchObject({ status, stderr: expect.stringContaining(cause) });
});

test('asks on the screen where the action has a question, and then ends', async () => {
  const { home, PATH } = setUp();
  const words = ['open', '--rules', 'rules.toml', '--action', 'Caption', 'a b.lab'];
  const topaz = startTopaz({ home, words, env: { PATH } });
  await topaz.shows('Words');
  topaz.press('low tide', key.enter);
  expect(await topaz.exited).toMatchObject({ exitCode: 0 });
  expect((await recorded(home, 'plot')).words).toEqual(['low tide']);
});

test('with no file it lets one be chosen', async () => {
  const { home, PATH } = setUp();
  const topaz = startTopaz({ home, words: ['open', '--action', 'View'], env: { PATH } });
  topaz.press('/note', key.enter, key.enter);
  await topaz.shows('hello there', 'Search');
  topaz.press('q');
  expect(await topaz.exited).toMatchObject({ exitCode: 0 });
});

test('check names a bad line of types.toml, and an action whose command does not exist', () => {
  const types = `[[type]]\nname = "A"\nbytes = "0,XYZ"\n[[type]]\nname = "B"\naction = [{ label = "Go", command = "veiw" }]`;
  const home = scratchFolder({ '.config/topaz/types.toml': types });
  const options = { env: environment(home), encoding: 'utf8', detached: true };
  const { status, stdout } = spawnSync(process.execPath, [topazPath, 'check'], options);
  expect(status).toBe(1);
  expect(stdout).toContain('types.toml:3: XYZ is neither');
  expect(stdout).toContain('B, Go: There is no command "veiw". Did you mean "view"?');
});

test.for([
  [
    'name = "A"\nsuffix = ".a"\nparent = "pictur"',
    ':4: A refers to "pictur", which is no type. Did you mean "picture"?',
  ],
  ['name = "A"\nis = "nada"', ':3: A refers to "nada"'],
  ['id = "pdff"', ':2: pdff refers to "pdff", which is no type. Did you mean "pdf"?'],
  ['name = "A"\nparent = "B"\n[[type]]\nname = "B"\nparent = "A"', ':3: A is its own ancestor'],
  [
    'id = "text"\n[[type.action]]\nlabel = "L"\nrun = "x {s;oops"',
    ':5: A question lacks its closing brace',
  ],
])('check finds the mistake in %j', ([entry, report]) => {
  const home = scratchFolder({ '.config/topaz/types.toml': `[[type]]\n${entry}\n` });
  const options = { env: environment(home), encoding: 'utf8', detached: true };
  expect(spawnSync(process.execPath, [topazPath, 'check'], options).stdout).toContain(report);
});

test.for([
  ['an action added to a shipped type', 'show {name}', '[note.txt]'],
  ['a program in another case', 'SHOW {name}', '[note.txt]'],
  ['a program on a volume, in another case', 'work:tools/ECHO {name}', 'echo note.txt\n'],
  ['a here-document', "cat <<END\nit's {name}\nEND\nshow {name}", "it's note.txt\n[note.txt]"],
])('%s runs', ([, run, stdout]) => {
  const { home, open } = setUp();
  const { folder } = standIns({ 'Tools/Echo': 'echo echo "$@"' });
  makeFiles(home, {
    'more.toml': `[[type]]\nid = "text"\naction = [{ label = "Mine", run = ${JSON.stringify(run)} }]`,
  });
  expect(open('--rules', 'more.toml', '--set', `assigns=Work=${folder}`, 'note.txt')).toMatchObject(
    { status: 0, stdout },
  );
});

test('a detached program that fails is quoted by its complaint, not its last output', () => {
  const { home } = setUp();
  const action =
    '{ label = "Mine", mode = "detach", run = "echo no ink >&2; echo {name}; exit 2" }';
  const topaz = startTopaz({
    home,
    words: ['note.txt'],
    config: { 'types.toml': `[[type]]\nid = "text"\naction = [${action}]` },
  });
  topaz.press(key.enter);
  return topaz.shows('Mine: Failed with status 2: no ink');
});

test('a type of the user keeps the MIME type that the file has without it', () => {
  const home = scratchFolder({
    'a.html': '<p>hi',
    '.config/topaz/types.toml': '[[type]]\nname = "Mine"\nsuffix = ".html"',
  });
  const { stdout } = spawnSync(process.execPath, [topazPath, 'identify', 'a.html'], {
    cwd: home,
    env: environment(home),
    encoding: 'utf8',
  });
  expect(stdout).toBe('a.html: Mine (text/html)\n');
});

test('a question that is dismissed gives status 1', async () => {
  const { home, PATH } = setUp();
  const topaz = startTopaz({
    home,
    words: ['open', '--rules', 'rules.toml', '--action', 'Caption', 'a b.lab'],
    env: { PATH },
  });
  topaz.press(key.escape);
  expect(await topaz.exited).toMatchObject({ exitCode: 1 });
});
