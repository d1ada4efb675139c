import { spawnSync } from 'node:child_process';
import { expect, test } from 'vitest';
import { recorded, recording, standIns } from '../support/programs.ts';
import { scratchFolder } from '../support/scratch.ts';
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
