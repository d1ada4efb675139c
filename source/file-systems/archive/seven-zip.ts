// 7z, rar and ISO, and what the other readers cannot unpack themselves, through 7-Zip.
import { spawn } from 'node:child_process';
import { closeSync, openSync } from 'node:fs';
import type { Readable } from 'node:stream';
import { text } from 'node:stream/consumers';
import { decodeLatin1Bytes } from '../../base/bytes.ts';
import { Refusal } from '../../base/errors.ts';
import { shippedPath } from '../../base/folders.ts';
import { message } from '../../base/messages.ts';
import { native } from '../../base/path.ts';
import { allOf } from '../file-system.ts';
import { ByteStream, bytesAt } from './byte-stream.ts';
import {
  type Contents,
  checkCount,
  damaged,
  type Format,
  type Member,
  needsPassword,
  type Source,
  unknownMethod,
} from './member.ts';

const mostNamed = 200;

/** A 7z ends with its header, or with how that is packed. 7-Zip may give up on it without a word. */
function hidesNames({ file, size }: Source): boolean {
  const aes = Buffer.from('06f10701', 'hex');
  return (
    bytesAt(file, 0, 2).toString() === '7z' &&
    bytesAt(file, Math.max(0, size - 100), 100).includes(aes)
  );
}

function refusalFor(complaints: string, source: Source, method: unknown): Refusal {
  const { password } = source;
  if (/password/i.test(complaints) || hidesNames(source)) return needsPassword(password);
  if (/allocate/i.test(complaints))
    return new Refusal(message('Unpacking it needs too much memory'));
  if (/Unsupported Method/.test(complaints)) return unknownMethod(String(method ?? '?'));
  // What a wrong password decrypts cannot be told from damage.
  return password === undefined ? damaged() : needsPassword(password);
}

/** What 7-Zip prints. It has a process of its own, since nothing can interrupt it. */
export async function* sevenZip(
  source: Source,
  words: readonly string[],
  names?: readonly string[],
  method?: unknown,
): AsyncGenerator<Buffer> {
  const file = openSync(native(source.file), 'r');
  const child = spawn(process.execPath, [shippedPath('dist/seven-zip-runner.cjs')], {
    cwd: '/',
    stdio: ['pipe', 'pipe', 'pipe', file],
    // So that the times which it prints need no guess at the zone.
    env: { TZ: 'UTC' },
  });
  closeSync(file);
  const ended = new Promise((resolve) => child.on('error', resolve).on('close', resolve));
  const complaints = text(child.stderr as Readable);
  const request = { words: [...words, `-p${source.password || '-'}`], names };
  child.stdin?.on('error', () => {}).end(JSON.stringify(request));
  try {
    yield* child.stdout as Readable;
    if ((await ended) !== 0) throw refusalFor(await complaints, source, method);
  } finally {
    child.kill('SIGKILL');
  }
}

function permissionsIn(letters: string): number {
  return [...letters].reduce((mode, letter) => 2 * mode + Number(/[rwxst]/.test(letter)), 0);
}

function memberIn(record: string, number: number): Member {
  const fields = new Map(
    Array.from(record.matchAll(/^([\w ]+) = (.*)/gm), ([, name, value]) => [name, value]),
  );
  const attributes = fields.get('Mode') || fields.get('Attributes') || '';
  const [, type, letters = ''] = /([-dl])([-rwxsStT]{9})/.exec(attributes) ?? [];
  const isFolder = fields.get('Folder') === '+' || type === 'd' || /^[A-Z]*D/.test(attributes);
  const [symbolic, hard] = [
    fields.get('Symbolic Link'),
    fields.get('Hard Link') || fields.get('Copy Link'),
  ];
  const link = symbolic || hard;
  return {
    name: decodeLatin1Bytes(/^Path = ([^\n]*)/m.exec(record)?.[1] ?? ''),
    link: link ? decodeLatin1Bytes(link) : undefined,
    hard: Boolean(hard),
    kind: symbolic || type === 'l' ? 'link' : isFolder ? 'folder' : 'file',
    size: isFolder ? 0 : Number(fields.get('Size') || 0),
    modified: Date.parse(`${fields.get('Modified')?.slice(0, 23).replace(' ', 'T')}Z`) || 0,
    mode: permissionsIn(letters),
    number,
    offset: 0,
    method: fields.get('Method') || undefined,
    encrypted: fields.get('Encrypted') === '+',
  };
}

async function list(source: Source): Promise<Member[]> {
  const members: Member[] = [];
  let rest = '';
  for await (const chunk of sevenZip(source, ['l', '-slt', '-ba', '-sccUTF-8'])) {
    const records = (rest + chunk.toString('latin1')).split('\n\n');
    rest = records.pop() ?? '';
    for (const record of records)
      if (/^Path = /m.test(record)) members.push(memberIn(record, members.length));
    checkCount(members.length);
  }
  return members;
}

/**
 * 7-Zip picks members by patterns, and lists a line end in a name as an underscore. So odd characters
 * become wildcards, and whatever else those match is unpacked too and passed over.
 */
function selection(
  all: readonly Member[],
  wanted: readonly Member[],
): { names?: string[]; given: readonly Member[] } {
  const unnameable = ({ name }: Member): boolean =>
    !name.isWellFormed() || /(^|\/)\.{0,2}(\/|$)|[\ufffd\uef80-\uefff]/.test(name);
  if (wanted.length > mostNamed || wanted.some(unnameable)) return { given: all };
  const names = wanted.map(({ name }) => name.replace(/[\0-\x1f_*"\\]|^\s|\s$/g, '?'));
  const patterns = names.map((name) =>
    name.replace(/[.+^$()|[\]{}]/g, '\\$&').replaceAll('?', '[^/]'),
  );
  const matcher = new RegExp(`^(?:${patterns.join('|')})(?:/|$)`, 'u');
  return { names, given: all.filter(({ name }) => matcher.test(name)) };
}

const listed = new WeakMap<Source, Member[]>();

async function listOnce(source: Source): Promise<Member[]> {
  const all = listed.get(source) ?? (await list(source));
  listed.set(source, all);
  return all;
}

/** `members` may come from another reader of the same archive, and are told by their numbers. */
export async function* unpackBySevenZip(source: Source, members: readonly Member[]): Contents {
  if (members.length === 0) return;
  const all = await listOnce(source);
  const wanted = new Map(members.map((member) => [member.number, member]));
  if (members.some(({ number, size }) => all[number]?.size !== size)) throw damaged();
  const own = all.filter(({ number }) => wanted.has(number));
  const { names, given } = selection(all, own);
  const stream = new ByteStream(
    sevenZip(source, ['x', '-so', '-scsUTF-8'], names, own.find(({ method }) => method)?.method),
  );
  try {
    let end = 0;
    for (const { number, size, hard } of given) {
      const member = wanted.get(number);
      if (member) yield [member, stream.pieces(size)];
      end += hard ? 0 : size;
      await stream.skipTo(end);
    }
    // Only now does it say whether all was well.
    if (!(await stream.isAtEnd())) throw damaged();
  } finally {
    await stream.close();
  }
}

/** Where a link's target is its content. */
export async function readLinks(
  members: readonly Member[],
  contents: (links: Member[]) => Contents,
): Promise<void> {
  const links = members.filter(({ kind, link, size }) => kind === 'link' && !link && size < 8192);
  for await (const [member, chunks] of contents(links)) {
    const bytes = (await allOf(chunks)).toString('latin1');
    member.link = member.legacy ? bytes : decodeLatin1Bytes(bytes);
  }
}

export const sevenZipFormat: Format = {
  async list(source) {
    const members = (await listOnce(source)).map((member) => ({ ...member }));
    const readable = members.filter(({ encrypted }) => !encrypted || source.password !== undefined);
    await readLinks(readable, (links) => unpackBySevenZip(source, links));
    return members;
  },
  contents: unpackBySevenZip,
};
