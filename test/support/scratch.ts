import { spawnSync } from 'node:child_process';
import { mkdirSync, mkdtempSync, realpathSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { onTestFinished, vi } from 'vitest';
import { encodeBytes } from '../../source/base/bytes.ts';

/**
 * Makes files from `{ 'a/b.txt': 'text', 'empty/': '', link: { link: 'a' } }`.
 * In a name, `\udcff` stands for the byte 0xFF, as everywhere in Topaz.
 */
export function makeFiles(folder, files) {
  for (const [name, content] of Object.entries(files)) {
    const path = join(folder, name);
    mkdirSync(encodeBytes(name.endsWith('/') ? path : dirname(path)), { recursive: true });
    if (content.link !== undefined && typeof content !== 'string')
      symlinkSync(encodeBytes(content.link), encodeBytes(path));
    else if (!name.endsWith('/')) writeFileSync(encodeBytes(path), content);
  }
}

/** Starts over if a program that is just ending, such as a shell with its history, adds a file. */
export function removeFolder(folder) {
  return vi.waitFor(() => {
    try {
      rmSync(folder, { recursive: true, force: true });
    } catch (error) {
      // Only root can empty a folder that a test has left read-only.
      spawnSync('chmod', ['-R', 'u+rwX', folder]);
      throw error;
    }
  }, 10_000);
}

/** A folder with these files that is removed when the test ends. */
export function scratchFolder(files = {}, parent = tmpdir()) {
  const folder = realpathSync(mkdtempSync(join(parent, 'topaz-')));
  onTestFinished(() => removeFolder(folder));
  makeFiles(folder, files);
  return folder;
}

/** Skips the test, saying why, unless these programs are installed. */
export function needPrograms({ skip }, ...names) {
  const missing = names.filter(
    (name) => spawnSync('/bin/sh', ['-c', 'command -v "$0"', name]).status !== 0,
  );
  if (missing.length > 0) skip(`${missing.join(', ')} not installed`);
}
