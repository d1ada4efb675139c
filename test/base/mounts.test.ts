import fc from 'fast-check';
import { expect, test } from 'vitest';
import { encodeBytes } from '../../source/base/bytes.ts';
import {
  isRemote,
  isVolume,
  mountOf,
  parseMountOutput,
  parseMountTable,
} from '../../source/base/mounts.ts';

const table = (...rows) => rows.map((row) => `${row} rw,relatime 0 0\n`).join('');

test('any name of a device or folder is read as the kernel writes it', () => {
  const name = fc.string({ unit: fc.constantFrom(...'a 0\t\n\r\f\\à日', '\udcff'), minLength: 1 });
  const written = (text) =>
    encodeBytes(text)
      .toString('latin1')
      .replace(
        /[ \t\n\\]/g,
        (character) => `\\${character.charCodeAt(0).toString(8).padStart(3, '0')}`,
      );
  fc.assert(
    fc.property(name, name, (device, folder) => {
      expect(
        parseMountTable(
          table('/dev/a / ext4', `${written(device)} /media/${written(folder)} vfat`),
        ),
      ).toEqual([
        { source: '/dev/a', path: '/', type: 'ext4' },
        { source: device, path: `/media/${folder}`, type: 'vfat' },
      ]);
    }),
  );
});

test('a mount hides an earlier one on its folder', () => {
  expect(parseMountTable(table('auto /net autofs', 'host:/ /net nfs4'))).toEqual([
    { source: 'host:/', path: '/net', type: 'nfs4' },
  ]);
});

test('the output of mount on macOS is read', () => {
  const output =
    '/dev/disk1s1 on / (apfs, local)\n//kim@nas/a on /Volumes/Films on tape (2) (smbfs, nodev)\n';
  expect(parseMountOutput(output)).toEqual([
    { source: '/dev/disk1s1', path: '/', type: 'apfs' },
    { source: '//kim@nas/a', path: '/Volumes/Films on tape (2)', type: 'smbfs' },
  ]);
});

test.each([
  ['/', 'overlay', true, false],
  ['/home', 'btrfs', true, false],
  ['/run/media/kim/stick', 'exfat', true, false],
  ['/devices', 'ext4', true, false],
  ['/mnt/a', 'nfs4', true, true],
  ['/mnt/b', 'fuse.sshfs', true, true],
  ['/mnt/c', 'cifs', true, true],
  ['/proc', 'proc', false, false],
  ['/jail/sys', 'sysfs', false, false],
  ['/dev/shm', 'tmpfs', false, false],
  ['/run/user/1000', 'tmpfs', false, false],
  ['/snap/core/1', 'squashfs', false, false],
  ['/sys/fs/fuse/connections', 'fusectl', false, false],
])('%s (%s): volume %s, remote %s', (path, type, volume, remote) => {
  expect([isVolume({ path, type }), isRemote({ path, type })]).toEqual([volume, remote]);
});

test('a path is on the deepest mount that holds it', () => {
  const mounts = parseMountTable(table('c /a/b xfs', 'a / ext4', 'b /a vfat'));
  expect(['/a/b/c', '/a/bc', '/a', '/z'].map((path) => mountOf(path, mounts).type)).toEqual([
    'xfs',
    'vfat',
    'vfat',
    'ext4',
  ]);
});
