import { spawnSync } from 'node:child_process';
import { readdirSync, readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { shippedPath } from '../../source/base/folders.ts';
import { synopses } from '../../source/cli/subcommand-list.ts';
import { styledLine } from '../../source/previews/manual-page.ts';
import { commandLine } from '../support/cli.ts';
import { startProgram, topazScript } from '../support/programs.ts';
import { needPrograms } from '../support/scratch.ts';
import { key, startTopaz } from '../support/terminal.ts';

test('the manual opens at the topic in hand, and lists its pages', async () => {
  const topaz = startTopaz({ files: { a: '' }, columns: 80, rows: 24 });
  topaz.press('M');
  await topaz.shows('Manual: A short tour');
  topaz.press(key.alt('h'), 'servers', key.enter);
  await topaz.shows('Manual: Servers');
  expect(topaz.text).not.toContain('| ---');
  topaz.press('qf', key.alt('h'));
  await topaz.shows('Manual: Finding files');
  topaz.press('q');
  await topaz.shows('Name 2');
});

test('it opens at the section for a window, with colours in place of markup', async () => {
  const topaz = startTopaz({ files: { a: '' }, columns: 80, rows: 24 });
  await topaz.hasCursorOn('a');
  topaz.press('c', key.alt('h'));
  await topaz.until('the section', () => topaz.lines[1].trim() === 'Going places');
  expect(topaz.text).not.toMatch(/[#⟦⟧⟪⟫]/);
  topaz.press('q', key.escape);
  await topaz.hides('Go to');
  topaz.press('W', key.alt('h'));
  await topaz.shows('Manual: Undo and the history');
});

test('no line of prose in it is wider than 80 columns', () => {
  for (const name of readdirSync(shippedPath('dist/manual'))) {
    const lines = readFileSync(shippedPath(`dist/manual/${name}`), 'utf8').split('\n');
    const prose = lines.filter((text) => !/^ {2}⟦.*⟧$/.test(text));
    expect(
      prose.filter((text) => styledLine({ text }).text.length > 80),
      name,
    ).toEqual([]);
  }
});

test('each page is in the README, and each link between pages leads to a heading', () => {
  const read = (path) => readFileSync(shippedPath(path), 'utf8');
  const anchorsOf = (text) =>
    Array.from(text.matchAll(/^#+ (.*)/gm), ([, title]) =>
      title
        .toLowerCase()
        .replace(/[^\w -]/g, '')
        .replaceAll(' ', '-'),
    );
  for (const page of readdirSync(shippedPath('docs')).filter((name) => name.endsWith('.md'))) {
    expect(read('README.md')).toContain(`(docs/${page})`);
    for (const [, target, anchor] of read(`docs/${page}`).matchAll(
      /\]\(([\w-]+\.md)(?:#([\w-]+))?\)/g,
    ))
      expect(['', ...anchorsOf(read(`docs/${target}`))], `${page} → ${target}`).toContain(
        anchor ?? '',
      );
  }
});

test('each subcommand takes the options that --help gives it', () => {
  const { topaz } = commandLine();
  for (const { name, words } of synopses) {
    const given = Array.from(words.matchAll(/(--[a-z-]+)( [^-[\s])?/g), ([, flag, value]) =>
      value ? [flag, 'x'] : flag,
    );
    expect(topaz(name, ...given.flat(), '--help'), name).toMatchObject({
      status: 0,
      errors: '',
      output: expect.stringMatching(`^Usage: topaz ${name} `),
    });
  }
});

describe('completions', () => {
  test.for([
    ['bash', '.bashrc', 'eval "$(topaz init bash)"'],
    ['zsh', '.zshrc', 'autoload compinit; compinit -uD; eval "$(topaz init zsh)"'],
  ])('work in %s', async ([shell, file, line], context) => {
    needPrograms(context, shell);
    const terminal = startProgram([shell], {
      files: { [file]: `${line}; PS1='ready> '`, 'some.zip': '' },
      scripts: { topaz: topazScript },
    });
    await terminal.shows('ready>');
    terminal.press('topaz extr\tso\t--if\tkee\t');
    await terminal.shows('topaz extract some.zip --if-exists keep-both');
  });

  test('work in fish', (context) => {
    needPrograms(context, 'fish');
    const { topaz, options } = commandLine();
    const code = `${topaz('init', 'fish', '--completions').output}
      complete -C 'topaz extr'; complete -C 'topaz find --type '; complete -C 'topaz init zsh '; complete -C 'topaz --theme m'`;
    expect(String(spawnSync('fish', ['--no-config', '-c', code], options).stdout)).toMatch(
      /^extract\t.*\nd\nf\nmagicwb\n$/,
    );
  });
});
