// Loaded into a job's process where nothing can be mounted. It makes a folder act as another file
// system, with its own device number, line in the mount table and size.
const fs = require('node:fs');
const Module = require('node:module');
const { errno } = require('node:os').constants;
const { basename, dirname, join } = require('node:path');

const disk = JSON.parse(process.env.FAKE_DISK);
const blockSize = 4096;
const real = { ...fs };

// Paths are held as Latin-1, which carries any bytes.
const textOf = (path) => Buffer.from(path).toString('latin1').replace(/\0$/, '');
const bytesOf = (text) => Buffer.from(text, 'latin1');
const follow = (text) => real.realpathSync.native(bytesOf(text), 'latin1');
const top = textOf(disk.path);

function locate(subject) {
  if (typeof subject === 'number') return real.readlinkSync(`/proc/self/fd/${subject}`, 'latin1');
  const text = textOf(subject);
  return join(follow(dirname(text)), basename(text));
}

/** Takes a descriptor, or a path whose last link is not followed. */
const isOnDisk = (subject) => `${locate(subject)}/`.startsWith(`${top}/`);

function crosses(from, to) {
  try {
    return isOnDisk(from) !== isOnDisk(to);
  } catch {
    // The real call says what is wrong with the path.
    return false;
  }
}

/** As on tmpfs, only the contents of files take room. */
function bytesUsed(text) {
  try {
    const status = real.lstatSync(bytesOf(text));
    if (!status.isDirectory()) return (status.blocks * 512) / status.nlink;
    const names = real.readdirSync(bytesOf(text), 'latin1');
    return names.reduce((sum, name) => sum + bytesUsed(`${text}/${name}`), 0);
  } catch {
    return 0;
  }
}

const room = () => Math.max(0, disk.size - bytesUsed(top));

function fail(code) {
  throw Object.assign(new Error(code), { code });
}

/** How much of a write fits. A write that fits in part is cut short, as on a real disk. */
function fitting(file, length) {
  if (length === 0 || !isOnDisk(file)) return length;
  return Math.min(length, room()) || fail('ENOSPC');
}

for (const name of ['statSync', 'lstatSync', 'fstatSync']) {
  fs[name] = (subject, options) => {
    const status = real[name](subject, options);
    const entry = status && name === 'statSync' ? bytesOf(follow(textOf(subject))) : subject;
    if (status && isOnDisk(entry)) status.dev++;
    return status;
  };
}

for (const name of ['renameSync', 'linkSync'])
  fs[name] = (from, to) => (crosses(from, to) ? fail('EXDEV') : real[name](from, to));

fs.readFileSync = (path, options) => {
  const content = real.readFileSync(path, options);
  if (path !== '/proc/self/mounts') return content;
  return `${content}tmpfs ${top.replaceAll(' ', '\\040')} tmpfs rw 0 0\n`;
};

fs.statfsSync = (path) => {
  const space = real.statfsSync(path);
  if (!isOnDisk(path)) return space;
  const free = Math.floor(room() / blockSize);
  return { ...space, bsize: blockSize, blocks: disk.size / blockSize, bfree: free, bavail: free };
};

fs.writeSync = (file, data, ...rest) => {
  if (typeof data === 'string') {
    fitting(file, data.length);
    return real.writeSync(file, data, ...rest);
  }
  const [offset = 0, length = data.length - offset, position] = rest;
  return real.writeSync(file, data, offset, fitting(file, length), position);
};

/** The calls through koffi that notice another disk. Each gets the real call first. */
const systemCalls = {
  renameat2: (call, ...values) => (crosses(values[1], values[3]) ? fail('EXDEV') : call(...values)),
  ioctl: (call, ...values) => (crosses(values[2], values[0]) ? fail('EXDEV') : call(...values)),
  copy_file_range(call, ...values) {
    if (crosses(values[0], values[2])) fail('EXDEV');
    return call(...values.with(4, fitting(values[2], values[4])));
  },
  sendfile: (call, ...values) => call(...values.with(3, fitting(values[0], values[3]))),
};

function wrap(koffi) {
  let injected;
  const func = (signature) => {
    const call = koffi.load(null).func(signature);
    const fake = systemCalls[/(\w+)\(/.exec(signature)[1]];
    return (...values) => {
      injected = undefined;
      try {
        return fake ? fake(call, ...values) : call(...values);
      } catch (error) {
        injected = errno[error.code];
        if (!injected) throw error;
        return -1;
      }
    };
  };
  return { load: () => ({ func }), errno: () => injected ?? koffi.errno() };
}

const load = Module._load;
Module._load = (name, ...rest) =>
  name === 'koffi' ? wrap(load(name, ...rest)) : load(name, ...rest);
