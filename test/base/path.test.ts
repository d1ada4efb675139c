import fc from 'fast-check';
import { afterEach, expect, test, vi } from 'vitest';
import { userFolder } from '../../source/base/folders.ts';
import {
  abbreviateHome,
  baseName,
  childPath,
  extensionOf,
  isWithin,
  native,
  parentPath,
  typedPath,
} from '../../source/base/path.ts';

afterEach(() => vi.unstubAllEnvs());

test('a child splits into its folder and its name again', () => {
  const name = fc.string({ unit: fc.constantFrom(...'a.~- \n\\é', '\udcff'), minLength: 1 });
  fc.assert(
    fc.property(fc.constantFrom('/', '/a', '/a/b c'), name, (folder, own) => {
      const path = childPath(folder, own);
      expect([parentPath(path), baseName(path), isWithin(path, folder)]).toEqual([
        folder,
        own,
        true,
      ]);
    }),
  );
});

test('the root is its own parent and name', () => {
  expect([parentPath('/'), baseName('/')]).toEqual(['/', '/']);
});

test('a sibling with a longer name is not within a folder', () => {
  expect(isWithin('/ab', '/a')).toBe(false);
});

test.each([
  ['a.TXT', 'txt'],
  ['a.tar.gz', 'gz'],
  ['.profile', ''],
  ['.a.b', 'b'],
  ['a.', ''],
  ['a', ''],
])('the extension of %s is "%s"', (name, extension) => expect(extensionOf(name)).toBe(extension));

test.each([
  ['~', '/users/kim'],
  ['~/a/', '/users/kim/a'],
  ['~//a', '/users/kim/a'],
  ['~kim', '/base/~kim'],
  ['./~', '/base/~'],
  ['../../..', '/'],
  ['/x//y/.', '/x/y'],
  ['', '/base'],
])('"%s" typed in /base is %s', (typed, path) => {
  vi.stubEnv('HOME', '/users/kim/');
  expect(typedPath('/base', typed)).toBe(path);
});

test('only the home folder itself is shortened to a tilde', () => {
  vi.stubEnv('HOME', '/users/kim');
  expect(['/users/kim', '/users/kim/a', '/users/kimberly'].map(abbreviateHome)).toEqual([
    '~',
    '~/a',
    '/users/kimberly',
  ]);
  vi.stubEnv('HOME', '/');
  expect(abbreviateHome('/a')).toBe('/a');
});

test('a path that is not UTF-8 goes to Node as bytes', () => {
  expect([native('/é'), native('/\udcff')]).toEqual(['/é', Buffer.of(0x2f, 0xff)]);
});

test('a relative XDG folder is ignored', () => {
  vi.stubEnv('HOME', '/users/kim');
  vi.stubEnv('XDG_CONFIG_HOME', 'relative');
  vi.stubEnv('XDG_DATA_HOME', '/data/');
  expect([userFolder('CONFIG'), userFolder('DATA')]).toEqual([
    '/users/kim/.config/topaz',
    '/data/topaz',
  ]);
});
