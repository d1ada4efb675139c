import { childPath } from '../../base/path.ts';
import { serverRoot } from '../../base/virtual-path.ts';
import { noCapabilities, type Scheme } from '../file-system.ts';
import { configuredHosts } from './hosts.ts';

export const sftp: Scheme = {
  capabilities: {
    ...noCapabilities,
    remote: true,
    writable: true,
    links: true,
    modes: true,
    strictWrites: true,
  },
  async open(server) {
    const [{ Server }, { connect }] = await Promise.all([
      import('./server.ts'),
      import('./ssh.ts'),
    ]);
    return new Server(serverRoot(server), sftp.capabilities, () => connect(server));
  },
  configured: async () =>
    configuredHosts().map((name) => ({ name, path: childPath(serverRoot(name), '~') })),
};
