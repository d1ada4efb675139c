import { spawnSync } from 'node:child_process';
import { decodeBytes } from '../../source/base/bytes.ts';
import { environment, scratchHome, topazPath } from './terminal.ts';

/** A home with these files, and a function that runs the built Topaz in it to its end. */
export function commandLine(files = {}, home = scratchHome(files)) {
  const options = { cwd: home, env: environment(home), maxBuffer: 1 << 28 };
  function topaz(...words) {
    const { status, stdout, stderr } = spawnSync(process.execPath, [topazPath, ...words], options);
    const output = decodeBytes(stdout);
    const lines = output.split(words.includes('-0') ? '\0' : '\n').slice(0, -1);
    return { status, output, lines, sorted: lines.toSorted(), errors: String(stderr) };
  }
  return { home, topaz, options };
}
