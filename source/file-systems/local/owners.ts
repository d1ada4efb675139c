import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { userInfo } from 'node:os';
import { attempt } from '../../base/errors.ts';

type Database = 'passwd' | 'group';

const known: Partial<Record<Database, Map<number, string>>> = {};

function rowsOf(table = ''): (readonly [number, string])[] {
  return Array.from(
    table.matchAll(/^([^:\n]+):[^:\n]*:(\d+):/gm),
    ([, name = '', id]) => [Number(id), name] as const,
  );
}

function read(database: Database): Map<number, string> {
  const rows = rowsOf(attempt(() => readFileSync(`/etc/${database}`, 'utf8')));
  // The user may come from a directory service, which only the system can ask.
  const self = database === 'passwd' ? attempt(() => userInfo()) : undefined;
  return new Map([...rows.reverse(), ...(self ? [[self.uid, self.username] as const] : [])]);
}

function namesIn(database: Database): Map<number, string> {
  known[database] ??= read(database);
  return known[database];
}

export const ownerName = (id: number): string => namesIn('passwd').get(id) ?? String(id);
export const groupName = (id: number): string => namesIn('group').get(id) ?? String(id);

/** The number of a user or group that is given by name or by number. */
export function idOf(database: Database, name: string): number | undefined {
  const listed = [...namesIn(database)].find(([, own]) => own === name)?.[0];
  if (listed !== undefined) return listed;
  if (/^\d+$/.test(name)) return Number(name) < 2 ** 32 - 1 ? Number(name) : undefined;
  const options = { encoding: 'utf8', timeout: 3000, stdio: 'pipe', cwd: '/' } as const;
  return rowsOf(attempt(() => execFileSync('getent', [database, '--', name], options)))[0]?.[0];
}
