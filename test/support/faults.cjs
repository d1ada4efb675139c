// Loaded into a job's process before its own code. It counts the calls that change the disk, and
// makes a chosen one fail or be the process's last.
const fs = require('node:fs');
const Module = require('node:module');

let plan = {};
let calls = [];
process.on('message', (order) => {
  if (order.order === 'fault') [plan, calls] = [order, []];
  if (order.order === 'calls') process.send({ report: 'calls', calls });
});

/** Returns the code of the error that this call is to fail with, if any. */
function note(name, subject) {
  const call = `${name} ${subject}`;
  calls.push(call);
  const chosen = plan.matching ? new RegExp(plan.matching).test(call) : calls.length === plan.at;
  if (chosen && plan.code === 'KILL') process.kill(process.pid, 'SIGKILL');
  return chosen ? plan.code : undefined;
}

const changing =
  'open write writeFile ftruncate fsync mkdir rmdir unlink rename link symlink chmod fchmod';
const nameOf = (subject) =>
  typeof subject === 'number' ? fs.readlinkSync(`/proc/self/fd/${subject}`) : String(subject);
for (const name of changing.split(' ')) {
  const real = fs[`${name}Sync`];
  fs[`${name}Sync`] = (...values) => {
    const subject = nameOf(values[0]);
    // The journal is crashed into like anything else, but has tests of its own for errors.
    const spared = plan.code !== 'KILL' && !plan.matching && subject.includes('/journal');
    const code = !spared && !subject.includes('node_modules') && note(name, subject);
    if (code) throw Object.assign(new Error(code), { code });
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
