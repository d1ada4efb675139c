import { readlinkSync } from 'node:fs';
import { decodeBytes } from '../base/bytes.ts';
import { attempt } from '../base/errors.ts';
import { homePath, type Path, resolvePath, rootPath } from '../base/path.ts';
import { follow } from '../workers/follow.ts';
import { environmentBytes } from './arguments.ts';

/** The folder that Topaz was started in, by the shell's name for it. It may be gone. */
export function workingFolder(): Path {
  const real =
    attempt(() => decodeBytes(readlinkSync('/proc/self/cwd', 'buffer'))) ??
    attempt(() => process.cwd());
  const named = environmentBytes('PWD');
  const logical = named?.startsWith('/') ? resolvePath(rootPath, named) : undefined;
  if (real === undefined) return logical ?? homePath();
  const physical = resolvePath(rootPath, real);
  if (logical && (logical === physical || attempt(() => follow(logical)) === physical))
    return logical;
  const removed = real.endsWith(' (deleted)') && attempt(() => follow(physical)) === undefined;
  return removed ? resolvePath(rootPath, real.slice(0, -' (deleted)'.length)) : physical;
}
