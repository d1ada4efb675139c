import { writeSync } from 'node:fs';
import { attempt, errorCode } from '../base/errors.ts';
import { sanitize } from '../base/glyphs.ts';

/** Writes all of it to standard output before returning. Returns false if nobody reads any more. */
export function print(content: string | Buffer): boolean {
  for (let rest = Buffer.from(content); rest.length > 0; ) {
    try {
      rest = rest.subarray(writeSync(1, rest));
    } catch (error) {
      if (errorCode(error) === 'EPIPE') return false;
      if (errorCode(error) !== 'EAGAIN') throw error;
    }
  }
  return true;
}

export function complain(text: string): void {
  attempt(() => writeSync(2, `topaz: ${sanitize(text)}\n`));
}
