/**
 * An absolute, normalised path that keeps bytes which are not UTF-8 (see bytes.ts).
 * Node would mangle those, so a Path reaches `node:fs` only through `native`.
 */
export type Path = string & { readonly brand: 'Path' };
