// Stands in for ssh: OpenSSH's own server, made to offer no extensions and to give short reads.
//   --extensions     leaves the extensions in
//   --slow           takes 200 kB a second
//   --without a,b    leaves these out of all attributes: size, owner, mode, times, longname
//   --faults FILE    refuses requests or hangs up, by the { seed, rate } in that file
const { spawn } = require('node:child_process');
const { readFileSync, writeFileSync } = require('node:fs');
const { setTimeout: sleep } = require('node:timers/promises');
const { randomFrom } = require('./random.cjs');

const type = { init: 1, version: 2, close: 4, read: 5, status: 101, name: 104, attributes: 105 };
const attributes = { size: [1, 8], owner: [2, 8], mode: [4, 4], times: [8, 8] };
const has = (flag) => process.argv.includes(flag);
const given = (flag) => (has(flag) ? process.argv[process.argv.indexOf(flag) + 1] : undefined);
const omitted = given('--without')?.split(',') ?? [];

function word(value) {
  const bytes = Buffer.alloc(4);
  bytes.writeUInt32BE(value);
  return bytes;
}

const framed = (...pieces) => Buffer.concat([word(Buffer.concat(pieces).length), ...pieces]);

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

function withoutAttributes(packet) {
  let at = 4;
  const take = (length) => {
    at += length;
    return packet.subarray(at - length, at);
  };
  const text = () => take(4 + packet.readUInt32BE(at));
  const thinned = () => {
    const flags = take(4).readUInt32BE();
    const kept = Object.entries(attributes)
      .filter(([, [bit]]) => flags & bit)
      .map(([name, [bit, length]]) => ({ name, bit, bytes: take(length) }))
      .filter(({ name }) => !omitted.includes(name));
    return [word(kept.reduce((sum, { bit }) => sum | bit, 0)), ...kept.map(({ bytes }) => bytes)];
  };
  const head = take(5);
  if (head[0] === type.attributes) return framed(head, ...thinned());
  const count = take(4);
  const entries = Array.from({ length: count.readUInt32BE() }, () => {
    const [name, line] = [text(), text()];
    return [name, omitted.includes('longname') ? word(0) : line, ...thinned()];
  });
  return framed(head, count, ...entries.flat());
}

/** Gives a function that says what happens to the next request, if anything. */
function faultsIn(file) {
  const { seed = 0, rate = 0 } = file ? JSON.parse(readFileSync(file, 'utf8')) : {};
  // The next connection must not fail at the same request.
  if (file) writeFileSync(file, JSON.stringify({ seed: seed + 1, rate }));
  const { chance, pick } = randomFrom(seed);
  return () => chance(rate) && pick(['refuse', 'refuse', 'refuse', 'hang-up', 'do-and-hang-up']);
}

if (has('-s')) {
  const server = spawn('/usr/lib/openssh/sftp-server', { stdio: ['pipe', 'pipe', 'inherit'] });
  const nextFault = faultsIn(given('--faults'));
  let passed = Promise.resolve();
  let hasHungUp = false;
  eachPacket(process.stdin, (packet) => {
    if (hasHungUp) return;
    const at = packet.length - 4;
    if (packet[4] === type.read)
      packet.writeUInt32BE(Math.min(10_000, packet.readUInt32BE(at)), at);
    const fault = packet[4] !== type.init && nextFault();
    if (fault === 'refuse') {
      const failure = [word(4), word(0), word(0)];
      process.stdout.write(framed(Buffer.of(type.status), packet.subarray(5, 9), ...failure));
    } else if (fault) {
      hasHungUp = true;
      server.stdin.end(fault === 'hang-up' ? undefined : packet);
    } else if (!has('--slow')) server.stdin.write(packet);
    else
      passed = passed.then(() => sleep(packet.length / 200)).then(() => server.stdin.write(packet));
  });
  eachPacket(server.stdout, (packet) => {
    if (hasHungUp) return;
    if (packet[4] === type.version && !has('--extensions'))
      process.stdout.write(framed(Buffer.of(type.version), word(3)));
    else if (packet[4] === type.name || packet[4] === type.attributes)
      process.stdout.write(withoutAttributes(packet));
    else process.stdout.write(packet);
  });
  server.on('exit', () => process.exit());
  process.stdin.on('end', () => server.stdin.end());
}
