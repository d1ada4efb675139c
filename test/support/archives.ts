// Archives written byte by byte, for what no archiver agrees to make.
import { execFileSync } from 'node:child_process';
import { checksum } from '../../source/base/checksum.ts';

export function shell(folder, line) {
  return execFileSync('/bin/sh', ['-c', line], { cwd: folder, encoding: 'utf8', stdio: 'pipe' });
}

/** From `[name, content]`, or `[name, { link }]` or `[name, { hard }]`. */
export function tarOf(members) {
  const blocks = members.flatMap(([name, content]) => {
    const data = Buffer.from(typeof content === 'string' ? content : '');
    const header = Buffer.alloc(512);
    const octal = (at, value) => header.write(value.toString(8).padStart(7, '0'), at);
    header.write(name);
    octal(100, 0o4755);
    octal(124, data.length);
    header.fill(' ', 148, 156);
    header.write(typeof content === 'string' ? '0' : content.hard ? '1' : '2', 156);
    if (typeof content !== 'string') header.write(content.hard ?? content.link, 157);
    octal(
      148,
      header.reduce((sum, byte) => sum + byte, 0),
    );
    return [header, data, Buffer.alloc(-data.length & 511)];
  });
  return Buffer.concat([...blocks, Buffer.alloc(1024)]);
}

function fields(...pairs) {
  return Buffer.concat(
    pairs.map(([length, value]) => {
      const bytes = Buffer.alloc(length);
      bytes.writeUIntLE(value, 0, length);
      return bytes;
    }),
  );
}

/** Stored members; `more` may name another `method`, or state another `size`. */
export function zipOf(members) {
  const [locals, entries] = [[], []];
  for (const [name, content, { method = 0, size = content.length } = {}] of members) {
    const [title, data] = [Buffer.from(name), Buffer.from(content)];
    const offset = Buffer.concat(locals).length;
    // biome-ignore format: a row of fields
    const common = fields([2, 20], [2, 0], [2, method], [4, 0x50210000], [4, checksum(data)], [4, data.length], [4, size], [2, title.length], [2, 0]);
    locals.push(Buffer.from('PK\x03\x04'), common, title, data);
    entries.push(
      Buffer.from('PK\x01\x02\x14\0'),
      common,
      Buffer.alloc(10),
      fields([4, offset]),
      title,
    );
  }
  const [body, directory] = [Buffer.concat(locals), Buffer.concat(entries)];
  const counts = fields([2, members.length], [2, members.length]);
  const place = fields([4, directory.length], [4, body.length], [2, 0]);
  return Buffer.concat([body, directory, Buffer.from('PK\x05\x06\0\0\0\0'), counts, place]);
}

/** RAR 4, with stored members. */
export function rarOf(members) {
  const block = (type, flags, body) => {
    const head = Buffer.concat([fields([1, type], [2, flags], [2, body.length + 7]), body]);
    return Buffer.concat([fields([2, checksum(head) & 0xffff]), head]);
  };
  const files = members.flatMap(([name, content]) => {
    const data = Buffer.from(content);
    // biome-ignore format: a row of fields
    const facts = fields([4, data.length], [4, data.length], [1, 3], [4, checksum(data)], [4, 0x50210000], [1, 20], [1, 0x30], [2, name.length], [4, 0o100644]);
    return [block(0x74, 0x8000, Buffer.concat([facts, Buffer.from(name)])), data];
  });
  const [start, end] = [block(0x73, 0, Buffer.alloc(6)), block(0x7b, 0, Buffer.alloc(0))];
  return Buffer.concat([Buffer.from('Rar!\x1a\x07\0'), start, ...files, end]);
}
