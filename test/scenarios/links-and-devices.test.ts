import { execFileSync } from 'node:child_process';
import { createServer } from 'node:net';
import { expect, onTestFinished, test } from 'vitest';
import { numbered } from '../support/samples.ts';
import { needPrograms } from '../support/scratch.ts';
import { key, scratchHome, startTopaz } from '../support/terminal.ts';

test('a link shows its target, and one to a folder is entered under its own name', async () => {
  const topaz = startTopaz({
    files: { 'real/file.txt': 'the text', door: { link: 'real' }, note: { link: 'real/file.txt' } },
  });
  await topaz.shows('door → real', 'note → real/file.txt');
  topaz.press('l');
  await topaz.isIn('~/door');
  await topaz.lists('file.txt');
  topaz.press('hG');
  await topaz.shows('─ note ─', 'the text');
});

test.for(['nowhere', 'link'])(
  'a link to "%s" is shown as broken and opens nothing',
  async (target) => {
    const topaz = startTopaz({ files: { link: { link: target } } });
    await topaz.shows(new RegExp(`× link → ${target} +broken`), 'Broken link');
    topaz.press(key.enter);
    await topaz.shows(/link: (No such file|The link leads back)/);
  },
);

test('pipes, sockets and devices are named and never opened', async (context) => {
  needPrograms(context, 'mkfifo');
  const home = scratchHome({ 'link.png': { link: 'pipe-1.txt' }, zero: { link: '/dev/zero' } });
  execFileSync(
    'mkfifo',
    numbered(`${home}/pipe-`, 5, 1).map((path) => `${path}.txt`),
  );
  const server = createServer();
  await new Promise((resolve) => server.listen(`${home}/socket`, resolve));
  onTestFinished(() => server.close());

  const topaz = startTopaz({ home });
  for (const [name, kind] of [
    ['link.png', 'Named pipe'],
    ...numbered('pipe-', 5, 1).map((name) => [`${name}.txt`, 'Named pipe']),
    ['socket', 'Socket'],
    ['zero', 'Character device'],
  ]) {
    await topaz.shows(`─ ${name} ─`, kind);
    topaz.press(key.f3);
    await topaz.shows(`${name}: ${kind}`);
    topaz.press('j');
  }
  topaz.press('q');
  expect(await topaz.exited).toMatchObject({ exitCode: 0 });
});
