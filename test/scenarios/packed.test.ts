import { execFileSync, spawnSync } from 'node:child_process';
import { gzipSync } from 'node:zlib';
import { expect, test } from 'vitest';
import { numbered } from '../support/samples.ts';
import { needPrograms, scratchFolder } from '../support/scratch.ts';
import { environment, key, startTopaz, topazPath } from '../support/terminal.ts';

const packers = ['gzip', 'bzip2', 'xz', 'zstd'];
const log = `${numbered('entry ', 120_000, 6).join('\n')}\n`;

function pack(context, packer, input) {
  if (packer === 'gzip') return gzipSync(input);
  needPrograms(context, packer);
  return execFileSync(packer, ['-c', '-1'], { input });
}

function identify(content, ...options) {
  const home = scratchFolder({ file: content });
  const words = [topazPath, 'identify', '--json', ...options, 'file'];
  const { stdout, stderr } = spawnSync(process.execPath, words, {
    cwd: home,
    env: environment(home),
    encoding: 'utf8',
  });
  expect(stderr).toBe('');
  return JSON.parse(stdout);
}

test('the preview shows what is inside, in the language of the inner name', async () => {
  const topaz = startTopaz({ files: { 'tool.py.gz': gzipSync('def greet():\n    pass\n') } });
  await topaz.shows('def greet():', 'python, gzip');
});

test('the preview shows the packed bytes when unpacking is off', async () => {
  const config = { 'settings.toml': 'unpack = false\n' };
  await startTopaz({ files: { 'notes.gz': gzipSync('words') }, config }).shows('1f 8b 08');
});

test.for(packers)('the viewer searches and moves through %s', async (packer, context) => {
  const topaz = startTopaz({ files: { log: pack(context, packer, log) } });
  topaz.press(key.f3);
  await topaz.shows('7Search', `text, ${packer}`, 'entry 000001');
  topaz.press('/', 'entry 110000', key.enter);
  await topaz.shows('entry 110001');
  topaz.press('c', '5000', key.enter);
  await topaz.shows('entry 005000');
  topaz.press('G');
  await topaz.shows('entry 120000', '100%');
  topaz.press('g', 'x');
  await topaz.shows(`hex, ${packer}`, '65 6e 74 72 79');
  expect(topaz.output).not.toContain('Warning');
});

test('the viewer says when a file is damaged', async () => {
  const topaz = startTopaz({ files: { 'log.gz': gzipSync(log).subarray(0, 5000) } });
  topaz.press(key.f3);
  await topaz.shows('7Search', 'text, gzip, damaged', 'entry 000001');
});

test('the viewer says when it stops at its limit', async () => {
  const bomb = Buffer.concat(Array(1000).fill(gzipSync(Buffer.alloc(4 << 20))));
  const topaz = startTopaz({ files: { 'zeros.gz': bomb } });
  topaz.press(key.f3);
  await topaz.shows('7Search', 'binary, gzip, cut at 64');
});

test.for(packers)('identify looks inside %s, unless told not to', (packer, context) => {
  const document = '%PDF-1.4\n%%EOF\n';
  const packed = pack(context, packer, document);
  const { type } = identify(document);
  expect(identify(packed)).toMatchObject({ type, mime: 'application/pdf', packed: packer });
  expect(identify(packed, '--no-crunched')).toMatchObject({
    mime: expect.stringContaining(packer),
    packed: null,
  });
});
