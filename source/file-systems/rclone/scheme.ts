import { serverRoot } from '../../base/virtual-path.ts';
import { noCapabilities, type Scheme } from '../file-system.ts';

export const rclone: Scheme = {
  capabilities: { ...noCapabilities, remote: true, writable: true },
  async open(name) {
    const { Remote } = await import('./remote.ts');
    return new Remote(name, rclone.capabilities);
  },
  async configured() {
    const { askRclone } = await import('./remote.ts');
    const lines = await askRclone('listremotes').catch(() => '');
    return Array.from(lines.matchAll(/^(.+):$/gm), ([, name = '']) => ({
      name: `${name}:`,
      path: serverRoot(name, 'rclone'),
    }));
  },
};
