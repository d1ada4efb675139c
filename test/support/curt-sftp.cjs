// Stands in for ssh: OpenSSH's own server, made to offer no extensions and to give short reads.
// With --slow it takes 200 kB a second.
const { spawn } = require('node:child_process');
const { setTimeout: sleep } = require('node:timers/promises');

function eachPacket(stream, take) {
  let held = Buffer.alloc(0);
  stream.on('data', (chunk) => {
    held = Buffer.concat([held, chunk]);
    while (held.length >= 4 && held.length >= 4 + held.readUInt32BE()) {
      const end = 4 + held.readUInt32BE();
      take(Buffer.from(held.subarray(0, end)));
      held = held.subarray(end);
    }
  });
}

if (process.argv.includes('-s')) {
  const server = spawn('/usr/lib/openssh/sftp-server', { stdio: ['pipe', 'pipe', 'inherit'] });
  let passed = Promise.resolve();
  const [version, read] = [2, 5];
  eachPacket(process.stdin, (packet) => {
    const at = packet.length - 4;
    if (packet[4] === read) packet.writeUInt32BE(Math.min(10_000, packet.readUInt32BE(at)), at);
    if (!process.argv.includes('--slow')) server.stdin.write(packet);
    else
      passed = passed.then(() => sleep(packet.length / 200)).then(() => server.stdin.write(packet));
  });
  eachPacket(server.stdout, (packet) =>
    process.stdout.write(packet[4] === version ? Buffer.from([0, 0, 0, 5, 2, 0, 0, 0, 3]) : packet),
  );
  process.stdin.on('end', () => server.stdin.end());
}
