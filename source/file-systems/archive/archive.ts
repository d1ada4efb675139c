import { posix } from 'node:path';
import { Refusal } from '../../base/errors.ts';
import { message } from '../../base/messages.ts';
import { childPath, type Path } from '../../base/path.ts';
import { asMember } from '../../base/virtual-path.ts';
import { allOf, type Chunks, type FileSystem, type Item, missing, modeOf } from '../file-system.ts';
import { archiveCapabilities } from './capabilities.ts';
import { type Format, type Member, needsPassword, type Source } from './member.ts';
import { confined } from './names.ts';

const mostLinks = 40;
const deepest = 1024;

type Folder = Map<string, Member>;

const innerOf = (path: Path): string => asMember(path)?.inner ?? '';

/**
 * The members as a tree in which each path is one thing. What has anything below it is a folder,
 * whatever else claims its name, so that no member is ever reached through a link.
 */
export class Archive implements FileSystem {
  readonly capabilities = archiveCapabilities;
  readonly version: string;
  /** The paths of links that cannot be reached, since another member has the same. */
  readonly hidden = new Set<string>();
  /** By their folders, the files of which that is true. */
  private readonly shadowed = new Map<string, (readonly [name: string, member: Member])[]>();
  private readonly source: Source;
  private readonly format: Format;
  private readonly members: readonly Member[];
  private readonly folders = new Map<string, Folder>([['', new Map()]]);
  private readonly linked = new Set<Member>();

  constructor(source: Source, format: Format, members: readonly Member[], version: string) {
    this.version = version;
    this.source = source;
    this.format = format;
    this.members = members;
    for (const member of members) this.add(member);
  }

  async stat(path: Path, follows = false): Promise<Item | undefined> {
    const { member } = this.find(innerOf(path), follows) ?? {};
    return member && this.itemOf(path, member);
  }

  async list(path: Path): Promise<Item[]> {
    const { inner, member } = this.find(innerOf(path), true) ?? {};
    if (inner === undefined) throw missing();
    if (member?.kind !== 'folder') throw new Refusal(message('Not a folder'), 'ENOTDIR');
    return Array.from(this.folders.get(inner) ?? [], ([name, own]) =>
      this.itemOf(childPath(path, name), own),
    );
  }

  /** For unpacking: its folders also list the files that are shadowed, after the others. */
  withShadowed(): FileSystem {
    const shadowedIn = (path: Path): Item[] =>
      (this.shadowed.get(innerOf(path)) ?? []).map(([name, own]) => ({
        ...this.itemOf(childPath(path, name), own),
        member: this.members.indexOf(own),
      }));
    return {
      capabilities: this.capabilities,
      stat: (...values) => this.stat(...values),
      list: async (path) => [...(await this.list(path)), ...shadowedIn(path)],
      read: (...values) => this.read(...values),
      readTogether: (files) => this.readTogether(files),
    };
  }

  async *read(file: Item, start = 0, end = file.size): AsyncGenerator<Buffer> {
    let position = 0;
    for await (const [, chunks] of this.readTogether([file])) {
      for await (const chunk of chunks) {
        if (position + chunk.length > start)
          yield chunk.subarray(Math.max(0, start - position), end - position);
        position += chunk.length;
        // The whole of a member is read on to its checksum.
        if (position >= end && end < file.size) return;
      }
    }
  }

  /** Several names of one file take several passes. */
  async *readTogether(files: readonly Item[]): AsyncGenerator<readonly [Item, Chunks]> {
    for (let left = files; left.length > 0; ) {
      const [wanted, later] = [new Map<Member, Item>(), [] as Item[]];
      for (const file of left) {
        const member =
          file.member === undefined
            ? this.find(innerOf(file.path), true)?.member
            : this.members[file.member];
        if (!member) throw missing();
        if (member.size === 0) yield [file, []];
        else if (wanted.has(member)) later.push(file);
        else wanted.set(member, file);
      }
      const members = [...wanted.keys()].sort((first, second) => first.number - second.number);
      for await (const [member, chunks] of this.format.contents(this.source, members))
        yield [wanted.get(member) as Item, chunks];
      left = later;
    }
  }

  /** Fails if there is a password to ask for. The start of the first such member tells a wrong one. */
  async checkPassword(): Promise<void> {
    const locked = this.members.filter(({ encrypted, size }) => encrypted && size > 0);
    if (locked.length === 0) return;
    if (this.source.password === undefined) throw needsPassword(undefined);
    const smallest = locked.slice(0, 50).reduce((best, own) => (own.size < best.size ? own : best));
    for await (const [, chunks] of this.format.contents(this.source, [smallest])) {
      if (smallest.size < 1 << 24) await allOf(chunks);
      else for await (const _ of chunks) return;
    }
  }

  private itemOf(path: Path, member: Member): Item {
    const { kind, size, modified, mode, link, number } = member;
    const permissions = mode & 0o7777 || (kind === 'file' ? 0o644 : 0o755);
    const twin = this.linked.has(member) ? String(number) : undefined;
    return { path, kind, size, modified, mode: modeOf(kind, permissions), link, twin };
  }

  private impliedFolder(): Member {
    return {
      name: '',
      kind: 'folder',
      size: 0,
      modified: this.source.modified,
      mode: 0,
      number: -1,
      offset: 0,
    };
  }

  private folderAt(inner: string): Folder {
    const known = this.folders.get(inner);
    if (known) return known;
    if (inner.split('/').length > deepest) throw new Refusal(message('Its folders lie too deep'));
    const slash = inner.lastIndexOf('/');
    const parent = this.folderAt(inner.slice(0, Math.max(0, slash)));
    const standing = parent.get(inner.slice(slash + 1));
    if (standing && standing.kind !== 'folder') this.shadow(inner, standing);
    if (standing?.kind !== 'folder') parent.set(inner.slice(slash + 1), this.impliedFolder());
    const folder: Folder = new Map();
    this.folders.set(inner, folder);
    return folder;
  }

  private shadow(inner: string, member: Member): void {
    if (member.kind !== 'file') return void this.hidden.add(inner);
    const slash = inner.lastIndexOf('/');
    const above = inner.slice(0, Math.max(0, slash));
    const files = this.shadowed.get(above) ?? [];
    this.shadowed.set(above, files);
    files.push([inner.slice(slash + 1), member]);
  }

  /** Of two members with one name, the later counts. */
  private add(given: Member): void {
    const backslashes = this.format.backslashes ?? false;
    const inner = confined(given.name, backslashes);
    const member = given.hard
      ? this.find(confined(given.link ?? '', backslashes), false)?.member
      : given;
    if (inner === '' || !member || (given.hard && member.kind === 'folder')) return;
    if (member.kind !== 'folder' && this.folders.has(inner)) {
      this.shadow(inner, member);
      return;
    }
    if (given.hard) this.linked.add(member);
    const slash = inner.lastIndexOf('/');
    const [folder, name] = [
      this.folderAt(inner.slice(0, Math.max(0, slash))),
      inner.slice(slash + 1),
    ];
    const earlier = folder.get(name);
    if (earlier && earlier !== member && earlier.kind !== 'folder') this.shadow(inner, earlier);
    folder.set(name, member);
  }

  /** Links are followed only within the archive. */
  private find(
    inner: string,
    follows: boolean,
    links = 0,
  ): { inner: string; member: Member } | undefined {
    if (inner === '') return { inner, member: this.impliedFolder() };
    const slash = inner.lastIndexOf('/');
    const above = inner.slice(0, Math.max(0, slash));
    const parent = this.folders.has(above) ? above : this.find(above, true, links)?.inner;
    const name = inner.slice(slash + 1);
    const member = parent === undefined ? undefined : this.folders.get(parent)?.get(name);
    if (!member) return undefined;
    if (!follows || member.kind !== 'link')
      return { inner: parent === above ? inner : posix.join(parent ?? '', name), member };
    const target = posix.join(parent ?? '', member.link ?? '/').replace(/^\.$|\/$/, '');
    const leaves = !member.link || member.link.startsWith('/') || /^\.\.(\/|$)/.test(target);
    return leaves || links > mostLinks ? undefined : this.find(target, true, links + 1);
  }
}
