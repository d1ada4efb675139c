import { constants } from 'node:os';
import { getSystemErrorMap } from 'node:util';
import { message, type Phrase, phrase } from './messages.ts';

/** A failure whose message is written for the user. */
export class Refusal extends Error {
  readonly code: string | undefined;

  constructor(text: string, code?: string) {
    super(text);
    this.code = code;
  }
}

const causes: Readonly<Record<string, Phrase>> = {
  E2BIG: phrase('Too many files for one command line'),
  EACCES: phrase('Permission denied'),
  EAGAIN: phrase('Not ready to be read'),
  EBUSY: phrase('It is in use, or a disk is mounted on it'),
  EDQUOT: phrase('Your disk quota is used up'),
  EEXIST: phrase('It exists already'),
  EFBIG: phrase('The file is too large for this disk'),
  EILSEQ: phrase('This disk does not take that name'),
  EINVAL: phrase('This disk does not take that name or request'),
  EHOSTDOWN: phrase('The mount is no longer connected'),
  EIO: phrase('The disk reported an input/output error'),
  EISDIR: phrase('It is a folder'),
  ELOOP: phrase('The link leads back to itself'),
  EMLINK: phrase('It has too many links already'),
  EMFILE: phrase('Too many files are open'),
  ENAMETOOLONG: phrase('The name or the path is too long'),
  ENFILE: phrase('Too many files are open'),
  ENODEV: phrase('The disk is no longer there'),
  ENOENT: phrase('No such file or folder'),
  ENOMEM: phrase('There is not enough memory'),
  ENOSPC: phrase('The disk is full'),
  ENOSYS: phrase('This disk cannot do that'),
  ENOTCONN: phrase('The mount is no longer connected'),
  ENOTDIR: phrase('Not a folder'),
  ENOTEMPTY: phrase('The folder is not empty'),
  ENOTSUP: phrase('This disk cannot do that'),
  EPERM: phrase('Not permitted'),
  EROFS: phrase('The disk is read-only'),
  ESTALE: phrase('The server no longer knows this file'),
  ETIMEDOUT: phrase('There was no answer in time'),
  ETXTBSY: phrase('It is a program that is running'),
  EXDEV: phrase('It is on another disk'),
};

export function errorName(number: number): string | undefined {
  return Object.entries(constants.errno).find(([, own]) => own === number)?.[0];
}

export function errorCode(error: unknown): string | undefined {
  if (!(error instanceof Error && 'code' in error && typeof error.code === 'string'))
    return undefined;
  // Node has no names of its own for some, such as EDQUOT and ESTALE.
  const nameless = /^unknown/i.test(error.code) && 'errno' in error;
  return (nameless && errorName(-Number(error.errno))) || error.code;
}

export function isMissing(error: unknown): boolean {
  const code = errorCode(error);
  return code === 'ENOENT' || code === 'ENOTDIR';
}

/** Node's own message for a failed call has the call's name and its path, which may be a temporary one. */
function describeSystemError(error: Error): string | undefined {
  const code = errorCode(error);
  const [, text] = [...getSystemErrorMap().values()].find(([name]) => name === code) ?? [];
  if (text) return text.charAt(0).toUpperCase() + text.slice(1);
  const isFromSystem = 'syscall' in error || (code !== undefined && code in constants.errno);
  return isFromSystem
    ? message('The system reported error {code}', { code: code ?? '' })
    : undefined;
}

/** The cause of an error in plain words, without the call or the path. */
export function causeOf(error: unknown): string {
  if (error instanceof Refusal) return error.message;
  const known = causes[errorCode(error) ?? ''];
  if (known) return message(known);
  return error instanceof Error ? (describeSystemError(error) ?? error.message) : String(error);
}

/** An error that names what it is about. */
export function failureAt(subject: string, error: unknown): Refusal {
  const text = message('{subject}: {cause}', { subject, cause: causeOf(error) });
  return new Refusal(text, errorCode(error));
}

/** For `catch`: fails again, naming the subject. */
export function withContext(subject: string): (error: unknown) => never {
  return (error) => {
    throw failureAt(subject, error);
  };
}

/** For look-ups whose failure only means "not known". */
export function attempt<Result>(work: () => Result): Result | undefined {
  try {
    return work();
  } catch {
    return undefined;
  }
}
