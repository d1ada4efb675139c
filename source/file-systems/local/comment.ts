// A file's comment, in the extended attribute where desktops keep it.
import { decodeBytes, encodeBytes } from '../../base/bytes.ts';
import { errorCode, Refusal } from '../../base/errors.ts';
import { message } from '../../base/messages.ts';
import type { Path } from '../../base/path.ts';
import { system } from './system.ts';

const attribute = 'user.xdg.comment';

/** Empty if it has none, and nothing where comments cannot be had. */
export function readComment(path: Path): string | undefined {
  try {
    const bytes = system()?.attribute(path, attribute);
    return bytes && decodeBytes(bytes);
  } catch (error) {
    return errorCode(error) === 'ENODATA' ? '' : undefined;
  }
}

export function writeComment(path: Path, comment: string): void {
  const calls = system();
  if (!calls) throw new Refusal(message('The disk does not keep that comment'));
  try {
    if (comment) calls.setAttribute(path, attribute, encodeBytes(comment));
    else calls.removeAttribute(path, attribute);
  } catch (error) {
    // A comment that is too long is refused as if the disk were full.
    if (!/^(ENOSPC|E2BIG|ERANGE|ENOTSUP)$/.test(errorCode(error) ?? '')) throw error;
    throw new Refusal(message('The disk does not keep that comment'));
  }
}
