import type { Call } from '../places/disk/protocol.ts';
import { withFile } from './open-file.ts';
import { readExcerpt } from './read-excerpt.ts';
import { findLine, findText } from './search.ts';
import { detectTextForm } from './text-form.ts';

/** A desktop's opener might run these, and browsing runs nothing. */
const launchers = /\.(jar|jnlp|msi|lnk|appimage|desktop|command|exe|com|scr|flatpakref)$/i;
/** ELF, a script with a payload, Windows and Mach-O executables. */
const programMagic = /^(7f454c46|2321|4d5a|c[ef]faedfe|cafebabe)/;

/** What the disk runners do for previews and the viewer. */
export const previewOperations = {
  readExcerpt,
  findText,
  findLine,
  /** `named` is the path as the user sees it, which for a link is not that of the file. */
  classify: ({ path }: Call, named: string): Promise<'text' | 'program' | 'data'> =>
    withFile(path, async (file) => {
      if (await detectTextForm(file)) return 'text';
      const runs =
        launchers.test(path) ||
        launchers.test(named) ||
        programMagic.test(file.read(0, 4).toString('hex'));
      return runs ? 'program' : 'data';
    }),
};
