import { userFolder } from '../base/folders.ts';
import { childPath, type Path } from '../base/path.ts';
import type { Settings } from '../settings/schema.ts';

/** What work in archives and on servers must know. It goes along with each request and each job. */
export interface VirtualOptions extends Pick<Settings, 'ssh' | 'server_timeout' | 'archive_names'> {
  /** By the archive's path. They are never written anywhere. */
  readonly passwords: Readonly<Record<string, string>>;
  /** Private, and cleared when the program ends. */
  readonly copies: Path;
  /** Whether ssh asks its questions through the control port, or else on the terminal. */
  readonly asksOnScreen: boolean;
}

export const copiesFolder = (): Path => childPath(userFolder('CACHE'), 'copies');

let current: VirtualOptions | undefined;

export function virtualOptions(): VirtualOptions {
  current ??= {
    ssh: 'ssh',
    server_timeout: 30,
    archive_names: 'auto',
    passwords: {},
    copies: childPath(copiesFolder(), String(process.pid)),
    asksOnScreen: false,
  };
  return current;
}

export function setVirtualOptions(changes: Partial<VirtualOptions>): void {
  current = { ...virtualOptions(), ...changes };
}

export function useVirtualSettings({ ssh, server_timeout, archive_names }: Settings): void {
  setVirtualOptions({ ssh, server_timeout, archive_names });
}
