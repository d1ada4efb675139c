import { scratchFolder } from './scratch.ts';

/** What a disk runner hands to an operation, for a new file with this content. */
export function callFor(content) {
  return { path: `${scratchFolder({ file: content })}/file`, remote: false, report() {} };
}
