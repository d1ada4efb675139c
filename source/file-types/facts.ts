/** How a file is packed, when its type is that of what is inside. */
export type Packer = 'gzip' | 'bzip2' | 'xz' | 'zstd' | 'powerpacker' | 'xpk';

/** Rules see this much of a file. */
export const headLength = 2048;

/** What a deep scan knows of a file. Of a packed one, all but `executable` is about its content. */
export interface Facts {
  /** The first bytes, one character each. */
  readonly head: string;
  /** By content alone: at least `text/plain`, `application/octet-stream` or `inode/…`. */
  readonly mime: string;
  readonly text: boolean;
  /** The usual extension, where the content is recognised. */
  readonly extension?: string | undefined;
  /** The program on a `#!` line, without its folder and version. */
  readonly interpreter?: string | undefined;
  readonly executable: boolean;
  /** The file's own name, which differs when it was reached by a link. */
  readonly realName?: string | undefined;
  readonly packed?: Packer | undefined;
}

/** A folder, pipe, socket or device. */
export function isSpecial({ mime }: Facts): boolean {
  return mime.startsWith('inode/') && mime !== 'inode/x-empty';
}
