// The icon that a file gets by its type.

import { at, headerLength } from '../../../amiga/icons/classic.ts';
import { withFields } from '../../../amiga/icons/fields.ts';
import { readIconFile } from '../../../amiga/icons/files.ts';
import { type IconImages, usualStack } from '../../../amiga/icons/icon.ts';
import { drawingFor } from '../../../amiga/icons/images/drawings.ts';
import { readImages, withImages } from '../../../amiga/icons/images/images.ts';
import { type TypeIcon, typeIconPaths } from '../../../amiga/icons/type-icons.ts';
import { attempt } from '../../../base/errors.ts';
import { scaled } from './scaling.ts';

function usersIcon(wanted: TypeIcon): Buffer | undefined {
  for (const path of typeIconPaths(wanted)) {
    const bytes = attempt(() => readIconFile(path));
    if (bytes && attempt(() => readImages(bytes))) return bytes;
  }
  return undefined;
}

function drawing({ types, kind }: TypeIcon): IconImages {
  const id = { drawer: 'folder', disk: 'disk-image' }[kind as string];
  return { frames: [drawingFor(id ? [id] : types)], aspect: 1, generation: 'color' };
}

export function typeImages(wanted: TypeIcon): IconImages {
  const own = usersIcon(wanted);
  return own ? readImages(own) : drawing(wanted);
}

/** Magic, version, an unused link, a gadget that selects on a click, and the revision of OS 2. */
function emptyIcon(): Buffer {
  const header = Buffer.alloc(headerLength);
  header.write('e3100001', 'hex');
  header.write('000000030001', at.flags, 'hex');
  header[at.revision] = 1;
  return withFields(header, { stack: usualStack });
}

/** A whole icon file. On a Workbench, the drawings need twice their size. */
export function typeIconFile(wanted: TypeIcon): Buffer {
  const drawn = (): Buffer => {
    const frame = scaled(drawing(wanted).frames[0], { x: 2, y: 2 });
    const bytes = withImages(emptyIcon(), { frames: [frame], aspect: 1 });
    bytes.writeUInt16BE(4, at.flags);
    return bytes;
  };
  return withFields(usersIcon(wanted) ?? drawn(), { kind: wanted.kind, position: undefined });
}
