import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { scratchFolder } from '../support/scratch.ts';
import { environment, TestTerminal } from '../support/terminal.ts';

test('the packed tarball installs, and runs away from the checkout', async () => {
  const home = scratchFolder({ 'work/hello.py': 'print("hello")\n' });
  const npm = (...words) =>
    execFileSync('npm', [...words, '--offline', '--silent'], {
      env: environment(home),
      encoding: 'utf8',
    });
  const tarball = npm('pack', '--ignore-scripts', '--pack-destination', home).trim();
  npm('install', '--global', '--prefix', join(home, 'prefix'), join(home, tarball));
  expect(readFileSync(join(home, 'prefix/share/man/man1/topaz.1'), 'utf8')).toMatch(/^\.TH /m);

  const topaz = new TestTerminal(join(home, 'prefix/bin/topaz'), ['--theme', 'magicwb'], {
    cwd: join(home, 'work'),
    env: environment(home),
  });
  await topaz.shows('hello.py', 'print("hello")', 'python');
});
