// Archives beside unzip and tar, and servers beside sftp.
import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { emptyFolder, makeTree, race, shell, timeJob, wakeMemory } from './jobs.js';
import { median } from './measures.js';
import { show, target } from './report.js';

const relayScript = fileURLToPath(new URL('relay.js', import.meta.url));
const ports = { direct: 20_422, relayed: 20_423 };

/** Runs `work` while an sshd on loopback, and a relay to it that adds 50 ms, are listening. */
async function withServer(folder, work) {
  emptyFolder(folder);
  shell(
    'cd "$1"; for name in host client; do ssh-keygen -q -t ed25519 -N "" -f $name; done',
    folder,
  );
  writeFileSync(
    `${folder}/server`,
    `ListenAddress 127.0.0.1:${ports.direct}\nHostKey ${folder}/host\nAuthorizedKeysFile ${folder}/client.pub\n` +
      'PidFile none\nStrictModes no\nSubsystem sftp internal-sftp\n',
  );
  const hosts = Object.entries(ports).map(([name, port]) => `Host ${name}\nPort ${port}\n`);
  writeFileSync(
    `${folder}/config`,
    `HostName 127.0.0.1\nIdentityFile ${folder}/client\nUserKnownHostsFile ${folder}/known\n` +
      `StrictHostKeyChecking accept-new\nLogLevel ERROR\n${hosts.join('')}`,
  );
  const server = spawn('/usr/sbin/sshd', ['-D', '-e', '-f', `${folder}/server`]);
  const relay = spawn(process.execPath, [relayScript, ports.relayed, ports.direct, 25]);
  await Promise.all([once(server.stderr, 'data'), once(relay.stdout, 'data')]);
  server.stderr.resume();
  try {
    await work(`${folder}/config`);
  } finally {
    server.kill();
    relay.kill();
  }
}

export function remoteParts(scratch, topaz, using) {
  const [kept, out] = ['far', 'far-out'].map((name) => join(scratch, name));
  const env = { PATH: process.env.PATH, HOME: join(scratch, 'far-home'), LANG: 'C.UTF-8' };

  function made(name, make) {
    const path = join(kept, name);
    mkdirSync(join(path, '..'), { recursive: true });
    if (!existsSync(path)) make(path);
    return path;
  }

  function run(program, ...words) {
    const start = performance.now();
    const { status, stderr } = spawnSync(program, words, {
      env,
      stdio: ['ignore', 'ignore', 'pipe'],
    });
    if (status !== 0) throw new Error(`${program} failed: ${stderr}`);
    return { time: performance.now() - start, stderr: String(stderr) };
  }

  return {
    async zip() {
      const file = made('zip/many.zip', (path) => {
        makeTree(out, 50_000, 100, 200);
        shell('cd "$2"; zip -qr "$1" .; rm -r "$2"', path, out);
      });
      // With no preview, nothing of the archive has been read before the key.
      const config = join(kept, 'config');
      mkdirSync(`${config}/topaz`, { recursive: true });
      writeFileSync(`${config}/topaz/settings.toml`, 'preview = false');
      const folder = { path: join(file, '..'), env: { XDG_CONFIG_HOME: config } };
      const times = { topaz: [], unzip: [], node: [] };
      for (let round = 0; round < 9; round++) {
        const enter = async (subject) => {
          await subject.until(() => subject.shows('many.zip'));
          await subject.quiet(1200);
          return subject.press('l', () => subject.shows('part19'));
        };
        times.topaz.push(await using('topaz', folder, enter));
        times.unzip.push(run('unzip', '-l', file).time);
        times.node.push(run(process.execPath, '-e', '').time);
      }
      const [own, unzip, node] = Object.values(times).map(median);
      show('Entering a zip of 50,000 members, ms', { topaz: own, 'unzip -l': unzip, node });
      target("times unzip and Node's start", own / (unzip + node), 2);
    },

    async unpack() {
      const file = made('share.tar.gz', (path) => shell('tar czf "$1" -C /usr share', path));
      const times = await race(
        () => emptyFolder(out),
        () => wakeMemory() ?? run(...topaz, 'extract', file, '--to', out).time,
        () => wakeMemory() ?? run('tar', 'xzf', file, '-C', out).time,
      );
      show('Unpacking /usr/share from a tar.gz, ms', { topaz: times.topaz, tar: times.peer });
      target('times tar', times.topaz / times.peer, 1.5);
      shell('rm -rf "$1"', out);
    },

    member() {
      const peak = (megabytes) => {
        const line = 'cd "${1%/*}"; seq 1e9 | head -c "$2"MB >member; zip -qm1 "$1" member';
        const file = made(`member-${megabytes}.zip`, (path) => shell(line, path, megabytes));
        emptyFolder(out);
        const { stderr } = run('/usr/bin/time', '-f', '%M', ...topaz, 'extract', file, '--to', out);
        return (Number(stderr) * 1024) / 1e6;
      };
      const peaks = { '200 MB': peak(200), '2 GB': peak(2000) };
      show('Most resident memory while one member is unpacked, MB', peaks);
      target('2 GB over 200 MB', peaks['2 GB'] / peaks['200 MB'], 1.2);
      shell('rm -rf "$1"', out);
    },

    sftp: () =>
      withServer(join(kept, 'ssh'), async (config) => {
        const file = made('large/item', (path) => shell('head -c 1GB /dev/urandom >"$1"', path));
        const large = join(file, '..');
        for (const [host, rounds] of [
          ['direct', 3],
          ['relayed', 1],
        ]) {
          for (const verb of ['get', 'put']) {
            const [from, to] =
              verb === 'get' ? [`sftp://${host}${large}`, out] : [large, `sftp://${host}${out}`];
            const copy = async (subject) => {
              await subject.until(() => subject.shows('item'));
              subject.child.write(`:set ssh ssh -F ${config}\r:go-to ${from}\r`);
              await subject.quiet(2000);
              return timeJob(subject, `\x1b[15~${to}/`, `${out}/`, '\r');
            };
            const line = `echo '${verb} ${file} ${out}' | sftp -q -b - -F "$1" ${host} >/dev/null`;
            const times = await race(
              () => emptyFolder(out),
              () => using('topaz', { path: large }, copy),
              () => wakeMemory() ?? shell(line, config),
              rounds,
            );
            show(`1 GB, ${verb}, ${host}, ms`, { topaz: times.topaz, sftp: times.peer });
            target('times sftp', times.topaz / times.peer, 1.5);
          }
        }
        shell('rm -rf "$1"', out);
      }),
  };
}
