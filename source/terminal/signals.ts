import type { Terminal } from './terminal.ts';

/** On a busy machine, news of a child's end can overtake the signal that ended it. */
const signalLag = 1000;

/** Stops the whole job, as Ctrl-Z does in a shell, and returns when it is continued. */
export function suspend(terminal: Terminal, target: 'job' | 'process' = 'job'): void {
  const handlers = process.listeners('SIGTSTP');
  const lent = terminal.lent;
  if (!lent) terminal.leave();
  process.removeAllListeners('SIGTSTP');
  process.kill(target === 'job' ? 0 : process.pid, 'SIGTSTP');
  for (const handler of handlers) process.on('SIGTSTP', handler);
  if (!lent) terminal.enter();
}

/** Makes sure that no signal leaves the terminal in Topaz's modes. */
export function handleSignals(terminal: Terminal, end: (signal: NodeJS.Signals) => void): void {
  for (const signal of ['SIGHUP', 'SIGTERM', 'SIGUSR2', 'SIGALRM', 'SIGXCPU'] as const) {
    process.on(signal, end);
  }
  // Ctrl-C and Ctrl-\ in a child program reach the whole job, but are meant for the child.
  for (const signal of ['SIGINT', 'SIGQUIT'] as const) {
    process.on(signal, () => terminal.lentWithin(signalLag) || end(signal));
  }
  process.on('SIGTSTP', () => suspend(terminal, 'process'));
  process.on('SIGCONT', () => terminal.recover());
  process.on('SIGWINCH', () => terminal.emit('reset'));
  terminal.on('closed', () => end('SIGHUP'));
}
