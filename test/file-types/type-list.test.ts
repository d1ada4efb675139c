import { describe, expect, test } from 'vitest';
import { shippedTypes, withRules, withUserTypes } from '../../source/file-types/merge.ts';
import { TypeList } from '../../source/file-types/type-list.ts';

const text = (head = 'words') => ({ head, mime: 'text/plain', text: true, executable: false });
const binary = (head = '\0') => ({ ...text(head), mime: 'application/octet-stream', text: false });
const folder = { ...binary(''), mime: 'inode/directory' };
const plain = { id: 'text', mime: ['text/*'] };
const action = (id, fields = {}) => ({ id, label: id.toUpperCase(), run: id, ...fields });

const listOf = (shipped, user = []) => new TypeList(withUserTypes(shippedTypes(shipped), user));
const idOf = (entries, name, facts) => listOf(entries).identify(name, facts).type.id;
const holds = (fields, name, facts) => idOf([{ id: 'it', ...fields }], name, facts) === 'it';
const ids = (list) => list.map(({ id }) => id);

describe('matching', () => {
  test('the first match wins, and Default is last wherever it is written', () => {
    const entries = [{ id: 'default', suffix: ['.a'] }, { id: 'a', suffix: ['.a'] }, plain];
    expect(idOf(entries, 'x.A', text())).toBe('a');
    expect(idOf(entries, 'x.b', text())).toBe('text');
    expect(idOf(entries, 'x.b', binary())).toBe('default');
  });

  test.each([
    ['any', [false, true, true, true]],
    ['two', [false, false, true, true]],
    ['all', [false, false, false, true]],
  ])('needs = %s', (needs, expected) => {
    const fields = { needs, suffix: ['.a'], bytes: ['0,"A"', '1,"B"'] };
    const files = [
      ['x', '--'],
      ['x.a', '--'],
      ['x', 'AB'],
      ['x.a', 'AB'],
    ];
    expect(files.map(([name, head]) => holds(fields, name, binary(head)))).toEqual(expected);
  });

  test('a hint counts in the light scan only', () => {
    const entries = [{ id: 'gif', suffix: ['.gif'], hint: true, bytes: ['0,"GIF"'] }];
    expect(listOf(entries).byName('x.gif').id).toBe('gif');
    expect(idOf(entries, 'x.gif', binary())).toBe('default');
    expect(idOf(entries, 'x', binary('GIF'))).toBe('gif');
  });

  test('a subtype must be of its parent, also through a group', () => {
    const entries = [
      { id: 'c', parent: 'source', subtype: true, suffix: ['.c'] },
      { id: 'log', parent: 'text', subtype: true, suffix: ['.log'] },
      { id: 'source', parent: 'text', subtype: true },
      plain,
    ];
    const kinds = (facts) => ['x.c', 'x.log', 'x'].map((name) => idOf(entries, name, facts));
    expect(kinds(text())).toEqual(['c', 'log', 'text']);
    expect(kinds(binary())).toEqual(['default', 'default', 'default']);
  });

  test("a user's subtype without tests takes all files of its parent", () => {
    const list = listOf([plain], [{ id: 'mine', parent: 'text', subtype: true }]);
    expect(list.identify('x', text()).type.id).toBe('mine');
    expect(list.identify('x', binary()).type.id).toBe('default');
  });

  test('`is` takes an alias in any case, and the types below it', () => {
    const entries = [
      { id: 'mine', is: ['PICTURES'] },
      { id: 'gif', parent: 'picture', bytes: ['0,"GIF"'] },
      { id: 'picture', aliases: ['Pictures'] },
    ];
    expect(idOf(entries, 'x', binary('GIF'))).toBe('mine');
    expect(idOf(entries, 'x', binary())).toBe('default');
  });

  test('circles end', () => {
    const entries = [
      { id: 'a', parent: 'b', subtype: true, is: ['b'] },
      { id: 'b', parent: 'a', subtype: true, is: ['a', 'b'] },
    ];
    const list = listOf(entries);
    expect(list.identify('x', text()).type.id).toBe('default');
    expect(ids(list.lineage(list.types[0]))).toEqual(['a', 'b']);
  });

  test('no name makes a folder a file', () => {
    expect(holds({ suffix: ['.a'] }, 'x.a', folder)).toBe(false);
    expect(holds({ suffix: ['.a'], mime: ['image/a'] }, 'x.a', folder)).toBe(false);
    const bundle = { suffix: ['.a'], mime: ['inode/directory'], needs: 'all' };
    expect(holds(bundle, 'x.a', folder)).toBe(true);
  });

  test('a packed file goes by its inner name', () => {
    expect(holds({ suffix: ['.md'] }, 'x.md.gz', { ...text(), packed: 'gzip' })).toBe(true);
    expect(holds({ suffix: ['.md'] }, 'x.md.gz', text())).toBe(false);
  });

  test.each([
    [{ bytes: ['1,E3..01'] }, '-\xe3\n\x01', '\xe3\n\x01-'],
    [{ bytes: ['0,"A?C"'] }, 'A\0C', 'a\0c'],
    [{ bytes: ['0,"A?"'] }, 'AB', 'A'],
    [{ bytes: ['0,"abc"'], ignore_case: true }, 'ABC', 'ABD'],
    [{ bytes: ['0,61'], ignore_case: true }, 'a', 'A'],
    [{ search: ['"a.c"'] }, '--a.c', '--abc'],
    [{ search: ['00FF'] }, '--\0\xff', '\xff\0'],
    [{ content: ['*,ST-??:'] }, '--ST-01:', '--ST-1:'],
    [{ content: ['2,(a|b)'] }, '--b--', 'b--'],
    [{ content: ['0-3,#?c'] }, 'abc-', 'ab-c'],
    [{ content: ['case,0,a'], ignore_case: true }, 'a', 'A'],
  ])('%j', (fields, good, bad) => {
    expect([good, bad].map((head) => holds(fields, 'x', binary(head)))).toEqual([true, false]);
  });
});

describe('inheritance', () => {
  const parent = { id: 'parent', icon: 'p', action: ['a', 'b', 'c'].map((id) => action(id)) };
  const actionsWith = (own) =>
    listOf([{ id: 'child', parent: 'parent', suffix: ['.x'], action: own }, parent]).identify(
      'a.x',
      text(),
    ).actions;

  test('own actions come first, and replace or remove inherited ones', () => {
    const own = [action('d'), action('b', { run: 'mine' }), { id: 'c', remove: true }];
    expect(actionsWith(own).map(({ run }) => run)).toEqual(['d', 'mine', 'a']);
  });

  test('an action that runs nothing places and changes the inherited one', () => {
    const actions = actionsWith([{ id: 'c', key: 'x' }, action('d'), { id: 'unknown' }]);
    expect(ids(actions)).toEqual(['c', 'd', 'a', 'b']);
    expect(actions[0]).toEqual(action('c', { key: 'x' }));
  });

  test('the icon is the nearest one', () => {
    const list = listOf([{ id: 'child', parent: 'parent' }, parent]);
    expect(list.inherited(list.types[0], 'icon')).toBe('p');
  });
});

describe('layers', () => {
  const shipped = shippedTypes(
    ['a', 'b', 'c', 'default'].map((id) => ({ id, icon: id, action: [action('view')] })),
  );

  test.each([
    [[{ name: 'X' }, { name: 'Y' }], 'x y a b c default'],
    [[{ id: 'c', before: 'a' }], 'c a b default'],
    [[{ id: 'a', after: 'b' }], 'b a c default'],
    [[{ id: 'b', remove: true }], 'a c default'],
  ])('%j gives %s', (entries, order) => {
    expect(ids(withUserTypes(shipped, entries)).join(' ')).toBe(order);
  });

  test('an entry changes only what it gives, and new actions come first', () => {
    const entry = { id: 'b', name: 'Bee', action: [{ id: 'view', key: 'x' }, action('new')] };
    expect(withUserTypes(shipped, [entry])[1]).toMatchObject({
      name: 'Bee',
      icon: 'b',
      actions: [action('new'), action('view', { key: 'x' })],
    });
  });

  test("a rule file goes in front, and its default entry replaces Default's actions", () => {
    const entries = [{ id: 'default', action: [action('ask')] }, { name: 'Mine' }];
    const list = new TypeList(withRules(shipped, entries));
    expect(ids(list.types)).toEqual(['mine', 'a', 'b', 'c']);
    expect(ids(list.fallback.actions)).toEqual(['ask']);
  });
});
