/** The program on a `#!` line, without its folder or version. */
export function interpreterOf(head: string): string | undefined {
  const words = /^#![ \t]*(.*)/.exec(head)?.[1]?.split(/\s+/) ?? [];
  const names = words
    .filter((word) => !/^-|=/.test(word))
    .map((word) => word.slice(word.lastIndexOf('/') + 1));
  return names.find((name) => name !== 'env')?.replace(/[\d.]+$/, '');
}
