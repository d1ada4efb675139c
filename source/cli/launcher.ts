// The `topaz` command. It runs the bundled program through V8's code cache, which spares
// compiling React, Ink and Topaz at every start.
import { closeSync, fstatSync, openSync, readFileSync, readSync } from 'node:fs';
import { Script } from 'node:vm';
import { writeAtomically } from '../base/atomic-write.ts';
import { attempt } from '../base/errors.ts';
import { exportUserFolders, shippedPath, userFolder } from '../base/folders.ts';
import { childPath } from '../base/path.ts';
import { limitNursery } from './nursery.ts';

/** Set by the build: a hash of the program, since V8 checks only the length of the source. */
declare const TOPAZ_BUILD: string;

/** Late enough for the code of the first frames and keys to have been compiled. */
const cacheDelay = 1000;

const engine = `${process.arch}-${process.version}`;
const programPath = shippedPath('dist/program.js');
const cachePath = childPath(userFolder('CACHE'), `code-${engine}`);
const label = Buffer.from(TOPAZ_BUILD);

/**
 * V8 crashes on a damaged cache, so the file holds it twice. Comparing the two is quicker than
 * loading the module for a checksum, and the second passes through a small buffer to spare memory.
 */
function readCache(file: number): Buffer | undefined {
  const length = (fstatSync(file).size - label.length) / 2;
  const first = Buffer.allocUnsafeSlow(label.length + length);
  readSync(file, first);
  const [data, window] = [first.subarray(label.length), Buffer.allocUnsafeSlow(1 << 16)];
  for (let at = 0; at < length; at += window.length) {
    if (!window.subarray(0, readSync(file, window)).equals(data.subarray(at, at + window.length)))
      return undefined;
  }
  return length > 0 && first.subarray(0, label.length).equals(label) ? data : undefined;
}

function runProgram(): void {
  const file = attempt(() => openSync(cachePath, 'r'));
  const cachedData = file === undefined ? undefined : attempt(() => readCache(file));
  if (file !== undefined) closeSync(file);
  const script = new Script(readFileSync(programPath, 'latin1'), {
    filename: programPath,
    cachedData,
  });

  let saving: Promise<void> | undefined;

  function saveCache(): Promise<void> {
    if (cachedData && !script.cachedDataRejected) return Promise.resolve();
    // Without a cache Topaz only starts more slowly.
    if (saving) return saving;
    const data = script.createCachedData();
    saving = writeAtomically(cachePath, Buffer.concat([label, data, data])).catch(() => {});
    return saving;
  }

  // A changed flag voids code caches, so the nursery is limited after ours has been made.
  setTimeout(() => saveCache().then(limitNursery), cacheDelay).unref();
  script.runInThisContext()(require, shippedPath('.'), saveCache);
}

/** These write nothing unasked, so their code cache is the build's, which suits the Node that built it. */
function runQuickly(): void {
  const filename = shippedPath('dist/quick.js');
  const cachedData = attempt(() => readFileSync(shippedPath(`dist/quick-${engine}`)));
  const script = new Script(readFileSync(filename, 'utf8'), { filename, cachedData });
  script.runInThisContext()(require, shippedPath('.'));
}

exportUserFolders();
if (/^(find|scan|catalog|send)$/.test(process.argv[2] ?? '')) runQuickly();
else if (process.argv[2] === 'extract') require(shippedPath('dist/extract-main.cjs'));
else runProgram();
