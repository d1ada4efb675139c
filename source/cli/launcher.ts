// The `topaz` command. It runs the bundled program through V8's code cache, which spares
// compiling React, Ink and Topaz at every start.
import { readFileSync } from 'node:fs';
import { Script } from 'node:vm';
import { writeAtomically } from '../base/atomic-write.ts';
import { attempt } from '../base/errors.ts';
import { shippedPath, userFolder } from '../base/folders.ts';
import { childPath } from '../base/path.ts';
import { limitNursery } from './nursery.ts';

/** Set by the build: a hash of the program, since V8 checks only the length of the source. */
declare const TOPAZ_BUILD: string;

/** Late enough for the code of the first frames and keys to have been compiled. */
const cacheDelay = 1000;

const programPath = shippedPath('dist/program.js');
const cachePath = childPath(userFolder('CACHE'), `code-${process.arch}-${process.version}`);
const label = Buffer.from(TOPAZ_BUILD);

/**
 * V8 crashes on a damaged cache, so the file holds it twice. Comparing the two is quicker than
 * loading the module for a checksum.
 */
function readCache(): Buffer | undefined {
  const stored = attempt(() => readFileSync(cachePath));
  if (!stored?.subarray(0, label.length).equals(label)) return undefined;
  const middle = (stored.length + label.length) >> 1;
  const data = stored.subarray(label.length, middle);
  return data.length > 0 && data.equals(stored.subarray(middle)) ? data : undefined;
}

function runProgram(): void {
  const cachedData = readCache();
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

if (/^(find|scan|catalog)$/.test(process.argv[2] ?? ''))
  require(shippedPath('dist/finder-main.cjs'));
else runProgram();
