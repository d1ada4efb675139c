import { writeSync } from 'node:fs';
import { errorCode } from '../base/errors.ts';

/** Writes all of it to standard output before returning. A closed pipe ends it quietly. */
export function print(content: string | Buffer): void {
  for (let rest = Buffer.from(content); rest.length > 0; ) {
    try {
      rest = rest.subarray(writeSync(1, rest));
    } catch (error) {
      if (errorCode(error) === 'EPIPE') return;
      if (errorCode(error) !== 'EAGAIN') throw error;
    }
  }
}
