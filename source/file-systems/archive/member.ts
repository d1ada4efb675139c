import { Refusal } from '../../base/errors.ts';
import { message } from '../../base/messages.ts';
import type { Path } from '../../base/path.ts';
import type { EntryKind } from '../../places/listing.ts';
import type { Chunks } from '../file-system.ts';

/** An entry as its archive has it. Plain data, so that an index can be kept in a file. */
export interface Member {
  /** Its path. With `legacy`, that and `link` are still bytes, as Latin-1. */
  name: string;
  legacy?: boolean | undefined;
  link?: string | undefined;
  /** It is another name of the earlier member that `link` names. */
  hard?: boolean | undefined;
  readonly kind: EntryKind;
  readonly size: number;
  readonly modified: number;
  /** Zero where the archive has none. */
  readonly mode: number;
  /** Its position among the archive's entries, and that of its header or data in the file. */
  readonly number: number;
  readonly offset: number;
  readonly packedSize?: number;
  readonly method?: string | number | undefined;
  readonly crc?: number;
  readonly encrypted?: boolean;
}

/** An archive as a file of this machine. */
export interface Source {
  readonly file: Path;
  readonly name: string;
  readonly size: number;
  readonly modified: number;
  readonly password: string | undefined;
}

export type Contents = AsyncIterable<readonly [Member, Chunks]>;

export interface Format {
  /** Whether a backslash parts the folders of a name, as it did on DOS. */
  readonly backslashes?: true;
  list(source: Source): Promise<Member[]>;
  /** `members` are in the archive's order. */
  contents(source: Source, members: readonly Member[]): Contents;
}

const mostMembers = 2_000_000;

export function checkCount(count: number): void {
  if (count > mostMembers)
    throw new Refusal(message('The archive has more than the limit of 2,000,000 entries'));
}

export function damaged(): Refusal {
  return new Refusal(message('The archive is damaged or cut off'));
}

export function needsPassword(given: string | undefined): Refusal {
  return new Refusal(
    given === undefined ? message('It needs a password') : message('The password is wrong'),
    'EPASSWORD',
  );
}

export function unknownMethod(method: string): Refusal {
  return new Refusal(
    message('It is packed by the method {method}, which Topaz cannot unpack', { method }),
  );
}

/** The date and time of MS-DOS, which are local. */
export function dosTime(stamp: number): number {
  const bits = (shift: number, count: number): number => (stamp >>> shift) & ((1 << count) - 1);
  return new Date(
    1980 + bits(25, 7),
    bits(21, 4) - 1,
    bits(16, 5),
    bits(11, 5),
    bits(5, 6),
    2 * bits(0, 5),
  ).getTime();
}

export function dosStamp(time: number): number {
  const date = new Date(Math.max(time, new Date(1980, 0, 1).getTime()));
  const year = Math.min(127, date.getFullYear() - 1980);
  const day = (year << 9) | ((date.getMonth() + 1) << 5) | date.getDate();
  return (
    day * 0x10000 + ((date.getHours() << 11) | (date.getMinutes() << 5) | (date.getSeconds() >> 1))
  );
}

/** Content that fails when it is read, so that the other members can still be had. */
export function unreadable(method: string): Chunks {
  return {
    [Symbol.iterator]() {
      throw unknownMethod(method);
    },
  };
}
