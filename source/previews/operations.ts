import type { Call } from '../places/disk/protocol.ts';
import { withFile } from './open-file.ts';
import { readExcerpt } from './read-excerpt.ts';
import { findLine, findText } from './search.ts';
import { detectTextForm } from './text-form.ts';

/** ELF, Windows and Mach-O executables. */
const programMagic = /^(7f454c46|4d5a|c[ef]faedfe|cafebabe)/;

/** What the disk runners do for previews and the viewer. */
export const previewOperations = {
  readExcerpt,
  findText,
  findLine,
  classify: ({ path }: Call): Promise<'text' | 'program' | 'data'> =>
    withFile(path, async (file) => {
      if (await detectTextForm(file)) return 'text';
      return programMagic.test(file.read(0, 4).toString('hex')) ? 'program' : 'data';
    }),
};
