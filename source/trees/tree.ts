// Archives and servers, and for what goes between them this machine too, behind one interface.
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

export interface Tree {
  /** Each request has a way to go, so several at once are quicker. */
  readonly isServer?: true;
  /** Nothing if it does not exist. */
  look(path: Path, follows?: boolean): Promise<Item | undefined>;
  children(path: Path): Promise<Item[]>;
  /** Where names alone are quicker to get. */
  namesIn?(path: Path): Iterable<string>;
  /** Without `end` it reads until the file ends, whatever its size is said to be. */
  read(file: Item, start?: number, end?: number): Chunks;
  /** Where reading files one by one would start from the beginning each time. */
  readTogether?(files: readonly Item[]): AsyncIterable<readonly [Item, Chunks]>;
  /** Only a tree that can be changed has this. */
  remove?(item: Item): Promise<void>;
  makeFolder?(path: Path, mode?: number): Promise<void>;
  /** Tells one disk from another. It throws if the folder is missing. */
  deviceOf?(folder: Path): Promise<string>;
  /** With every link followed. */
  realPath?(path: Path): Promise<Path>;
  space?(path: Path): Promise<Space | undefined>;
  namesOf?(item: Item): Promise<{ owner: string; group: string }>;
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

export async function requireItem(tree: Tree, path: Path, follows = true): Promise<Item> {
  const item = await tree.look(path, follows);
  if (item) return item;
  throw missing();
}

/** In the order that suits the tree. Each file must be read before the next is asked for. */
export async function* contentsOf(
  tree: Tree,
  files: readonly Item[],
): AsyncGenerator<readonly [Item, Chunks]> {
  if (tree.readTogether) yield* tree.readTogether(files);
  else for (const file of files) yield [file, tree.read(file)];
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

export interface Visit {
  readonly path: Path;
  /** Folders are numbered as they are visited. */
  readonly parent: number;
  readonly children: readonly Item[];
}

const foldersAtOnce = 16;

/** Each folder in and below one, parents first. It follows no link, and ends if the connection does. */
export async function* walkTree(
  tree: Tree,
  top: Path,
  onUnreadable: (path: Path, cause: string) => void,
): AsyncGenerator<Visit> {
  const waiting = [{ path: top, parent: 0 }];
  for (let number = 0; waiting.length > 0; ) {
    const folders = waiting.splice(-foldersAtOnce);
    const answers = await Promise.allSettled(folders.map(({ path }) => tree.children(path)));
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
