export const archiveSuffix =
  /(?<=.)\.(tar(\.(gz|bz2|xz|zst))?|t(gz|bz2?|xz|zst)|zip|7z|rar|lha|lzh|iso|cb[zr])$/i;

/** The name of the folder that an archive is unpacked into. */
export function folderNameFor(name: string): string {
  const stem = name.replace(archiveSuffix.test(name) ? archiveSuffix : /(?<=.)\.[^.]*$/, '');
  return stem === name || /^\.+$/.test(stem) ? `${name} unpacked` : stem;
}
