import { readFileSync } from 'node:fs';
import { userInfo } from 'node:os';
import { attempt } from '../../base/errors.ts';

let owners: Map<number, string> | undefined;

function readOwners(): Map<number, string> {
  const table = attempt(() => readFileSync('/etc/passwd', 'utf8')) ?? '';
  const rows = Array.from(
    table.matchAll(/^([^:\n]+):[^:\n]*:(\d+):/gm),
    ([, name = '', id]) => [Number(id), name] as const,
  );
  // The user may come from a directory service, which only the system can ask.
  const self = attempt(() => userInfo());
  return new Map([...rows.reverse(), ...(self ? [[self.uid, self.username] as const] : [])]);
}

export function ownerName(id: number): string {
  owners ??= readOwners();
  return owners.get(id) ?? String(id);
}
