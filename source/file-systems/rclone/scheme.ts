import { existsSync } from 'node:fs';
import { userFolder } from '../../base/folders.ts';
import { childPath, homePath, native, parentPath } from '../../base/path.ts';
import { serverRoot } from '../../base/virtual-path.ts';
import { noCapabilities, type Scheme } from '../file-system.ts';

/** Starting rclone takes a tenth of a second, which Start must not cost those who never use it. */
function mayHaveRemotes(): boolean {
  const files = [
    childPath(parentPath(userFolder('CONFIG')), 'rclone/rclone.conf'),
    childPath(homePath(), '.rclone.conf'),
  ];
  return (
    Object.keys(process.env).some((name) => name.startsWith('RCLONE_CONFIG')) ||
    files.some((path) => existsSync(native(path)))
  );
}

export const rclone: Scheme = {
  capabilities: { ...noCapabilities, remote: true, writable: true },
  async open(name) {
    const { Remote } = await import('./remote.ts');
    return new Remote(name, rclone.capabilities);
  },
  async configured() {
    if (!mayHaveRemotes()) return [];
    const { askRclone } = await import('./remote.ts');
    const lines = await askRclone('listremotes').catch(() => '');
    return Array.from(lines.matchAll(/^(.+):$/gm), ([, name = '']) => ({
      name: `${name}:`,
      path: serverRoot(name, 'rclone'),
    }));
  },
};
