import { chmodSync, existsSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { settingNames } from '../../source/settings/schema.ts';
import { descriptor } from '../support/amiga-rules.ts';
import { makeFiles } from '../support/scratch.ts';
import { key, scratchHome, startTopaz, wheel } from '../support/terminal.ts';

const files = {
  'w/a.pdf': '%PDF-1.4\n',
  'w/one.lab': 'LAB\x01\x02 first',
  'w/two.lab': 'LAB\x01\x02second',
  'bin/my viewer': '#!/bin/sh\necho "$@" > "$HOME/viewed"\n',
  'bin/myreader': '#!/bin/sh\necho "$@" > "$HOME/viewed"\n',
};
const [save, use, tryOut, aside, erase] = [
  key.control('s'),
  key.alt('u'),
  key.alt('t'),
  key.control('o'),
  key.control('u'),
];
const [keysPage, settingsPage, themesPage] = ['3', '4', '5'].map(key.alt);

/** Until Topaz is there, the terminal would take Ctrl-U and Ctrl-S for itself. */
async function start({ config = {}, words = ['w'], home, env } = {}) {
  const own = home ?? scratchHome(files);
  for (const name of readdirSync(`${own}/bin`)) chmodSync(`${own}/bin/${name}`, 0o755);
  const PATH = `${own}/bin:${process.env.PATH}`;
  const topaz = startTopaz({
    home: own,
    config,
    words,
    columns: 80,
    rows: 24,
    env: { PATH, ...env },
  });
  const pathOf = (name) => `${own}/.config/topaz/${name}.toml`;
  const saved = (name) =>
    existsSync(pathOf(name)) ? readFileSync(pathOf(name), 'utf8') : undefined;
  await topaz.shows('╭');
  return Object.assign(topaz, { pathOf, saved });
}

const viewed = ({ home }) => existsSync(`${home}/viewed`) && readFileSync(`${home}/viewed`, 'utf8');

describe('file types', () => {
  test('a newcomer makes PDFs open in their own viewer', async () => {
    const topaz = await start();
    topaz.press(',');
    await topaz.shows('from the defaults', 'Save writes ~/.config/topaz/types.toml');
    topaz.press('pdf', key.enter, 'myre', key.tab);
    await topaz.shows('Is PDF document: ✓ suffix  ✓ mime', /Runs myreader .*a\.pdf/);
    topaz.press(key.enter, key.enter);
    await topaz.shows('Saved types.toml');
    expect(topaz.saved('types')).toBe(
      'version = 1\n\n[[type]]\nid = "pdf"\n[[type.action]]\nid = "chosen"\nlabel = "myreader"\nrun = "myreader"\n',
    );
    topaz.press(key.enter);
    await expect.poll(() => viewed(topaz)).toBe(`${topaz.home}/w/a.pdf\n`);
  });

  test('Ask keeps the former tool, and gives it back', async () => {
    const text =
      '[[type]]\nid = "pdf"\n[[type.action]]\nlabel = "Mine" # good\nrun = "myreader -x"\n';
    const topaz = await start({ config: { 'types.toml': text } });
    for (const wanted of [`${text}ask = true\n`, text]) {
      topaz.press('oT');
      await topaz.shows('myreader -x', '[Save]');
      topaz.click('Ask');
      topaz.press(save);
      await topaz.hides('[Save]');
      expect(topaz.saved('types')).toBe(wanted);
    }
  });

  test('types are moved and deleted, but not Default', async () => {
    const topaz = await start({ words: [] });
    topaz.press(',', key.down, key.altUp, key.down, key.delete, 'default', key.altUp);
    await topaz.shows('Default stays last');
    topaz.press(key.delete);
    await topaz.shows('Default cannot be deleted');
    topaz.press(save);
    await topaz.shows(/Saved \w+\.toml/);
    topaz.press(',');
    await topaz.shows(/Named pipe.*\n.*Socket/);
    expect(topaz.saved('types')).toBe('version = 1\n\n[[type]]\nid = "folder"\nremove = true\n');
  });

  test('in expert mode fields are checked as they are typed, and a hidden type is told', async () => {
    const topaz = await start({ config: { 'settings.toml': 'expert = true' } });
    topaz.press(',', key.insert, 'Notes', key.tab, key.tab, '.lab', key.tab, key.tab, '0,4');
    await topaz.shows('4 is neither pairs of hex digits');
    topaz.press(save);
    await topaz.shows('First put this right');
    topaz.press('C');
    await topaz.hides('First put');
    topaz.click('[Duplicate]');
    await topaz.shows(/Always hides .*Notes/);
    topaz.press(key.altDown);
    await topaz.shows('Always hidden by Notes');
    topaz.click('Actions (0)');
    await topaz.shows('[Add]');
    topaz.click('[Add]');
    topaz.press('Plot', key.tab, 'plot {f}', save);
    await topaz.shows(/Saved \w+\.toml/);
    expect(topaz.saved('types')).toMatch(
      /name = "Notes \(copy\)"\nsuffix = \[ ?"\.lab" ?\]\nbytes = \[ ?"0,4C" ?\]\n\[\[type\.action\]\]\n.*\nlabel = "Plot"\nrun = "plot \{f\}"/,
    );
  });

  test('marked samples give a type, and a dropped program its action', async () => {
    const topaz = await start();
    topaz.press('j  ,');
    await topaz.shows('[From samples]');
    topaz.click('[From samples]');
    await topaz.shows('Is LAB file: ✓ suffix  ✓ bytes', 'bytes 0,4C41420102');
    topaz.paste(`'${topaz.home}/bin/my viewer' `);
    await topaz.shows('my\\ viewer');
    topaz.press(save);
    await topaz.shows(/Saved \w+\.toml/);
    topaz.press(key.escape, key.enter);
    await expect.poll(() => viewed(topaz)).toBe(`${topaz.home}/w/two.lab\n`);
  });

  test('a dropped datatype descriptor adds its type', async () => {
    const topaz = await start();
    makeFiles(topaz.home, { 'My type': descriptor({ mask: [76, 65, 66] }) });
    topaz.press(',');
    topaz.paste(`file://${topaz.home}/My%20type`);
    await topaz.shows('Added Dots_Picture', 'bytes 0,"LAB"');
  });

  test('a damaged file loads in part, and nothing in it is thrown away', async () => {
    const text =
      '[[type]]\nname = "Odd"\nsufix = ".o"\n\n[[type]]\nname = "Fine"\nwhat?\nsuffix = ".f"\n';
    const topaz = await start({ config: { 'types.toml': text } });
    topaz.press(',');
    await topaz.shows('cannot be read stays');
    topaz.press('fine', key.enter, 'cat', save);
    await topaz.hides('[Save]');
    expect(topaz.saved('types')).toBe(
      `${text}[[type.action]]\nid = "chosen"\nlabel = "cat"\nrun = "cat"\n`,
    );
    expect(readdirSync(`${topaz.home}/.config/topaz`).join()).toContain('types.toml.damaged-');
  });

  test('Open, Save As, Last Saved and Reset take IDer.prefs too', async () => {
    const topaz = await start({
      config: {
        'settings.toml': 'reset_from = "~/IDer.prefs"',
        'types.toml': '[[type]]\nname = "Kept"\n',
      },
    });
    makeFiles(topaz.home, { 'IDer.prefs': 'CLASS="Labs" SUFFIX=.lab ACTION=more\n' });
    topaz.press(',', key.alt('o'), 'a.pdf', key.enter);
    await topaz.shows('Not a rule file');
    topaz.press(key.alt('o'), '~/IDer.prefs', key.enter);
    await topaz.shows('from ~/IDer.prefs', 'suffix .lab');
    topaz.press(key.enter, erase, 'less', key.alt('a'), '~/new.prefs', key.enter);
    await topaz.shows('Wrote ~/new.prefs');
    expect(readFileSync(`${topaz.home}/new.prefs`, 'latin1')).toMatch(
      /CLASS="?Labs"? .*ACTION=less/,
    );
    topaz.press(key.alt('l'));
    await topaz.shows('over your unsaved changes');
    topaz.press('y');
    await topaz.shows('─ Kept ─');
    topaz.press(key.alt('r'));
    await topaz.shows('─ Labs ─', /Program +more/);
  });
});

test('Reset keeps a copy of what it replaces; the wheel scrolls the fields; the encoding stays', async () => {
  const text = '\ufeff# Müller\r\n[[type]]\r\nname = "Mine"\r\n';
  const config = { 'types.toml': Buffer.from(text, 'utf16le'), 'settings.toml': 'expert = true' };
  const topaz = await start({ config });
  topaz.press(',');
  await topaz.shows('PDF document', 'Suffix');
  topaz.click('Suffix', { button: wheel.down, times: 6 });
  await topaz.shows('Colour', /PDF document +│/);
  topaz.press(key.alt('r'), save);
  await topaz.shows('beside a copy');
  const folder = `${topaz.home}/.config/topaz`;
  const texts = readdirSync(folder)
    .filter((name) => name.startsWith('types'))
    .map((name) => readFileSync(`${folder}/${name}`, 'utf16le'));
  expect(texts).toEqual([expect.stringMatching(/^\ufeff\s*# Müller\r\n$/), text]);
});

describe('the other pages', () => {
  test('a key is bound by pressing it, a clash is shown, and keys are unbound', async () => {
    const topaz = await start();
    topaz.press(',', keysPage, 'tab-new', key.enter);
    await topaz.shows('Press the key for');
    topaz.press(key.control('g'));
    await topaz.shows('[Ctrl-G]');
    topaz.press(key.enter, 'g');
    await topaz.shows('g clashes with', 'g g: ');
    topaz.press('a', 'n');
    await topaz.shows('[g n]');
    topaz.click('[t]');
    topaz.press(save);
    await topaz.shows('Saved keys.toml');
    expect(topaz.saved('keys')).toBe(
      'version = 1\n\n[tabs]\n"ctrl g" = "tab-new"\n"g then n" = "tab-new"\nt = ""\n',
    );
    topaz.press('gn', 't');
    await topaz.shows('2 w', 't has no command');
  });

  test('every setting of the schema has a field, which is checked', async () => {
    const topaz = await start({
      config: { 'settings.toml': '# Mine\nwrap = false # long lines\n' },
    });
    topaz.press(',', settingsPage);
    for (const name of settingNames) {
      topaz.press(erase, name);
      await topaz.shows(RegExp(`│ ${name.replaceAll('_', ' ')} `, 'i'));
    }
    topaz.press(erase, 'max_rows', key.enter, 'x');
    await topaz.shows('must be a whole number');
    topaz.press(erase, '7', save);
    await topaz.shows(/Saved \w+\.toml/);
    expect(topaz.saved('settings')).toBe('# Mine\nwrap = false # long lines\nmax_rows = 7\n');
  });

  test('a theme shows at once, and Cancel takes it away again', async () => {
    const topaz = await start({ config: { 'themes/zed.toml': 'border = "double"' } });
    topaz.press(',', themesPage, 'zed');
    await topaz.shows('╔═ w ', '╔═ Preferences');
    topaz.press(key.escape);
    await topaz.shows('unsaved changes');
    topaz.press('y');
    await topaz.shows('╭─ w ');
    expect(topaz.saved('settings')).toBeUndefined();
  });

  test('? opens the manual at the topic, even from inside a root', async () => {
    const topaz = await start({ words: ['w', '--set', 'root=w'] });
    topaz.press(',', keysPage, '?');
    await topaz.until('the topic', () => topaz.lines[1].trim() === 'Keys');
    topaz.press('q');
    await topaz.shows('[Keys]');
  });
});

describe('Save, Use, Test and Cancel', () => {
  const hideButtons = [',', settingsPage, 'function keys', key.enter, ' '];

  test('Use holds in running and new instances, until Save or a reboot', async () => {
    const first = await start();
    const { home } = first;
    const running = await start({ home });
    await running.shows('1Help');
    first.press(...hideButtons, use);
    await first.shows('In use until');
    await running.hides('1Help');
    const later = await start({ home });
    await later.shows('a.pdf');
    expect(later.text).not.toContain('1Help');
    expect(first.saved('settings')).toBeUndefined();

    const used = `${home}/.cache/run/topaz/use.json`;
    const text = readFileSync(used, 'utf8');
    writeFileSync(used, JSON.stringify({ ...JSON.parse(text), boot: 'earlier' }));
    await running.shows('1Help');
    writeFileSync(used, text);
    await running.hides('1Help');
    running.press(',', settingsPage);
    await running.shows('and Use');
    running.press(save);
    await running.shows('Saved settings.toml');
    expect(readFileSync(used, 'utf8')).not.toContain('buttons');
  });

  test('Use refuses a folder that others could write to', async () => {
    const home = scratchHome({ ...files, [`tmp/topaz-${process.getuid()}/`]: '' });
    chmodSync(`${home}/tmp/topaz-${process.getuid()}`, 0o777);
    const topaz = await start({ home, env: { XDG_RUNTIME_DIR: '', TMPDIR: `${home}/tmp` } });
    topaz.press(...hideButtons, use);
    await topaz.shows('private folder', '[Save]');
  });

  test('Test holds while the editor is open; quitting asks; Cancel restores', async () => {
    const topaz = await start({ words: ['w', '--set', 'clock=false'] });
    topaz.press(',', 'pdf', key.enter, 'myreader', tryOut, aside);
    await topaz.shows('still open');
    topaz.press(key.enter);
    await expect.poll(() => viewed(topaz)).toContain('a.pdf');
    await topaz.shows('one.lab');
    topaz.press('q');
    await topaz.shows('unsaved changes');
    topaz.press(key.enter);
    await topaz.hides('unsaved changes');
    topaz.press(key.escape);
    await topaz.shows('unsaved changes');
    topaz.press('y');
    await topaz.hides('[Save]');
    topaz.press('o');
    await topaz.shows("Edit this file's type");
    expect(topaz.text).not.toContain('myreader');
  });

  test('changes made meanwhile are kept, and a clash asks', async () => {
    const topaz = await start({ config: { 'settings.toml': 'ancestors = 1\n' } });
    topaz.press(',', settingsPage, 'ancestors', key.enter, '0');
    await topaz.shows('changed');
    writeFileSync(topaz.pathOf('settings'), 'ancestors = 5\ngit = false # slow\n');
    topaz.press(save);
    await topaz.shows('settings.toml: ancestors');
    topaz.press('y');
    await topaz.shows(/Saved \w+\.toml/);
    expect(topaz.saved('settings')).toBe('ancestors = 10\ngit = false # slow\n');
  });

  test('a file from a newer Topaz is not overwritten', async () => {
    const topaz = await start({ config: { 'settings.toml': 'version = 9\n' } });
    topaz.press(...hideButtons, save);
    await topaz.shows('newer Topaz', 'Preferences, changed');
    expect(topaz.saved('settings')).toBe('version = 9\n');
  });

  test('topaz prefs opens the editor, and ends with it', async () => {
    const topaz = await start({ words: ['prefs', 'keys'] });
    await topaz.shows('[Keys]');
    topaz.click('[Cancel]');
    expect((await topaz.exited).exitCode).toBe(0);
  });
});
