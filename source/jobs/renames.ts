// What must hold before any of several entries is renamed.

import { failureAt, Refusal } from '../base/errors.ts';
import { message } from '../base/messages.ts';
import { looseName } from '../base/names.ts';
import { abbreviateHome, baseName, type Path, parentPath, rootPath } from '../base/path.ts';
import { childrenOf } from '../file-systems/local/walk.ts';
import { statusIfAny } from './disk/entries.ts';
import type { Rename } from './job.ts';

const folded = (path: Path): string => looseName(baseName(path));

/** Whether `to` seems to exist only because this disk takes it for another spelling of `from`. */
export function isRespelling(from: Path, to: Path): boolean {
  if (from === to || parentPath(from) !== parentPath(to) || folded(from) !== folded(to))
    return false;
  if (!statusIfAny(to)) return false;
  for (const { path } of childrenOf(parentPath(to))) if (path === to) return false;
  return true;
}

function faultOf([from, to]: Rename, sources: Set<Path>, targets: Set<Path>): string | undefined {
  if (!statusIfAny(from)) return message('No such file or folder');
  const name = baseName(to);
  if (!sources.has(to) && statusIfAny(to) && !isRespelling(from, to)) {
    return message('{name} exists already', { name });
  }
  for (const path of [from, to]) {
    for (let above = parentPath(path); above !== rootPath; above = parentPath(above)) {
      if (!sources.has(above) && !targets.has(above)) continue;
      return message('Its path leads through {name}, which is being renamed too', {
        name: baseName(above),
      });
    }
  }
  return undefined;
}

export function checkRenames(renames: readonly Rename[]): void {
  const sources = new Set(renames.map(([from]) => from));
  const targets = new Set<Path>();
  for (const [, to] of renames) {
    if (targets.has(to)) {
      throw new Refusal(message('Two entries would be named {name}', { name: baseName(to) }));
    }
    targets.add(to);
  }
  for (const pair of renames) {
    try {
      const fault = faultOf(pair, sources, targets);
      if (fault) throw new Refusal(fault);
    } catch (error) {
      throw failureAt(abbreviateHome(pair[0]), error);
    }
  }
}
