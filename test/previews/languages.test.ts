import { expect, test } from 'vitest';
import { languageOf, languageTable } from '../../source/previews/languages.ts';
import { highlight } from '../../source/previews/lazy/highlight.ts';

test.each([
  ['main.RS', '', 'rust'],
  ['Makefile', '', 'makefile'],
  ['CMakeLists.txt', '', 'cmake'],
  ['.bashrc', '', 'bash'],
  ['nginx.conf', '', 'nginx'],
  ['notes.txt', '', undefined],
  ['go', '', undefined],
  ['constructor', '', undefined],
  ['tool', '#!/bin/sh', 'bash'],
  ['tool', '#! /bin/bash -eu\r', 'bash'],
  ['tool', '#!/usr/bin/env python3.12', 'python'],
  ['tool', '#!/usr/bin/env -S node --no-warnings', 'javascript'],
  ['tool', '#!/usr/bin/env -S bash -o pipefail', 'bash'],
  ['tool', '#!/usr/bin/env LANG=C perl -w', 'perl'],
  ['tool', '# uses python', undefined],
  ['tool.ts', '#!/usr/bin/env node', 'typescript'],
  ['service', '#!/bin/sh', 'bash'],
])('%s starting with %j is %s', (name, firstLine, language) =>
  expect(languageOf(name, firstLine)).toBe(language),
);

test('no word belongs to two languages', () => {
  const words = Object.values(languageTable).flatMap((own) => own.split(' '));
  expect(words).toEqual([...new Set(words)]);
});

test('every grammar is built, and its spans cover the text', () => {
  const texts = ['x = "a<b" # 1', '', '  if (y) { return 2; }'];
  for (const language of Object.keys(languageTable)) {
    const lines = highlight(
      texts.map((text) => ({ offset: 0, text })),
      language,
    );
    expect(
      lines.map(({ spans }) => spans.at(-1)?.end ?? 0),
      language,
    ).toEqual(texts.map(({ length }) => length));
  }
});
