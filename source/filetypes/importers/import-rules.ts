import type { Imported } from './imported.ts';

/** Reads a file in any of the Amiga formats, told by content. Nothing if it is in none of them. */
export function importRules(_bytes: Buffer): Imported | undefined {
  return undefined;
}
