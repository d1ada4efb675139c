import { readdirSync } from 'node:fs';
import { attempt } from '../../base/errors.ts';
import {
  baseName,
  childPath,
  homePath,
  native,
  type Path,
  parentPath,
  typedPath,
} from '../../base/path.ts';
import { compileQuery } from '../../base/patterns/query.ts';
import { readUserFile } from '../../settings/config-file.ts';

/** As in ssh itself. */
const deepestInclude = 16;

export const sshConfigPath = (): Path => childPath(homePath(), '.ssh/config');

function included(pattern: string): Path[] {
  const path = typedPath(parentPath(sshConfigPath()), pattern);
  if (!/[*?]/.test(baseName(path))) return [path];
  const names = attempt(() => readdirSync(native(parentPath(path)))) ?? [];
  const matches = attempt(() => compileQuery(baseName(path))) ?? (() => false);
  return names
    .filter((name) => matches(name))
    .sort()
    .map((name) => childPath(parentPath(path), name));
}

function hostsIn(file: Path, seen: Set<Path>, depth: number): string[] {
  if (seen.has(file) || depth > deepestInclude) return [];
  seen.add(file);
  const lines = (attempt(() => readUserFile(file)) ?? '').matchAll(
    /^[ \t]*(host|include)[ \t=]+([^#\n]*)/gim,
  );
  return Array.from(lines).flatMap(([, keyword = '', rest = '']) => {
    const words = (rest.match(/"[^"]*"|\S+/g) ?? []).map((word) => word.replaceAll('"', ''));
    if (keyword.toLowerCase() === 'host') return words.filter((word) => /^\w[\w.-]*$/.test(word));
    return words.flatMap(included).flatMap((path) => hostsIn(path, seen, depth + 1));
  });
}

/** The hosts that `~/.ssh/config` names, less its patterns. */
export function configuredHosts(): string[] {
  return [...new Set(hostsIn(sshConfigPath(), new Set(), 0))];
}
