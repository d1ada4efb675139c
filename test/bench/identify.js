import { execFileSync } from 'node:child_process';
import { median } from './measures.js';

const wanted = 10_000;

/** Real files, spread evenly over the system's own. */
function systemFiles() {
  const folders = ['/usr/bin', '/usr/include', '/usr/lib', '/usr/share'];
  const words = [...folders, '-type', 'f', '-readable', '-print0'];
  const all = execFileSync('find', words, { maxBuffer: 1 << 28, encoding: 'utf8' })
    .split('\0')
    .filter((path) => path && !path.includes('\ufffd'))
    .sort();
  const count = Math.min(wanted, all.length);
  return Array.from({ length: count }, (_, index) => all[Math.floor((index * all.length) / count)]);
}

/** Whole processes on the same files, in turns, after a round that warms the page cache. */
export function identifyTimes(topaz, home) {
  const files = systemFiles();
  const options = {
    stdio: ['ignore', 'ignore', 'inherit'],
    env: { PATH: process.env.PATH, HOME: home, LANG: 'C.UTF-8' },
  };
  const time = ([program, ...words]) => {
    const start = performance.now();
    execFileSync(program, [...words, ...files], options);
    return performance.now() - start;
  };
  const rounds = Array.from({ length: 4 }, () => [
    time([...topaz, 'identify']),
    time(['file', '--mime-type']),
  ]).slice(1);
  return {
    topaz: median(rounds.map(([own]) => own)),
    file: median(rounds.map(([, peer]) => peer)),
    count: files.length,
  };
}
