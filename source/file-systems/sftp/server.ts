import { errorCode, isMissing, Refusal } from '../../base/errors.ts';
import { message } from '../../base/messages.ts';
import { childPath, type Path } from '../../base/path.ts';
import { asServerPath } from '../../base/virtual-path.ts';
import type { EntryKind } from '../../places/listing.ts';
import type { Space } from '../../places/place.ts';
import {
  type Attributes,
  type Capabilities,
  eachAtOnce,
  type Item,
  requireItem,
  type WritableFileSystem,
} from '../file-system.ts';
import type { Connection } from './connection.ts';
import { itemOf, statedKind } from './items.ts';
import { type Answer, attributeFields, type Field, packet } from './packets.ts';
import { download, flushFolder, Upload } from './transfer.ts';

/** Each answer holds about a hundred names. */
const listingsAtOnce = 8;
const mostEntries = 2_000_000;

/** For a request that only asks whether something can be done. */
function unlessRefused<Result>(request: Promise<Result>): Promise<Result | undefined> {
  return request.catch((error: unknown) =>
    errorCode(error) === 'ECONNRESET' ? Promise.reject(error) : undefined,
  );
}

/** One server. It connects when it is first asked something, and again after a connection is lost. */
export class Server implements WritableFileSystem {
  readonly capabilities: Capabilities;
  private readonly root: Path;
  private readonly connect: () => Promise<Connection>;
  private connecting: Promise<Connection> | undefined;
  private connection: Connection | undefined;
  private readonly names = { user: new Map<unknown, string>(), group: new Map<unknown, string>() };

  constructor(root: Path, capabilities: Capabilities, connect: () => Promise<Connection>) {
    this.root = root;
    this.capabilities = capabilities;
    this.connect = connect;
  }

  get isConnected(): boolean {
    return this.connection !== undefined && !this.connection.failure;
  }

  get lanes(): number {
    return Math.min(32, this.connection?.limits.handles ?? 1);
  }

  async stat(path: Path, follows = false): Promise<Item | undefined> {
    try {
      const answer = await (await this.session()).ask(
        follows ? packet.stat : packet.lstat,
        this.wirePath(path),
      );
      return await this.describe(path, answer.attributes(), '', follows);
    } catch (error) {
      if (isMissing(error)) return undefined;
      throw error;
    }
  }

  async list(folder: Path): Promise<Item[]> {
    const session = await this.session();
    const handle = (await session.ask(packet.opendir, this.wirePath(folder))).bytes();
    const items = new Map<string, { attributes: Attributes; line: string }>();
    const readOn = async (): Promise<void> => {
      for (let answer = await session.request(packet.readdir, handle); answer; ) {
        for (let count = answer.number(); count > 0; count--) {
          const [name, line, attributes] = [answer.text(), answer.text(), answer.attributes()];
          // A name from a server must not lead out of the folder that it is copied into.
          if (/^\.{0,2}$|[/\0]/.test(name)) continue;
          items.set(name, { attributes, line });
          this.learnNames(line, attributes);
        }
        if (items.size > mostEntries) throw new Refusal(message('More than 2,000,000 entries'));
        answer = await session.request(packet.readdir, handle);
      }
    };
    try {
      await Promise.all(Array.from({ length: listingsAtOnce }, readOn));
    } finally {
      session.request(packet.close, handle).catch(() => {});
    }
    const all: Item[] = [];
    await eachAtOnce([...items], async ([name, { attributes, line }], index) => {
      all[index] = await this.describe(childPath(folder, name), attributes, line, false);
    });
    return all;
  }

  async *read(
    { path, size }: Item,
    start = 0,
    end = Number.POSITIVE_INFINITY,
  ): AsyncGenerator<Buffer> {
    yield* download(await this.session(), this.wirePath(path), start, end, size);
  }

  async openForWriting(path: Path, isNew: boolean): Promise<Upload> {
    return Upload.open(await this.session(), this.wirePath(path), isNew);
  }

  async flushFolder(path: Path): Promise<void> {
    await flushFolder(await this.session(), this.wirePath(path));
  }

  remove({ path, kind }: Pick<Item, 'path' | 'kind'>): Promise<void> {
    return this.order(kind === 'folder' ? packet.rmdir : packet.remove, this.wirePath(path));
  }

  makeFolder(path: Path, mode?: number): Promise<void> {
    return this.order(packet.mkdir, this.wirePath(path), ...attributeFields({ mode }));
  }

  /** OpenSSH has the two the other way round than the draft, and other servers have followed it. */
  async makeLink(path: Path, target: string, modified: number): Promise<void> {
    await this.order(packet.symlink, target, this.wirePath(path));
    const session = await this.session();
    if (session.has('lsetstat'))
      await session
        .extended('lsetstat', this.wirePath(path), ...attributeFields({ modified }))
        .catch(() => {});
  }

  change(path: Path, attributes: Attributes): Promise<void> {
    return this.order(packet.setstat, this.wirePath(path), ...attributeFields(attributes));
  }

  /** Fails rather than replace. Not every server keeps to that, so it is looked for first. */
  async rename(from: Path, to: Path): Promise<void> {
    if (await this.stat(to)) throw new Refusal(message('It exists already'), 'EEXIST');
    await this.order(packet.rename, this.wirePath(from), this.wirePath(to));
  }

  async replace(from: Path, to: Path, aside: Path): Promise<void> {
    const session = await this.session();
    if (session.has('posix-rename'))
      return void (await session.extended('posix-rename', this.wirePath(from), this.wirePath(to)));
    try {
      await this.rename(to, aside);
      await this.rename(from, to);
    } catch (error) {
      await this.rename(aside, to).catch(() => {});
      throw error;
    }
    await this.remove({ path: aside, kind: 'file' });
  }

  async realPath(path: Path): Promise<Path> {
    const real = await this.nameIn(packet.realpath, path);
    return real
      .split('/')
      .filter((step) => !/^\.{0,2}$|\0/.test(step))
      .reduce(childPath, this.root);
  }

  async space(path: Path): Promise<Space | undefined> {
    const answer = await this.describeDisk(path).catch(() => undefined);
    if (!answer) return undefined;
    const [, unit = 0, blocks = 0, , available = 0] = Array.from({ length: 5 }, () =>
      answer.long(),
    );
    return blocks > 0 ? { free: available * unit, total: blocks * unit } : undefined;
  }

  /** A server without OpenSSH's extension shows all of its disks as one. */
  async deviceOf(folder: Path): Promise<string> {
    const answer = await this.describeDisk(folder);
    if (!answer) return requireItem(this, folder).then(() => '');
    // The file system's id is the ninth of the 64-bit numbers.
    return Array.from({ length: 18 }, () => answer.number())
      .slice(-2)
      .join();
  }

  async namesOf({ user, group }: Item): Promise<{ owner: string; group: string }> {
    const session = await this.session();
    const known = this.names.user.has(user) && this.names.group.has(group);
    if (!known && user !== undefined && group !== undefined && session.has('users-groups-by-id')) {
      // Each is a list of one, wrapped as a string.
      const answer = await session.extended('users-groups-by-id', 4, user, 4, group);
      this.names.user.set(user, answer?.bytes().toString('utf8', 4) ?? '');
      this.names.group.set(group, answer?.bytes().toString('utf8', 4) ?? '');
    }
    return {
      owner: this.names.user.get(user) || String(user ?? ''),
      group: this.names.group.get(group) || String(group ?? ''),
    };
  }

  disconnect(onlyIfSilent: boolean): void {
    if (!onlyIfSilent || this.connection?.isSilent) this.connection?.close();
  }

  protected wirePath(path: Path): string {
    const { inner = '/' } = asServerPath(path) ?? {};
    return /^\/~(\/|$)/.test(inner) ? `.${inner.slice(2)}` : inner;
  }

  protected async session(): Promise<Connection> {
    if (this.connection && this.isConnected) return this.connection;
    this.connecting ??= this.connect().finally(() => {
      this.connecting = undefined;
    });
    this.connection = await this.connecting;
    return this.connection;
  }

  private async order(type: number, ...fields: Field[]): Promise<void> {
    await (await this.session()).request(type, ...fields);
  }

  private async nameIn(type: number, path: Path): Promise<string> {
    const answer = await (await this.session()).ask(type, this.wirePath(path));
    answer.number();
    return answer.text();
  }

  private async describeDisk(path: Path): Promise<Answer | undefined> {
    const session = await this.session();
    return session.has('statvfs', 2)
      ? session
          .extended('statvfs', this.wirePath(path))
          .catch((error: unknown) =>
            errorCode(error) === 'ENOTSUP' ? undefined : Promise.reject(error),
          )
      : undefined;
  }

  private async describe(
    path: Path,
    attributes: Attributes,
    line: string,
    follows: boolean,
  ): Promise<Item> {
    const kind = statedKind(attributes, line) ?? (await this.tryKinds(path, follows));
    const item = itemOf(path, kind, attributes, line);
    if (kind !== 'link') return item;
    return { ...item, link: await unlessRefused(this.nameIn(packet.readlink, path)) };
  }

  /** A link is what can be read as one, and a folder what can be listed. */
  private async tryKinds(path: Path, follows: boolean): Promise<EntryKind> {
    const session = await this.session();
    const [link, handle] = await Promise.all([
      follows ? undefined : unlessRefused(this.nameIn(packet.readlink, path)),
      unlessRefused(session.ask(packet.opendir, this.wirePath(path))),
    ]);
    if (handle) session.request(packet.close, handle.bytes()).catch(() => {});
    if (link !== undefined) return 'link';
    return handle ? 'folder' : 'file';
  }

  /** Version 3 has names only in a line like that of `ls -l`. */
  private learnNames(line: string, { user, group }: Attributes): void {
    if (this.names.user.has(user) && this.names.group.has(group)) return;
    const [, , owner = '', ownGroup = ''] = line.split(/\s+/, 4);
    this.names.user.set(user, owner);
    this.names.group.set(group, ownGroup);
  }
}
