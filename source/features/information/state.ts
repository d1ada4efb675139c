// What an information window holds.

import type { IconImages } from '../../amiga/icons/icon.ts';
import type { TypeIcon } from '../../amiga/icons/type-icons.ts';
import type { Form } from '../../app/state/form.ts';
import { formatOctal } from '../../base/format.ts';
import type { Point, Size } from '../../base/geometry.ts';
import type { Path } from '../../base/path.ts';
import type { FileInfo } from '../../file-systems/local/file-info.ts';
import type { ModeChange } from '../../jobs/job.ts';
import type { IconSlot, OpenIcon } from '../../previews/pictures/icons/operations.ts';
import type { Count } from '../../search/usage/operations.ts';

export const infoPages = ['general', 'icon', 'tooltypes', 'image'] as const;

export type InfoValues = Readonly<Record<string, string | boolean>>;

export interface InfoState {
  readonly id: number;
  readonly paths: readonly [Path, ...Path[]];
  /** For the first of the paths only, if they are very many. */
  readonly fileInfos: readonly [FileInfo, ...FileInfo[]];
  readonly type: string;
  readonly shape?: Size | undefined;
  readonly count?: Count | undefined;
  readonly counting?: 'running' | 'stopped' | undefined;

  /** By the names of their fields: as they are typed now, and as they were on the disk. */
  readonly values: InfoValues;
  readonly initial: InfoValues;
  readonly bits: ModeChange;

  /** These are only for a single entry. The slot stays as it was found, and `icon` is edited. */
  readonly slot?: IconSlot | undefined;
  readonly icon?: OpenIcon | undefined;
  readonly typeIcon?: TypeIcon | undefined;
  readonly typeImages?: IconImages | undefined;
  readonly toolTypes: readonly string[];
  /** The tooltype that last had the focus. */
  readonly line: number;
  readonly scroll: Point;
}

/** The bits that all the entries would have, and those that only some would. */
export function infoMode({ fileInfos, bits }: Pick<InfoState, 'fileInfos' | 'bits'>): {
  all: number;
  some: number;
} {
  const modes = fileInfos.map(({ mode }) => ((mode & ~bits.clear) | bits.set) & 0o7777);
  const all = modes.reduce((first, second) => first & second);
  return { all, some: modes.reduce((first, second) => first | second) & ~all };
}

export function infoOctal(info: Pick<InfoState, 'fileInfos' | 'bits'>): string {
  const { all, some } = infoMode(info);
  return some ? '' : formatOctal(all);
}

export function parseOctal(text: string | boolean | undefined): number | undefined {
  const digits = String(text).trim();
  return /^0?[0-7]{3,4}$/.test(digits) ? Number.parseInt(digits, 8) : undefined;
}

declare module '../../app/state/form.ts' {
  interface Form {
    readonly info?: InfoState;
  }
}

declare module '../../app/state/state.ts' {
  interface State {
    /** Information windows that wait out of sight. */
    readonly aside: readonly Form[];
  }
}
