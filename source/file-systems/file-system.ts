// The one interface to folders, archives and servers.
import { causeOf, errorCode, Refusal } from '../base/errors.ts';
import { message } from '../base/messages.ts';
import type { Path } from '../base/path.ts';
import type { EntryKind } from '../places/listing.ts';
import type { Space } from '../places/place.ts';

export interface Item {
  readonly path: Path;
  readonly kind: EntryKind;
  readonly size: number;
  readonly modified: number;
  /** With the bits of its kind. */
  readonly mode: number;
  readonly link?: string | undefined;
  readonly user?: number | undefined;
  readonly group?: number | undefined;
  /** The same for all names of one file, where that is known. */
  readonly twin?: string | undefined;
  /** These three are known for local files, and the number of names also in a server's listing. */
  readonly inode?: number | undefined;
  readonly changed?: number | undefined;
  readonly links?: number | undefined;
  /** The number of an archive's member that its path does not lead to, since a later one has that too. */
  readonly member?: number | undefined;
  /** What a server has left out, as the protocol allows. The fields then hold stand-ins. */
  readonly unknown?: readonly ('size' | 'mode' | 'modified')[] | undefined;
}

export type Chunks = AsyncIterable<Buffer> | Iterable<Buffer>;

/** What differs between file systems. Code above them asks for these, never for the kind of a path. */
export interface Capabilities {
  /** Its paths work with system calls and in other programs, and the journal can undo its changes. */
  readonly native: boolean;
  /** It needs a connection, and requests have network latency, so several at once are quicker. */
  readonly remote: boolean;
  readonly writable: boolean;
  readonly trash: boolean;
  readonly links: boolean;
  /** It tells which names are one file. */
  readonly hardLinks: boolean;
  readonly modes: boolean;
  /** Making an entry fails if the name is taken, and a written file's size and time come from the disk. */
  readonly strictWrites: boolean;
}

export const noCapabilities: Capabilities = {
  native: false,
  remote: false,
  writable: false,
  trash: false,
  links: false,
  hardLinks: false,
  modes: false,
  strictWrites: false,
};

/** One line of the registry. It is loaded at every start, so `open` imports the code that does the work. */
export interface Scheme {
  readonly capabilities: Capabilities;
  open(server: string): Promise<FileSystem>;
  /** The servers that the user has configured, for Start. */
  configured?(): Promise<{ name: string; path: Path }[]>;
}

export interface FileSystem {
  readonly capabilities: Capabilities;
  /** Differs once the file that it is read from has changed. */
  readonly version?: string;
  /** Undefined if it does not exist. */
  stat(path: Path, follows?: boolean): Promise<Item | undefined>;
  list(path: Path): Promise<Item[]>;
  /** Where names alone are quicker to get. */
  namesIn?(path: Path): Iterable<string>;
  /** Without `end` it reads until the file ends, whatever its size is said to be. */
  read(file: Item, start?: number, end?: number): Chunks;
  /** Where reading files one by one would start from the beginning each time. */
  readTogether?(files: readonly Item[]): AsyncIterable<readonly [Item, Chunks]>;
  /** Only one that is `writable` has these. */
  remove?(item: Pick<Item, 'path' | 'kind'>): Promise<void>;
  makeFolder?(path: Path, mode?: number): Promise<void>;
  /** Tells one disk from another. It throws if the folder is missing. */
  deviceOf?(folder: Path): Promise<string>;
  space?(path: Path): Promise<Space | undefined>;
  namesOf?(item: Item): Promise<{ owner: string; group: string }>;
  /** With every link followed, and `~` spelt out. */
  realPath?(path: Path): Promise<Path>;
  /** Forgets what it has cached, so that the next answers come from the disk. */
  refresh?(): Promise<void>;
  disconnect?(onlyIfSilent: boolean): void;
}

export interface Attributes {
  readonly size?: number | undefined;
  readonly user?: number | undefined;
  readonly group?: number | undefined;
  readonly mode?: number | undefined;
  /** In milliseconds, of which a server may keep only the seconds. */
  readonly modified?: number | undefined;
}

/** A file that is open for writing. Either call closes it. */
export interface FileWriter {
  /** Writes all of a new file. Gives what is then said of it. */
  fill(chunks: Chunks, attributes: Attributes, flushes: boolean): Promise<Attributes>;
  /** Gives an existing file of length `former` new contents. */
  overwrite(
    read: (start: number, end: number) => Chunks,
    size: number,
    former: number,
  ): Promise<void>;
}

/** How jobs change what is not `native`. Native changes go through the journal instead. */
export interface WritableFileSystem extends FileSystem {
  /** How many files may be open at once. */
  readonly lanes: number;
  readonly isConnected: boolean;
  openForWriting(path: Path, isNew: boolean): Promise<FileWriter>;
  makeFolder(path: Path, mode?: number): Promise<void>;
  makeLink(path: Path, target: string, modified: number): Promise<void>;
  change(path: Path, attributes: Attributes): Promise<void>;
  /** Fails rather than replace. */
  rename(from: Path, to: Path): Promise<void>;
  /** In one step where it can. Elsewhere the old file waits at `aside` until the new one stands. */
  replace(from: Path, to: Path, aside: Path): Promise<void>;
  remove(item: Pick<Item, 'path' | 'kind'>): Promise<void>;
  flushFolder(path: Path): Promise<void>;
}

export function isWritable(fileSystem: FileSystem): fileSystem is WritableFileSystem {
  return 'openForWriting' in fileSystem;
}

/** Differs once the file, or an archive that it lies in, has changed. */
export function itemVersion({ version }: FileSystem, { size, modified }: Item): string {
  return [version, size, modified].join();
}

const kindBits: readonly (readonly [EntryKind, number])[] = [
  ['file', 0o100000],
  ['folder', 0o040000],
  ['link', 0o120000],
  ['pipe', 0o010000],
  ['socket', 0o140000],
  ['character-device', 0o020000],
  ['block-device', 0o060000],
];

export function kindOfMode(mode: number): EntryKind | undefined {
  return kindBits.find(([, bits]) => (mode & 0o170000) === bits)?.[0];
}

export function modeOf(kind: EntryKind, permissions: number): number {
  return (kindBits.find(([own]) => own === kind)?.[1] ?? 0) | (permissions & 0o7777);
}

export function readOnly(): Refusal {
  return new Refusal(message('An archive cannot be changed; copy out of it instead'));
}

export function missing(): Refusal {
  return new Refusal(message('No such file or folder'), 'ENOENT');
}

export async function requireItem(
  fileSystem: FileSystem,
  path: Path,
  follows = true,
): Promise<Item> {
  const item = await fileSystem.stat(path, follows);
  if (item) return item;
  throw missing();
}

/** In the order that suits the file system. Each file must be read before the next is asked for. */
export async function* contentsOf(
  fileSystem: FileSystem,
  files: readonly Item[],
): AsyncGenerator<readonly [Item, Chunks]> {
  if (fileSystem.readTogether) yield* fileSystem.readTogether(files);
  else for (const file of files) yield [file, fileSystem.read(file)];
}

export async function allOf(chunks: Chunks): Promise<Buffer> {
  const pieces: Buffer[] = [];
  for await (const piece of chunks) pieces.push(piece);
  return Buffer.concat(pieces);
}

export async function lengthOf(chunks: Chunks): Promise<number> {
  let length = 0;
  for await (const piece of chunks) length += piece.length;
  return length;
}

/** Several at a time, which on a server shares out the wait for each answer. It stops at the first failure. */
export async function eachAtOnce<Value>(
  values: readonly Value[],
  work: (value: Value, index: number) => Promise<unknown>,
  most = 32,
): Promise<void> {
  const failures: unknown[] = [];
  let next = 0;
  const lane = async (): Promise<void> => {
    for (let index = next++; index < values.length && failures.length === 0; index = next++)
      await work(values[index] as Value, index).catch((error: unknown) => failures.push(error));
  };
  await Promise.all(Array.from({ length: Math.min(most, values.length) }, lane));
  if (failures.length > 0) throw failures[0];
}

/** Follows no link. */
export async function removeItems(
  fileSystem: WritableFileSystem,
  path: Path,
  onFile = (): unknown => 0,
): Promise<void> {
  const clear = async (item: Item): Promise<void> => {
    const children = item.kind === 'folder' ? await fileSystem.list(item.path) : [];
    await eachAtOnce(
      children.filter(({ kind }) => kind !== 'folder'),
      clear,
    );
    for (const child of children) if (child.kind === 'folder') await clear(child);
    if (item.kind !== 'folder') await onFile();
    await fileSystem.remove(item);
  };
  const item = await fileSystem.stat(path);
  if (item) await clear(item);
}

/** The first bytes of each file that can be read, in one pass where that matters. */
export async function headsOf(
  fileSystem: FileSystem,
  files: readonly Item[],
  length: number,
): Promise<Map<Path, Buffer>> {
  const heads = new Map<Path, Buffer>();
  const read = async ({ path }: Item, chunks: Chunks): Promise<void> => {
    let head: Buffer = Buffer.alloc(0);
    for await (const chunk of chunks) {
      head = Buffer.concat([head, chunk], Math.min(length, head.length + chunk.length));
      if (head.length === length) break;
    }
    heads.set(path, head);
  };
  const together = async (): Promise<void> => {
    for await (const [file, chunks] of contentsOf(fileSystem, files))
      await read(file, chunks).catch(() => {});
  };
  if (fileSystem.readTogether && files.length > 0) await together().catch(() => {});
  else
    await eachAtOnce(files, (file) => read(file, fileSystem.read(file, 0, length)).catch(() => {}));
  return heads;
}

export interface Visit {
  readonly path: Path;
  /** Folders are numbered as they are visited. */
  readonly parent: number;
  readonly children: readonly Item[];
}

const foldersAtOnce = 16;

/** Each folder in and below one, parents first. It follows no link, and ends if the connection does. */
export async function* walkItems(
  fileSystem: FileSystem,
  top: Path,
  onUnreadable: (path: Path, cause: string) => void,
): AsyncGenerator<Visit> {
  const waiting = [{ path: top, parent: 0 }];
  for (let number = 0; waiting.length > 0; ) {
    const folders = waiting.splice(-foldersAtOnce);
    const answers = await Promise.allSettled(folders.map(({ path }) => fileSystem.list(path)));
    for (const [index, folder] of folders.entries()) {
      const answer = answers[index];
      if (answer?.status !== 'fulfilled') {
        if (folder.path === top || errorCode(answer?.reason) === 'ECONNRESET') throw answer?.reason;
        onUnreadable(folder.path, causeOf(answer?.reason));
        continue;
      }
      for (const { path, kind } of answer.value)
        if (kind === 'folder') waiting.push({ path, parent: number });
      yield { ...folder, children: answer.value };
      number++;
    }
  }
}
