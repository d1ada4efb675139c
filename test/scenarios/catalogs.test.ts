import { execFile, spawn } from 'node:child_process';
import { once } from 'node:events';
import { cpSync, existsSync, readFileSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { promisify } from 'node:util';
import { describe, expect, onTestFinished, test } from 'vitest';
import { commandLine } from '../support/cli.ts';
import { mountDisk, mountFuse } from '../support/mounts.ts';
import { makeFiles } from '../support/scratch.ts';
import { key, startTopaz, topazPath } from '../support/terminal.ts';

const files = {
  'one/photos/tram.txt': 'yellow',
  'one/photos/old/big': 'x'.repeat(5000),
  'two/notes': 'n',
};
const stored = (home) => `${home}/.local/share/topaz/catalogs/c.tzcat`;
const volumesIn = (topaz) =>
  topaz('catalog', 'list', '--json').lines.map((line) => JSON.parse(line).volume);

describe('scanning', () => {
  test('rewrites or appends, and a name that exists needs a decision', () => {
    const { topaz } = commandLine(files);
    const scan = (...words) => topaz('scan', ...words, '--catalog', 'c');
    expect(scan('one').output).toBe('one: 2 files, 2 folders, 5.0 kB\n');
    scan('two');
    scan('one', '--append');
    expect(scan('one', '--append')).toMatchObject({
      status: 2,
      errors: expect.stringContaining('--if-exists'),
    });
    expect(scan('two', '--volume', 'one', '--if-exists', 'skip').output).toContain('already');
    scan('one', '--append', '--if-exists', 'rename');
    scan('one', '--volume', 'two', '--append', '--if-exists', 'replace');
    expect(volumesIn(topaz)).toEqual(['two', 'one', 'one (2)']);
    expect(topaz('find', 'tram', 'notes', '--all-catalogs', '--count').lines).toEqual([
      '3\ttram',
      '0\tnotes',
    ]);
    topaz('catalog', 'remove', 'c', '--volume', 'one');
    expect(volumesIn(topaz)).toEqual(['two', 'one (2)']);
    topaz('catalog', 'remove', 'c');
    expect(volumesIn(topaz)).toEqual([]);
  });

  test('many at once lose nothing', async () => {
    const { topaz, options } = commandLine(files);
    const names = [...'abcdef'];
    const scan = (name) =>
      promisify(execFile)(
        process.execPath,
        [topazPath, 'scan', 'one', '--catalog', 'c', '--append', '--volume', name],
        options,
      );
    await Promise.all(names.map(scan));
    expect(volumesIn(topaz).sort()).toEqual(names);
  });

  test('that is interrupted leaves the catalog as it was; one that is overtaken keeps the newcomer', async (context) => {
    const { home, topaz, options } = commandLine(files);
    topaz('scan', 'one', '--catalog', 'c');
    const before = readFileSync(stored(home));
    const disk = await mountFuse(context, `${home}/outer/disk`, { f: '' });
    async function stuckScan() {
      disk.stall();
      const child = spawn(
        process.execPath,
        [topazPath, 'scan', 'outer', '--catalog', 'c'],
        options,
      );
      await expect.poll(disk.stuckCalls).toBeGreaterThan(0);
      return child;
    }
    const first = await stuckScan();
    first.kill('SIGINT');
    disk.recover();
    await once(first, 'exit');
    expect(readFileSync(stored(home))).toEqual(before);
    const second = await stuckScan();
    topaz('scan', 'two', '--catalog', 'c', '--append');
    disk.recover();
    await once(second, 'exit');
    expect(volumesIn(topaz)).toEqual(['two', 'outer']);
  });

  test('a damaged, foreign or newer file is named as such, and never written or removed', () => {
    const { home, topaz } = commandLine(files);
    topaz('scan', 'one', '--catalog', 'c');
    const sound = readFileSync(stored(home));
    const flipped = (at) => sound.map((byte, index) => (index === at ? byte ^ 2 : byte));
    for (const [bytes, cause] of [
      [flipped(30), 'is damaged'],
      [flipped(sound.length - 3), 'is damaged'],
      [sound.subarray(0, -1), 'is damaged'],
      [sound.subarray(0, 10), 'is damaged'],
      [flipped(8), 'newer Topaz'],
      [Buffer.from('my diary'), 'Not a Topaz catalog'],
    ]) {
      writeFileSync(stored(home), bytes);
      for (const line of ['find a --catalog c', 'scan two --catalog c', 'catalog remove c']) {
        expect(topaz(...line.split(' '))).toMatchObject({
          status: 2,
          errors: expect.stringContaining(cause),
        });
      }
      expect(readFileSync(stored(home))).toEqual(bytes);
    }
  });
});

test('a damaged catalog does not stop the search of the others, and dropped volumes are kept aside', () => {
  const { home, topaz } = commandLine({ ...files, 'again/one/x': '' });
  topaz('scan', 'one', '--catalog', 'c');
  expect(topaz('scan', 'two', '--catalog', 'c').output).toContain('Dropped one');
  expect(topaz('find', 'tram', '--catalog', `${stored(home)}.old`).lines).toHaveLength(1);
  writeFileSync(stored(home).replace('c.tzcat', 'bad.tzcat'), 'TOPAZCAT');
  expect(topaz('find', 'notes', '--all-catalogs')).toMatchObject({
    status: 1,
    lines: [`${home}/two/notes`],
    errors: expect.stringContaining('bad.tzcat: The catalog is damaged'),
  });
  expect(
    topaz('scan', 'one', 'again/one', '--catalog', 'd', '--if-exists', 'replace').errors,
  ).toContain('Two of the folders');
});

test('a copy of a disk is not taken for it', (context) => {
  const { home, topaz } = commandLine(files);
  const unmount = mountDisk(context, `${home}/first`, '--bind', `${home}/one`);
  topaz('scan', 'first', '--catalog', 'c');
  unmount();
  cpSync(`${home}/one`, `${home}/copy`, { recursive: true, preserveTimestamps: true });
  mountDisk(context, `${home}/first`, '--bind', `${home}/copy`);
  mountDisk(context, `${home}/second`, '--bind', `${home}/one`);
  expect(topaz('find', 'tram', '--catalog', 'c').lines).toEqual([`${home}/second/photos/tram.txt`]);
});

test('exports keep names harmless', () => {
  const { topaz } = commandLine({ 'v/=1+1,"x"': '12', 'v/@{"a" system rm}/b\nc': '' });
  topaz('scan', 'v', '--catalog', 'c');
  const exported = (format) => topaz('catalog', 'export', 'c', '--format', format);
  expect(exported('text').sorted).toEqual([
    'v:=1+1,"x"',
    'v:@{"a" system rm}/',
    'v:@{"a" system rm}/b^Jc',
  ]);
  expect(exported('csv').output).toMatch(/^volume,path,kind,size,mtime\r\n/);
  expect(exported('csv').output).toContain(`"v","'=1+1,""x""",file,2,20`);
  expect(exported('json').lines.map((line) => JSON.parse(line).inner)).toContain(
    '@{"a" system rm}/b\nc',
  );
  const guide = exported('guide').output;
  expect(guide.match(/^@NODE "\w+"|@\{"[^"]*" \w+ "\w+"\}/gm)).toEqual([
    '@NODE "Main"',
    '@{" v " LINK "v0f0"}',
    '@NODE "v0f0"',
    `@{" _''a' system rm' " LINK "v0f1"}`,
    '@NODE "v0f1"',
  ]);
});

test('a catalog is walked under Start while its disk is away, and works wherever that is mounted', async (context) => {
  const { home, topaz: run } = commandLine(files);
  const unmount = mountDisk(context, `${home}/first`, '--bind', `${home}/one`);
  run('scan', 'first', '--catalog', 'c', '--volume', 'Holiday');
  unmount();
  const topaz = startTopaz({ home, columns: 130 });
  topaz.press('`/catalog', key.enter, 'l');
  await topaz.shows(/Holiday +5\.0 kB/);
  topaz.press('ll');
  await topaz.shows(/old +5\.0 kB/, /tram\.txt +6 B/);
  topaz.press('j');
  await topaz.shows('Insert the volume "Holiday"', 'not inserted');
  topaz.press('d');
  await topaz.until('a refusal', () => topaz.lines.at(-2).includes('Insert the volume'));

  makeFiles(home, { 'other/photos/tram.txt': 'of another disk' });
  mountDisk(context, `${home}/first`, '--bind', `${home}/other`);
  mountDisk(context, `${home}/second`, '--bind', `${home}/one`);
  await topaz.shows('yellow');
  topaz.press('kj');
  await topaz.shows('~/second/photos/tram.txt');
  expect(run('find', 'tram', '--catalog', 'c').lines).toEqual([`${home}/second/photos/tram.txt`]);
  topaz.run('copy-to ~/');
  await expect
    .poll(() => existsSync(`${home}/tram.txt`) && readFileSync(`${home}/tram.txt`, 'utf8'))
    .toBe('yellow');
});

describe('the scan window', () => {
  test('scans, tells the statistics, and asks about a name that exists', async () => {
    const { home, topaz: run } = commandLine(files);
    const topaz = startTopaz({
      home,
      words: ['one'],
      config: { 'settings.toml': 'scan_folders = ["~/two"]' },
    });
    topaz.press('S', key.enter);
    await topaz.shows('one: 2 files, 2 folders, 5.0 kB');
    topaz.press('S', key.enter);
    await topaz.shows('has a volume "one" already');
    topaz.press('r', key.enter);
    await topaz.shows('one (2): 2 files');
    topaz.press('S');
    await topaz.shows('[~/two]');
    topaz.click('[~/two]');
    await topaz.shows('two: one file');
    expect(volumesIn(run)).toEqual(['one', 'one (2)', 'two']);
    topaz.press('gc', key.enter);
    await topaz.lists('one', 'one (2)', 'two');
    topaz.run('export-catalog text ~/list');
    await topaz.shows('Exported to ~/list');
    expect(readFileSync(`${home}/list`, 'utf8')).toContain('two:notes\n');
  });

  test('asks before a catalog is written anew', async () => {
    const { home, topaz: run } = commandLine(files);
    run('scan', 'two', '--catalog', 'disks');
    const topaz = startTopaz({ home, words: ['one'] });
    topaz.press('S', key.down, key.down, key.down, ' ', key.enter);
    await topaz.shows('Its one volume is dropped');
    topaz.press('y');
    await expect.poll(() => volumesIn(run)).toEqual(['one']);
  });
});

describe('multiscan', () => {
  const insert = (context, home, disk, at = 'drive') =>
    mountDisk(context, `${home}/${at}`, '--bind', `${home}/${disk}`);

  test('scans each medium once, as it appears', async (context) => {
    const { home, topaz, options } = commandLine({ ...files, 'media/': '' });
    const child = spawn(
      process.execPath,
      [topazPath, 'scan', 'drive', 'media', '--catalog', 'c', '--watch'],
      options,
    );
    onTestFinished(() => child.kill());
    let output = '';
    child.stdout.on('data', (data) => {
      output += data;
    });
    const says = async (pattern) => {
      await expect.poll(() => output).toMatch(pattern);
      output = '';
    };
    await says(/drive: insert\n.*media: insert\n/);
    for (const [disk, result] of [
      ['one', 'drive: 2 files'],
      ['two', 'drive \\(2\\): one file'],
    ]) {
      const eject = insert(context, home, disk);
      await says(new RegExp(`ready\n.*working\n.*remove \\(${result}`));
      eject();
      await says(/insert/);
    }
    insert(context, home, 'one', 'media/again');
    await says(/media: remove \(drive is in the catalog already\)/);
    child.kill('SIGINT');
    expect(await once(child, 'exit')).toEqual([0, null]);
    expect(volumesIn(topaz)).toEqual(['drive', 'drive (2)']);
  });

  test('shows each drive in the window', async (context) => {
    const { home } = commandLine(files);
    const topaz = startTopaz({
      home,
      config: { 'settings.toml': 'scan_drives = ["~/drive", "~/unused"]' },
    });
    topaz.press('S');
    await topaz.shows(/~\/drive +inactive/);
    topaz.click('~/drive');
    topaz.click('[Multiscan]');
    await topaz.shows(/~\/drive +insert/, /~\/unused +inactive/);
    insert(context, home, 'one');
    await topaz.shows(/~\/drive +remove/, 'drive: 2 files');
    topaz.click('[Stop]');
    await topaz.shows(/~\/drive +inactive/);
  });
});

test('the finder follows each key in catalogs, and shows a hit in its folder there', async () => {
  const { home, topaz: run } = commandLine(files);
  run('scan', 'one', '--catalog', 'c');
  run('scan', 'two', '--catalog', 'd', '--volume', 'one');
  renameSync(`${home}/one`, `${home}/away`);
  rmSync(`${home}/two`, { recursive: true });
  const topaz = startTopaz({ home });
  topaz.press('f', key.control('o'), 't');
  await topaz.shows('3 found', 'one (d)/notes');
  topaz.press('r');
  await topaz.shows(' 1 found', 'one/photos/tram.txt');
  topaz.press(key.enter);
  await topaz.lists('one/photos/tram.txt');
  await topaz.shows('6 B', 'Insert the volume "one"');
  topaz.press('O');
  await topaz.isIn('Catalog c: one/photos');
  await topaz.hasCursorOn('tram.txt');
});
