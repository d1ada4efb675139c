// Loaded into a job's process before its own code. It counts the calls that change the disk, and
// makes a chosen one fail or be the process's last. With a `rate`, calls fail at random, and
// those that only read do too.
const fs = require('node:fs');
const Module = require('node:module');
const { randomFrom } = require('./random.cjs');

let plan = {};
let calls = [];
let random;
process.on('message', (order) => {
  if (order.order === 'fault') [plan, calls, random] = [order, [], randomFrom(order.seed)];
  if (order.order === 'calls') process.send({ report: 'calls', calls });
});

/** Renames are few among the calls, and the moments at which most can go wrong. */
const renameWeight = 8;

/** Returns the code of the error that this call is to fail with, if any. */
function note(name, subject) {
  const call = `${name} ${subject}`;
  calls.push(call);
  if (plan.rate) {
    const rate = plan.rate * (/^(rename|link)/.test(name) ? renameWeight : 1);
    return random.chance(rate) ? random.pick(['EIO', 'ENOSPC', 'EACCES']) : undefined;
  }
  const chosen = plan.matching ? new RegExp(plan.matching).test(call) : calls.length === plan.at;
  if (chosen && plan.code === 'KILL') process.kill(process.pid, 'SIGKILL');
  return chosen ? plan.code : undefined;
}

const changing =
  'open write writeFile ftruncate fsync mkdir rmdir unlink rename link symlink chmod fchmod';
const others = 'lstat stat fstat opendir readdir readlink read close futimes fchown access';
const nameOf = (subject) =>
  typeof subject === 'number' ? fs.readlinkSync(`/proc/self/fd/${subject}`) : String(subject);
for (const name of `${changing} ${others}`.split(' ')) {
  const isChanging = changing.split(' ').includes(name);
  const real = fs[`${name}Sync`];
  fs[`${name}Sync`] = (...values) => {
    if (!isChanging && !plan.rate) return real(...values);
    const subject = nameOf(values[0]);
    // The journal is crashed into like anything else, but has tests of its own for errors.
    const spared = plan.code !== 'KILL' && !plan.matching && subject.includes('/journal');
    const isOwn = /node_modules|\/dist\/|^\/proc\//.test(subject);
    const code = !spared && !isOwn && note(name, subject);
    // A failed close still gives the descriptor back.
    if (code && name === 'close') real(...values);
    if (code) throw Object.assign(new Error(`${code}: ${name} ${subject}`), { code });
    return real(...values);
  };
}

function wrap(koffi) {
  let injected;
  const func = (signature) => {
    const real = koffi.load(null).func(signature);
    const name = /renameat2|syncfs|copy_file_range|mkfifo|utimens/.exec(signature)?.[0];
    return (...values) => {
      injected = name && note(name, values[1]);
      return injected ? -1 : real(...values);
    };
  };
  const { errno } = require('node:os').constants;
  return { load: () => ({ func }), errno: () => (injected ? errno[injected] : koffi.errno()) };
}

const load = Module._load;
Module._load = (name, ...rest) => {
  if (name !== 'koffi') return load(name, ...rest);
  if (process.env.WITHOUT_KOFFI) throw new Error('Not installed');
  return wrap(load(name, ...rest));
};
