import { readdirSync } from 'node:fs';
import { attempt } from '../../base/errors.ts';
import { childPath, native, type Path } from '../../base/path.ts';
import type { IconKind } from './icon.ts';

export interface TypeIcon {
  /** The ids and names of the type and then of its parents. */
  readonly types: readonly string[];
  readonly kind: IconKind;
  /** Where the user keeps `def_` icons. */
  readonly folder: Path;
}

/** The user's icons that would do for a type, the nearest first. */
export function typeIconPaths({ types, kind, folder }: TypeIcon): Path[] {
  const present = attempt(() => readdirSync(native(folder))) ?? [];
  return [...types, kind].flatMap((type) => {
    const name = present.find((own) => own.toLowerCase() === `def_${type.toLowerCase()}.info`);
    return name ? childPath(folder, name) : [];
  });
}
