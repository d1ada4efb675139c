import { existsSync, readFileSync } from 'node:fs';
import sharp from 'sharp';
import { describe, expect, test } from 'vitest';
import { readFields } from '../../source/amiga/icons/fields.ts';
import { colorsOf } from '../../source/amiga/icons/images/bits.ts';
import { readImages } from '../../source/amiga/icons/images/images.ts';
import { commandLine } from '../support/cli.ts';
import { bitmapOf, iconFile, sampleFolder, sampleIcons } from '../support/icons.ts';
import { flatPng } from '../support/pictures.ts';
import { makeFiles } from '../support/scratch.ts';
import { key, startTopaz } from '../support/terminal.ts';

const [red, green, blue, folderYellow] = [0xfa0000, 0x00fa00, 0x0000fa, 0xf0b94a];
const start = (files, ...words) => startTopaz({ files, words, env: { COLORTERM: 'truecolor' } });
const countOf = (topaz, color) =>
  topaz.lines
    .flatMap((_, y) => topaz.cells(y))
    .filter((cell) => cell.isBgRGB() && cell.getBgColor() === color).length;
const hasCells = (topaz, color, count) =>
  topaz.until(`${count} cells of ${color.toString(16)}`, () => countOf(topaz, color) === count);
const fieldsAt = ({ home }, name) => readFields(readFileSync(`${home}/${name}`));
const drawer = (...toolTypes) => iconFile({ kind: 'drawer', toolTypes });

async function press(topaz, label, ...awaited) {
  await topaz.shows(label);
  topaz.click(label);
  await topaz.shows(...awaited);
}

describe('icons are drawn', () => {
  test('in the preview and the window, scaled by a key', async () => {
    const topaz = start(
      { a: 'words', 'a.info': iconFile({ defaultTool: 'Viewer' }) },
      '--set',
      'icon_x=150',
      '--set',
      'icon_y=100',
    );
    await topaz.shows('words', '» Viewer');
    await hasCells(topaz, red, 12 * 6);
    topaz.press(key.alt('i'));
    await hasCells(topaz, red, 18 * 6);
    topaz.press('i');
    await topaz.shows('12×12');
    await hasCells(topaz, red, 18 * 6);
    topaz.press(key.enter);
    await topaz.hides('12×12');
    expect(readFileSync(`${topaz.home}/a.info`).equals(iconFile({ defaultTool: 'Viewer' }))).toBe(
      true,
    );
  });

  test("in a grid, with thumbnails, the user's default icons and our own", async () => {
    const files = {
      'folder/': '',
      a: 'x',
      'a.info': iconFile(),
      'b.png': await flatPng([0, 250, 0], 64),
      'c.py': 'print(1)',
      'd.info': 'A manual',
      '.config/topaz/icons/def_Source.info': iconFile({ color: [0, 0, 250] }),
    };
    const topaz = start(files, '--set', 'hide_icons=true');
    await topaz.lists('folder', 'a', 'b.png', 'c.py', 'd.info');
    topaz.press('I');
    await Promise.all([
      hasCells(topaz, red, 72),
      hasCells(topaz, green, 128),
      hasCells(topaz, blue, 72),
    ]);
    expect(countOf(topaz, folderYellow)).toBeGreaterThan(30);
    topaz.press('ll');
    await topaz.hasCursorOn('b.png');
    topaz.click({ x: topaz.find('c.py').x, y: topaz.find('c.py').y - 2 });
    await topaz.hasCursorOn('c.py');
    topaz.run('set default_icons off');
    await Promise.all([
      hasCells(topaz, blue, 0),
      hasCells(topaz, folderYellow, 0),
      hasCells(topaz, red, 72),
    ]);
    topaz.run('icon-scale 300');
    await topaz.shows('4/5');
    topaz.press('kk');
    await topaz.shows('2/5');
    await hasCells(topaz, red, 36 * 18);
  });

  test('by type only where the folder allows, unless it is to be always', async () => {
    const window = { x: 0, y: 0, width: 9, height: 9, shows: 1, order: 0 };
    const topaz = start(
      { 'd/sub/': '', 'd/z': '', 'd/z.info': iconFile(), 'd.info': iconFile({ window }) },
      'd',
      '--set',
      'icon_view=true',
    );
    await hasCells(topaz, red, 144);
    expect(countOf(topaz, folderYellow)).toBe(0);
    topaz.run('set default_icons always');
    await topaz.until('a folder', () => countOf(topaz, folderYellow) > 30);
  });

  test('at factors taken from the magnifier, and given to it', async () => {
    const topaz = start({ 'a.info': iconFile() });
    topaz.press('z');
    await topaz.shows('200%');
    topaz.press(key.alt('i'));
    await topaz.shows('150%');
    topaz.press('Di');
    await topaz.shows('Icons at X 300%, Y 300%');
  });
});

describe('an icon is edited in the window', () => {
  test('in its settings and tooltypes, with its pictures whole, and comes back by undo', async (context) => {
    const sample = sampleIcons(context).get('aros-OpenURL-Install.info');
    const topaz = start({
      a: '',
      'a.info': sample,
      'b.info': iconFile({ toolTypes: ['script=install', 'B=1'] }),
    });
    // Before Topaz has the terminal, Ctrl-U would erase what was typed.
    await topaz.hasCursorOn('a');
    topaz.press('i', key.alt('2'), key.down, key.right, key.down, key.control('u'), '8192');
    await press(topaz, 'Common tools', 'MultiView');
    topaz.press('less', key.enter);
    await topaz.shows(/Default tool +less/);
    topaz.press(
      key.alt('3'),
      key.down,
      key.down,
      key.alt('x'),
      key.down,
      key.down,
      key.control('x'),
      key.insert,
      'A=ä',
    );
    await press(topaz, 'Merge', 'Merge the tooltypes of');
    topaz.press('b.info', key.enter);
    await topaz.shows('B=1');
    await press(topaz, '[Sort]', /1 +A=ä/);
    topaz.press(key.control('s'));
    await topaz.shows('Change a: done');
    const toolTypes = ['A=ä', '(APPNAME=OpenURL)', 'B=1', 'SCRIPT=install'];
    expect(fieldsAt(topaz, 'a.info')).toMatchObject({
      kind: 'trashcan',
      stack: 8192,
      defaultTool: 'less',
      toolTypes,
    });
    expect(readImages(readFileSync(`${topaz.home}/a.info`))).toEqual(readImages(sample));
    topaz.press('u');
    await topaz.shows('Undo "Change a": done');
    expect(readFileSync(`${topaz.home}/a.info`).equals(sample)).toBe(true);
  });

  test('in its image: dropped, flipped, saved as a picture, copied and pasted', async () => {
    const frame = bitmapOf(4, 2, (x) => (x < 1 ? [250, 0, 0] : [0, 0, 250]));
    const picture = await sharp(frame.pixels, { raw: { width: 4, height: 2, channels: 4 } })
      .png()
      .toBuffer();
    const topaz = start({ a: '', b: '', 'b.info': iconFile(), 'p q.png': picture });
    topaz.press('i');
    await topaz.shows('Octal');
    topaz.paste(`'${topaz.home}/p q.png'`);
    await topaz.shows('What is to be taken from p q.png?');
    topaz.press('i');
    await topaz.shows('4×2');
    topaz.click('Flip across');
    await press(topaz, '[Copy]', 'The image is copied');
    await press(topaz, 'Save as', 'a-icon.png');
    topaz.press(key.enter);
    await topaz.shows('Save a-icon.png: done');
    const flipped = [blue, blue, blue, red, blue, blue, blue, red];
    expect(colorsOf({ pixels: await sharp(`${topaz.home}/a-icon.png`).raw().toBuffer() })).toEqual(
      flipped,
    );
    await press(topaz, 'Save as', 'a-icon.png');
    topaz.press(key.control('u'), 'a.iff', key.enter);
    await topaz.shows('Save a.iff: done');
    expect(readFileSync(`${topaz.home}/a.iff`, 'latin1')).toMatch(/^FORM.{4}ILBM/s);
    topaz.press(key.control('s'));
    await topaz.shows('Change a: done');
    topaz.run('go-to ~/b');
    await topaz.hasCursorOn('b');
    topaz.press('i', key.alt('4'));
    await press(topaz, '[Paste]', '4×2');
    topaz.press(key.control('s'));
    await topaz.shows('Change b: done');
    for (const name of ['a.info', 'b.info'])
      expect(colorsOf(readImages(readFileSync(`${topaz.home}/${name}`)).frames[0])).toEqual(
        flipped,
      );
  });

  test('whose large image scrolls, or is deleted; a manual is left alone', async () => {
    const frame = bitmapOf(20, 60, (_, y) => (y < 56 ? [250, 0, 0] : [0, 0, 250]));
    const topaz = start({ a: '', 'a.info': iconFile({ frame }), m: '', 'm.info': 'A manual' });
    topaz.press('i', key.alt('4'));
    await topaz.shows('Flip over');
    expect(countOf(topaz, blue)).toBe(0);
    topaz.press(key.altDown.repeat(9));
    await hasCells(topaz, blue, 40);
    topaz.press(key.alt('2'));
    await press(topaz, 'Delete the icon', 'Saving moves its icon to the trash');
    topaz.press(key.control('s'));
    await topaz.lists('a', 'm', 'm.info');
    topaz.press('ji', key.alt('2'));
    await topaz.shows('m.info: Not an Amiga icon');
  });
});

test('marked icons are aligned, and others written by type', async () => {
  const at = (x, y) => iconFile({ position: { x, y }, stack: 77 });
  const topaz = start(
    { a: '', 'a.info': at(30, 1), b: '', 'b.info': at(10, 2), c: '' },
    '--set',
    'hide_icons=true',
  );
  topaz.press(key.control('a'));
  topaz.run('align-icons x');
  await topaz.shows('Align 2 icons on X: done');
  expect(fieldsAt(topaz, 'a.info').position).toEqual({ x: 10, y: 1 });
  topaz.press(key.control('a'), 'gi');
  await topaz.shows('Replace the 2 icons');
  topaz.press('y');
  await topaz.shows('Write the icon of 3 items: done');
  expect(fieldsAt(topaz, 'b.info')).toMatchObject({ position: { x: 10, y: 2 }, stack: 77 });
  expect(fieldsAt(topaz, 'c.info')).toMatchObject({ position: undefined, kind: 'project' });
});

describe("a folder's icon", () => {
  const entries = {
    'd/sub/x.txt': '',
    'd/sub/y.png': '',
    'd/a.txt': '',
    'd/b.png': '',
    'd/b.png.info': iconFile(),
  };

  test.for([
    ['AMISTART_FILESONLY=ON', ['a.txt', 'b.png', 'b.png.info'], 'icon hides 1'],
    ['amistart_dirsonly', ['sub'], 'icon hides 3'],
    ['AMISTART_ICONSONLY=TRUE', ['b.png'], 'icon hides 3'],
    ['AMISTART_NOICONS=ON', ['sub', 'a.txt', 'b.png'], 'icon hides 1'],
    ['AMISTART_SORTTYPE=FILESFIRST', ['a.txt', 'b.png', 'b.png.info', 'sub'], "icon's order"],
    ['(AMISTART_DIRSONLY=ON)', ['sub', 'a.txt', 'b.png', 'b.png.info'], '─ 1/4'],
  ])('with %s', async ([line, names, note]) => {
    const topaz = start({ ...entries, 'd.info': drawer(line) }, 'd');
    await topaz.lists(...names);
    await topaz.shows(note);
  });

  test('passes its pattern down, unless a lower icon says otherwise or the user does', async () => {
    const lower = { 'd/free/z.png': '', 'd/free.info': drawer('AMISTART_DOSPATTERN=') };
    const topaz = start(
      { ...entries, ...lower, 'd.info': drawer('AMISTART_DOSPATTERN=#?.TXT') },
      'd/sub',
    );
    await topaz.lists('x.txt');
    topaz.press('hkl');
    await topaz.lists('z.png');
    topaz.press('hjlgv');
    await topaz.lists('x.txt', 'y.png');
  });

  test('gets the current view by a command, for every later visit', async () => {
    const topaz = start(entries, 'd');
    topaz.press('sr/*.{txt,png}', key.enter, 'gV');
    await topaz.shows('Save the view in d.info: done');
    expect(fieldsAt(topaz, 'd.info').kind).toBe('drawer');
    const later = startTopaz({ home: topaz.home, words: ['d'] });
    await later.lists('sub', 'b.png', 'a.txt');
    later.press('sa');
    await later.lists('a.txt', 'b.png', 'sub');
  });
});

describe('a default tool', () => {
  const tool = (name) => iconFile({ defaultTool: `cp {f} ${name}` });

  test('is confirmed once, and again when it has changed', async () => {
    const topaz = start({ a: 'text', 'a.info': tool('one') });
    topaz.press(key.enter);
    await topaz.shows('names this command', /cp .*a'? one/);
    topaz.press('n');
    await topaz.hides('names this command');
    expect(existsSync(`${topaz.home}/one`)).toBe(false);
    topaz.press(key.enter);
    await topaz.shows('names this command');
    topaz.press('y');
    await topaz.lists('a', 'a.info', 'one');
    const { topaz: run } = commandLine({}, topaz.home);
    makeFiles(topaz.home, { a: 'again' });
    expect(run('open', 'a').status).toBe(0);
    expect(readFileSync(`${topaz.home}/one`, 'utf8')).toBe('again');
    makeFiles(topaz.home, { 'a.info': tool('two') });
    topaz.press(key.enter);
    await topaz.shows('names this command', ' two');
  });

  test("gives way to the type's action where it is missing, and a folder's is not inherited", () => {
    const { topaz } = commandLine({
      'a.txt': 'text',
      'a.txt.info': iconFile({ defaultTool: 'SYS:Utilities/MultiView' }),
      'plain.txt': 'text',
      'd.info': drawer('AMISTART_DEFAULTTOOL=wc -c'),
      'd/b.txt': 'text',
      'd/sub/c.txt': 'text',
    });
    const program = (name) => topaz('open', '--dry-run', name).output.split(' ')[0];
    const usual = program('plain.txt');
    expect(['a.txt', 'd/b.txt', 'd/sub/c.txt'].map(program)).toEqual([usual, 'wc', usual]);
  });
});

describe('on the command line', () => {
  test('topaz info reads every sample', (context) => {
    const names = [...sampleIcons(context).keys()].map((name) => `${sampleFolder}/${name}`);
    const { lines, status } = commandLine().topaz('info', '--json', ...names);
    const icons = lines.map((line) => JSON.parse(line).icon);
    expect([status, icons.filter((icon) => icon.width > 0 && icon.kind).length]).toEqual([0, 30]);
    expect(icons[names.findIndex((name) => name.endsWith('hst-Shell.info'))]).toEqual({
      kind: 'project',
      defaultTool: 'SYS:System/CLI',
      stack: 4096,
      width: 54,
      height: 22,
      toolTypes: ['WINDOW=CON:0/50//130/AmigaShell/CLOSE', 'STACK=4096', 'FROM=S:Shell-Startup'],
    });
  });

  test('topaz icon write replaces only when told to, keeps what it is told, and never a manual', () => {
    const former = iconFile({ stack: 77, defaultTool: 'More', toolTypes: ['A'] });
    const line = commandLine({
      'a.py': 'print(1)',
      'b.txt': 'b',
      'b.txt.info': former,
      m: 'm',
      'm.info': 'A manual',
      'd/': '',
      '.config/topaz/icons/def_python.info': iconFile({ toolTypes: ['MINE'] }),
    });
    const { status, errors } = line.topaz('icon', 'write', 'a.py', 'b.txt', 'm', 'd');
    expect([status, errors]).toEqual([
      1,
      expect.stringMatching(/b\.txt: It has an icon already.*\n.*m\.info: Not an Amiga icon\n$/),
    ]);
    expect(fieldsAt(line, 'a.py.info').toolTypes).toEqual(['MINE']);
    expect(fieldsAt(line, 'd.info')).toMatchObject({ kind: 'drawer', window: { width: 400 } });
    expect(readFileSync(`${line.home}/m.info`, 'utf8')).toBe('A manual');
    expect(line.topaz('icon', 'write', 'b.txt', '--keep', 'stack,tooltypes').status).toBe(0);
    expect(fieldsAt(line, 'b.txt.info')).toMatchObject({
      stack: 77,
      defaultTool: '',
      toolTypes: ['A'],
    });
    expect(readFileSync(`${line.home}/.local/share/Trash/files/b.txt.info`).equals(former)).toBe(
      true,
    );
  });
});
