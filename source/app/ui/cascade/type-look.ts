import { attempt } from '../../../base/errors.ts';
import type { Path } from '../../../base/path.ts';
import type { FileType } from '../../../file-types/file-type.ts';
import { parseStyle } from '../../../settings/style-words.ts';
import type { Style } from '../../../terminal/style.ts';
import { iconOf, typeOf } from '../../state/identity.ts';
import type { State } from '../../state/state.ts';

export type TypeSource = Pick<State, 'types' | 'examined' | 'settings'>;

export interface TypeLook {
  readonly style: Style | undefined;
  readonly icon: string | undefined;
}

const styles = new WeakMap<FileType, Style | undefined>();

/** How a file's type shows in its row. */
export function typeLook(source: TypeSource, path: Path, name: string): TypeLook | undefined {
  const type = typeOf(source, path, name);
  if (!type) return undefined;
  if (!styles.has(type)) {
    const color = source.types?.inherited(type, 'color');
    styles.set(type, color ? attempt(() => parseStyle(color)) : undefined);
  }
  const { icons } = source.settings;
  return { style: styles.get(type), icon: icons === 'menus' ? undefined : iconOf(source, type) };
}
