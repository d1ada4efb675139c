import { utimesSync } from 'node:fs';
import { expect, test } from 'vitest';
import { commandLine } from '../support/cli.ts';
import { emptyFiles, numbered } from '../support/samples.ts';
import { makeFiles } from '../support/scratch.ts';
import { key, scratchHome, startTopaz } from '../support/terminal.ts';

test('the locale chooses the language, with its dates and sizes, and the setting changes it at once', async () => {
  const home = scratchHome({ a: 'x'.repeat(1500), broken: { link: 'nowhere' } });
  utimesSync(`${home}/a`, 1e9, 1e9);
  const topaz = startTopaz({ home, env: { LANG: 'de_AT.UTF-8', TZ: 'UTC' } });
  await topaz.shows('1Hilfe', '1,5 kB', '09.09.2001 01:46');
  topaz.run('set language es');
  await topaz.shows('1Ayuda', '09/09/2001');
  topaz.run('set language xx');
  await topaz.shows('xx', 'de, en, es, pt, sv');
});

test.for(['de', 'es', 'pt', 'sv'])(
  'in %s, no label of a form is cut short at 80×24',
  async (language) => {
    const topaz = startTopaz({
      files: { a: '' },
      columns: 80,
      rows: 24,
      words: ['--set', `language=${language}`],
    });
    await topaz.hasCursorOn('a');
    expect(topaz.lines[23].trim().split(' ')).toHaveLength(12);
    for (const [keys, sign] of [
      ['i', 'setuid'],
      ['f', '#?.(c|h)'],
      [',', 'types.toml'],
      ['B', 'buttons.toml'],
    ]) {
      topaz.press(keys);
      await topaz.shows(sign);
      const inside = topaz.lines.filter((line) => /^ *│.*│▒? *$/.test(line)).join('\n');
      // An ellipsis that belongs to a label ends a button.
      expect(inside).not.toMatch(/…(?!\])/);
      topaz.press(key.escape);
      await topaz.hides(sign);
    }
  },
);

test('threads and jobs speak the language too', async () => {
  const catalog = '[messages]\n"No such file or folder" = "WEG"\n"It exists already" = "SCHON DA"';
  const topaz = startTopaz({
    files: { a: '' },
    config: { 'locales/xx.toml': catalog },
    words: ['--set', 'language=xx'],
  });
  topaz.press('cnowhere', key.enter);
  await topaz.shows('~/nowhere: WEG');
  topaz.press('aa', key.enter);
  await topaz.shows('~/a: SCHON DA');
});

test("a user's catalog needs no build, has its language's plurals, and is reloaded", async () => {
  const plurals =
    '[plurals]\n"one entry | {count} entries" = { few = "{count} pliki", other = "{count} plików" }';
  const topaz = startTopaz({
    files: emptyFiles([...numbered('a/', 22), ...numbered('b/', 25)]),
    config: { 'locales/pl.toml': plurals },
    env: { LANG: 'pl_PL.UTF-8' },
  });
  await topaz.shows('22 pliki', '1Help');
  topaz.press('j');
  await topaz.shows('25 plików');
  makeFiles(topaz.home, { '.config/topaz/locales/pl.toml': '[messages]\nHelp = "Pomoc"' });
  await topaz.shows('1Pomoc');
});

test('a wrong translation is reported with its line, and the rest is used', () => {
  const { topaz } = commandLine({
    '.config/topaz/settings.toml': 'language = "xx"',
    '.config/topaz/locales/xx.toml':
      '[messages]\n"Usage: {usage}" = "So: {usage}"\n"Root" = "{wurzel}"',
  });
  expect(topaz('check').output).toContain('xx.toml:3: The English text has no {wurzel}');
  expect(topaz('init').errors).toContain('So: topaz init');
});

test('what programs read is the same in every language', () => {
  const { topaz, options } = commandLine(emptyFiles(numbered('d/', 1200, 4)));
  const outputs = () =>
    [
      ['find', '*', '--count'],
      ['find', '0001', '--json'],
      ['identify', 'd', '--json'],
      ['identify', 'd'],
    ].map((words) => topaz(...words).output);
  const english = outputs();
  options.env.LANG = 'sv_SE.UTF-8';
  expect(outputs()).toEqual(english);
  expect(topaz('--help').output).not.toContain('Usage');
});

test('check reads the catalogs that are not in use too, and knows which texts there are', () => {
  const { topaz } = commandLine({
    '.config/topaz/locales/fr.toml': '[messages]\nHelpp = "Aide"\nQuit = 1',
  });
  const { status, output } = topaz('check');
  expect(status).toBe(1);
  expect(output).toMatch(
    /fr.toml:2: Topaz has no text "Helpp". Did you mean "Help"\?\n.*fr.toml:3: /,
  );
});
