// The Linux calls that Node lacks, through the optional package koffi.

import { constants } from 'node:fs';
import type * as Koffi from 'koffi';
import { encodeBytes } from '../../base/bytes.ts';
import { attempt, errorName } from '../../base/errors.ts';
import type { Path } from '../../base/path.ts';
import { onlyHere } from '../../base/path.ts';
import { isVirtual } from '../../base/virtual-path.ts';

/** An open file, or a path whose last link is not followed. */
export type Handle = number | Path;

export interface Footprint {
  readonly size: number;
  readonly modified: number;
  /** Of 512 bytes. */
  readonly blocks: number;
  readonly links: number;
  /** The same for all names of one file. For a local one it is looked up only if `links` is above one. */
  readonly identity?: string | undefined;
}

type Argument = string | number | bigint | Buffer | BigInt64Array | null;

const workingFolder = -100;
const noFollow = 0x100;
const noAutomount = 0x800;
/** Link count, date, size and blocks. */
const measures = 0x644;
const closeOnExec = 0x80000;
const noReplace = 1;
const cloneRequest = 0x40049409;
const seekData = 3;
const beginWriting = 2;
const writeAndWait = 7;
const notNeeded = 4;
const billion = 1_000_000_000n;

function terminated(text: string): string | Buffer {
  // The system would stop reading at the zero byte, and take the archive for its member.
  if (isVirtual(text)) throw onlyHere();
  return text.isWellFormed() ? text : encodeBytes(`${text}\0`);
}

function bind(koffi: typeof Koffi) {
  const library = koffi.load(null);

  /** Looks the function up at its first use, since not every C library has them all. */
  function call(signature: string): (...values: Argument[]) => number {
    let bound: ((...values: Argument[]) => number | bigint) | undefined;
    return (...values) => {
      bound ??= attempt(() => library.func(signature));
      const result = bound ? Number(bound(...values)) : -1;
      if (result >= 0) return result;
      const code = bound ? errorName(koffi.errno()) : 'ENOSYS';
      throw Object.assign(new Error(code), { code });
    };
  }

  /** The two forms of a call on extended attributes. */
  function onHandle(result: string, name: string, rest: string) {
    const [byDescriptor, byPath] = [
      call(`${result} f${name}(int, ${rest})`),
      call(`${result} l${name}(const char *, ${rest})`),
    ];
    return (handle: Handle, ...values: Argument[]): number =>
      typeof handle === 'number'
        ? byDescriptor(handle, ...values)
        : byPath(terminated(handle), ...values);
  }

  const rename = call('int renameat2(int, const char *, int, const char *, unsigned int)');
  const copy = call('long copy_file_range(int, void *, int, void *, size_t, unsigned int)');
  const send = call('long sendfile(int, int, void *, size_t)');
  const control = call('int ioctl(int, unsigned long, int)');
  const seek = call('long lseek(int, long, int)');
  const flushRange = call('int sync_file_range(int, long, long, unsigned int)');
  const advise = call('int posix_fadvise(int, long, long, int)');
  const timesByDescriptor = call('int futimens(int, const void *)');
  const timesByPath = call('int utimensat(int, const char *, const void *, int)');
  const makePipe = call('int mkfifo(const char *, unsigned int)');
  const makeNode = call('int mknod(const char *, unsigned int, uint64_t)');
  const statusAt = call('int statx(int, const char *, int, unsigned int, void *)');
  const open = call('int open(const char *, int)');
  const close = call('int close(int)');
  const readEntries = call('long getdents64(int, void *, size_t)');
  const list = onHandle('long', 'listxattr', 'void *, size_t');
  const get = onHandle('long', 'getxattr', 'const char *, void *, size_t');
  const set = onHandle('int', 'setxattr', 'const char *, const void *, size_t, int');
  const remove = onHandle('int', 'removexattr', 'const char *');

  // The most that Linux allows for a list of names, and for a value.
  const scratch = Buffer.allocUnsafe(1 << 16);
  const status = Buffer.alloc(256);
  const numbers = new BigInt64Array(4);
  const [inputOffset, outputOffset] = [new BigInt64Array(1), new BigInt64Array(1)];
  const nameBytes = (name: string): Buffer => Buffer.from(`${name}\0`, 'latin1');

  function putTime(at: number, nanoseconds: bigint): void {
    const fraction = ((nanoseconds % billion) + billion) % billion;
    numbers[at] = (nanoseconds - fraction) / billion;
    numbers[at + 1] = fraction;
  }

  return {
    renameNoReplace: (from: Path, to: Path) =>
      rename(workingFolder, terminated(from), workingFolder, terminated(to), noReplace),
    flushFileSystem: call('int syncfs(int)'),
    beginFlush: (file: number, start: number, length: number) =>
      flushRange(file, start, length, beginWriting),
    /** The next read of the file then comes from its disk. Only pages that are written out can go. */
    dropCache(file: number): void {
      flushRange(file, 0, 0, writeAndWait);
      advise(file, 0, 0, notNeeded);
    },
    clone: (input: number, output: number) => control(output, cloneRequest, input),
    nextData: (file: number, position: number) => seek(file, position, seekData),
    copyRange(input: number, output: number, position: number, length: number): number {
      inputOffset[0] = BigInt(position);
      outputOffset[0] = BigInt(position);
      const copied = attempt(() => copy(input, inputOffset, output, outputOffset, length, 0));
      if (copied !== undefined) return copied;
      // That call does not cross file systems. This one does, and still spares a copy through memory.
      seek(output, position, 0);
      return send(output, input, inputOffset, length);
    },
    setTimes(handle: Handle, accessed: bigint, modified: bigint): void {
      putTime(0, accessed);
      putTime(2, modified);
      if (typeof handle === 'number') timesByDescriptor(handle, numbers);
      else timesByPath(workingFolder, terminated(handle), numbers, noFollow);
    },
    /**
     * Gives each name, as Latin-1, and the kernel's number for its kind. Node's own reading also
     * sorts, and makes a string in C++ for each name, which together take a fifth longer.
     */
    readFolder(path: Path, visit: (name: string, type: number) => void): void {
      const folder = open(terminated(path), constants.O_DIRECTORY | closeOnExec);
      try {
        const next = (): number => readEntries(folder, scratch, scratch.length);
        for (let length = next(); length > 0; length = next()) {
          const text = scratch.toString('latin1', 0, length);
          for (
            let at = 0;
            at < length;
            at += text.charCodeAt(at + 16) | (text.charCodeAt(at + 17) << 8)
          ) {
            const name = text.slice(at + 19, text.indexOf('\0', at + 19));
            if (name !== '.' && name !== '..') visit(name, text.charCodeAt(at + 18));
          }
        }
      } finally {
        close(folder);
      }
    },
    /** For an entry of an open folder; nothing if that fails. */
    measureIn(folder: number, name: string): Footprint | undefined {
      if (
        attempt(() =>
          statusAt(folder, terminated(name), noFollow | noAutomount, measures, status),
        ) === undefined
      )
        return undefined;
      const wide = (at: number): number =>
        status.readUInt32LE(at) + status.readInt32LE(at + 4) * 2 ** 32;
      return {
        size: wide(40),
        modified: wide(112) * 1000,
        blocks: wide(48),
        links: status.readUInt32LE(16),
      };
    },
    makePipe: (path: Path) => makePipe(terminated(path), 0o600),
    makeNode: (path: Path, mode: number, device: bigint) =>
      makeNode(terminated(path), mode, device),
    /** Names of attributes are bytes, held as Latin-1. */
    attributeNames(handle: Handle): string[] {
      // Asking for the size alone spares the kernel a buffer, and most files have none.
      if (list(handle, null, 0) === 0) return [];
      const length = list(handle, scratch, scratch.length);
      return scratch.toString('latin1', 0, length).split('\0').slice(0, -1);
    },
    attribute: (handle: Handle, name: string): Buffer =>
      Buffer.from(scratch.subarray(0, get(handle, nameBytes(name), scratch, scratch.length))),
    setAttribute: (handle: Handle, name: string, value: Buffer) =>
      set(handle, nameBytes(name), value, value.length, 0),
    removeAttribute: (handle: Handle, name: string) => remove(handle, nameBytes(name)),
  };
}

/** The constants and sizes above hold on these. */
const supported =
  process.platform === 'linux' && /^(x64|arm64|riscv64|loong64)$/.test(process.arch);

let loaded: { calls: ReturnType<typeof bind> | undefined } | undefined;

/** Missing on other systems and where the package is not installed; every use has a way without. */
export function system(): ReturnType<typeof bind> | undefined {
  loaded ??= { calls: supported ? attempt(() => bind(require('koffi'))) : undefined };
  return loaded.calls;
}
