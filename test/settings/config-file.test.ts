import { execFileSync } from 'node:child_process';
import iconv from 'iconv-lite';
import { expect, test } from 'vitest';
import { Configuration } from '../../source/app/session/configuration.ts';
import { keyVocabulary } from '../../source/cli/features.ts';
import { defaultSettings } from '../../source/settings/schema.ts';
import { needPrograms, scratchFolder } from '../support/scratch.ts';

const loadFolder = (folder) =>
  new Configuration({ folder, workingFolder: folder, vocabulary: keyVocabulary, features: [] }, {})
    .current;
const load = (content) => loadFolder(scratchFolder({ 'settings.toml': content }));

test('no file, an empty one and a link to the null device all mean the defaults', () => {
  for (const loaded of [loadFolder(scratchFolder()), load(''), load({ link: '/dev/null' })]) {
    expect([loaded.settings, loaded.problems]).toEqual([defaultSettings, []]);
  }
});

test.each([
  ['utf-8', true, '\r\n'],
  ['utf-16le', true, '\r\n'],
  ['utf-16be', true, '\n'],
  ['utf-16le', false, '\n'],
  ['latin1', false, '\r'],
])(
  'a file in %s (mark: %s, line end %j) gives the same values and lines',
  (encoding, addBOM, end) => {
    const text = ['sort = "size"', '# façade', 'layout = "bäd"', 'max_rows = 7', ''].join(end);
    const { settings, problems } = load(iconv.encode(text, encoding, { addBOM }));
    expect(settings).toEqual({ ...defaultSettings, sort: 'size', max_rows: 7 });
    expect(problems).toMatchObject([{ line: 3, text: expect.stringContaining('"bäd"') }]);
  },
);

test.each([
  ['show_hiden = true', /Did you mean "show_hidden"\?$/],
  ['hidden = true', /Did you mean "show_hidden"\?$/],
  ['sort = "szie"', /Did you mean "size"\?$/],
  ['theme = "magic"', /Did you mean "magicwb"\?$/],
  ['colors = true', /not true$/],
  ['max_rows = 1.5', /whole number from 0 to 1000/],
  ['max_rows = inf', /not Infinity$/],
  ['wrap = "maybe"', /true or false/],
  ['columns = "size"', /a list/],
  ['sort = size', /Not valid TOML/],
  ['sort\xa0= "size"', /no-break/],
  ['sort = “size”', /quotes must be straight/],
  ['max_rows = "12"', /Write 12, without quotes$/],
  ['wrap = "no"', /Write false, without quotes$/],
  ['version = "one"', /version must be/],
  ['__proto__ = 1', /no setting/],
])('%s is reported, and the rest loads', (line, complaint) => {
  const { settings, problems } = load(`git = false\n${line}\nclock = false\n`);
  expect(problems).toMatchObject([{ line: 2, text: expect.stringMatching(complaint) }]);
  expect(settings).toEqual({ ...defaultSettings, git: false, clock: false });
});

test.each([
  ['from a newer version', 'version = 2\ngit = false\nnew syntax', 'newer Topaz'],
  ['over the limit', `git = false\n#${'x'.repeat(4 << 20)}`, '4 MiB'],
])('a file %s is refused whole', (_, text, complaint) => {
  const { settings, problems } = load(text);
  expect(problems).toMatchObject([{ text: expect.stringContaining(complaint) }]);
  expect(settings).toEqual(defaultSettings);
});

test('a file of exactly the limit loads', () => {
  expect(load('git = false\n#'.padEnd(4 << 20, 'x')).settings.git).toBe(false);
});

test('a pipe is not opened', (context) => {
  needPrograms(context, 'mkfifo');
  const folder = scratchFolder();
  execFileSync('mkfifo', [`${folder}/settings.toml`]);
  expect(loadFolder(folder).problems).toMatchObject([{ text: 'Not a regular file' }]);
});

test('a flood of problems in one file is cut short, and costs neither keys nor theme', () => {
  const { problems, keymap, theme } = load(
    Array.from({ length: 3000 }, (_, index) => `key${index} = 1`).join('\n'),
  );
  const sound = load('');
  const commandsOf = (commodities) =>
    commodities.flatMap(({ bindings }) => bindings.map(({ command }) => command));
  expect(commandsOf(keymap)).toEqual(commandsOf(sound.keymap));
  expect(theme.styles).toEqual(sound.theme.styles);
  expect(problems.length).toBeLessThan(300);
  expect(problems.at(-1).text).toContain('Too many errors');
});
