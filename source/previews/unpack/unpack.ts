import type { Packer } from '../../filetypes/facts.ts';
import type { OpenFile } from '../open-file.ts';

/** The first bytes of what a packed file holds. Nothing if it is not packed, or cannot be unpacked. */
export async function unpackedHead(
  _file: OpenFile,
  _length: number,
): Promise<{ packer: Packer; head: Buffer } | undefined> {
  return undefined;
}
