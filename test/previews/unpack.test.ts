import { execFileSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import { existsSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { gzipSync } from 'node:zlib';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { withinTimeLimit } from '../../source/file-systems/compression/time-limit.ts';
import { unpack, unpackedHead } from '../../source/file-systems/compression/unpack.ts';
import { previewOperations } from '../../source/previews/operations.ts';
import { callFor } from '../support/previews.ts';
import { numbered } from '../support/samples.ts';
import { needPrograms } from '../support/scratch.ts';

const mebibyte = 1 << 20;
const linesOf = (count) => Buffer.from(`${numbered('line ', count, 7).join('\n')}\n`);
const noise = (length) => createHash('shake256', { outputLength: length }).digest();

function fileOf(bytes) {
  const file = {
    size: bytes.length,
    bytesRead: 0,
    read(position, length) {
      const part = bytes.subarray(position, position + length);
      file.bytesRead += part.length;
      return part;
    },
  };
  return file;
}

/** Literals only, in a single run. */
function powerPack(plain) {
  const field = (value, width) => value.toString(2).padStart(width, '0');
  const more = plain.length - 1;
  const literals = [...plain].reverse().map((byte) => field(byte, 8));
  const bits = `0${'11'.repeat(Math.floor(more / 3))}${field(more % 3, 2)}${literals.join('')}`;
  const skipped = -bits.length & 31;
  const backwards = [...('0'.repeat(skipped) + bits)].reverse().join('');
  const trailer = Buffer.alloc(4);
  trailer.writeUInt32BE(plain.length * 256 + skipped);
  const stream = Buffer.from(backwards.match(/.{8}/g).map((byte) => Number.parseInt(byte, 2)));
  return Buffer.concat([Buffer.from('PP20\x09\x0a\x0c\x0d'), stream, trailer]);
}

function packWith(context, packer, input, ...options) {
  if (packer === 'gzip') return gzipSync(input);
  if (packer === 'powerpacker') return powerPack(input);
  needPrograms(context, packer);
  return execFileSync(packer, ['-c', '-1', ...options], { input, maxBuffer: 64 * mebibyte });
}

async function expectUnpacked(packed, packer, limit, plain, ending) {
  const result = await unpack(fileOf(packed), packer, limit);
  expect([result?.ending, result?.bytes.length]).toEqual([ending, plain.length]);
  expect(result.bytes.equals(plain)).toBe(true);
}

function samples({ skip }, name) {
  const folder = fileURLToPath(new URL(`../../../shared/samples/${name}`, import.meta.url));
  if (!existsSync(folder)) skip(`the ${name} samples are not there`);
  return Object.fromEntries(
    readdirSync(folder).map((file) => [file, readFileSync(`${folder}/${file}`)]),
  );
}

describe.for(['gzip', 'bzip2', 'xz', 'zstd', 'powerpacker'])('%s', (packer) => {
  test('gives the head, the whole, or as much as is allowed', async (context) => {
    for (const plain of [Buffer.from('ab'), linesOf(30_000), noise(200_000)]) {
      const packed = packWith(context, packer, plain);
      const head = plain.subarray(0, 8192);
      expect(await unpackedHead(fileOf(packed), 8192)).toEqual({ packer, head });
      await expectUnpacked(packed, packer, plain.length, plain, 'whole');
      await expectUnpacked(packed, packer, plain.length - 1, plain.subarray(0, -1), 'cut');
    }
  });

  test('cut and altered files never throw, and spoil no later one', async (context) => {
    const plain = linesOf(400);
    const packed = packWith(context, packer, plain);
    const place = fc.nat(packed.length - 1);
    const changes = fc.array(fc.tuple(place, fc.nat(255)), { maxLength: 3 });
    await fc.assert(
      fc.asyncProperty(fc.option(place, { freq: 2 }), changes, async (end, bytes) => {
        const altered = Buffer.from(packed.subarray(0, end ?? undefined));
        for (const [index, byte] of bytes) altered[index] = byte;
        const head = (await unpackedHead(fileOf(altered), 4096))?.head ?? Buffer.alloc(0);
        expect(head.length).toBeLessThanOrEqual(4096);
        if (bytes.length === 0 && packer !== 'powerpacker')
          expect(head.equals(plain.subarray(0, head.length))).toBe(true);
      }),
      { numRuns: 300 },
    );
    await expectUnpacked(packed, packer, mebibyte, plain, 'whole');
  });
});

describe.for(['gzip', 'bzip2', 'xz', 'zstd'])('streams of %s', (packer) => {
  test('are joined, also when empty or holding packed data', async (context) => {
    const inner = Buffer.concat([noise(3000), packWith(context, packer, 'inner'), noise(70_000)]);
    const parts = [Buffer.from('one\n'), Buffer.alloc(0), inner, Buffer.from('two\n')];
    const packed = Buffer.concat(parts.map((part) => packWith(context, packer, part)));
    await expectUnpacked(packed, packer, mebibyte, Buffer.concat(parts), 'whole');
  });

  test('give what comes before a cut', async (context) => {
    const plain = linesOf(60_000);
    const packed = packWith(context, packer, plain);
    const half = fileOf(packed.subarray(0, packed.length >> 1));
    const { bytes, ending } = await unpack(half, packer, mebibyte);
    expect(ending).toBe('damaged');
    expect(bytes.equals(plain.subarray(0, bytes.length))).toBe(true);
  });

  test('stay bounded when they are a bomb', async (context) => {
    const packed = packWith(context, packer, Buffer.alloc(8 * mebibyte));
    const bomb = fileOf(Buffer.concat(Array(Math.ceil(4e6 / packed.length)).fill(packed)));
    expect((await unpackedHead(bomb, 8192)).head).toEqual(Buffer.alloc(8192));
    expect(bomb.bytesRead).toBeLessThan(200_000);
  });
});

test('a file that is not packed costs one small read', async () => {
  const file = fileOf(linesOf(1000));
  expect(await unpackedHead(file, 8192)).toBeUndefined();
  expect(file.bytesRead).toBeLessThan(16);
});

test('endless gzip members that hold nothing are not read to the end', async () => {
  const file = fileOf(Buffer.concat(Array(200_000).fill(gzipSync(''))));
  expect(await unpackedHead(file, 8192)).toBeUndefined();
  expect(file.bytesRead).toBeLessThan(1.2 * mebibyte);
});

test('a small gzip file with a wrong checksum still gives its text', async () => {
  const packed = gzipSync('some text');
  packed[packed.length - 6] ^= 1;
  await expectUnpacked(packed, 'gzip', 8192, Buffer.from('some text'), 'damaged');
});

test('zstd may claim any window, and begin with a frame to skip', async (context) => {
  const plain = linesOf(30_000);
  const packed = packWith(context, 'zstd', plain);
  packed[5] = 0xff;
  const file = fileOf(Buffer.concat([Buffer.from('P*M\x18\x02\0\0\0ab'), packed]));
  expect((await unpackedHead(file, 200_000)).head.equals(plain.subarray(0, 200_000))).toBe(true);
});

test('a decoder that never ends is stopped', () => {
  const spin = () => {
    for (;;);
  };
  expect(() => withinTimeLimit(1, spin)).toThrow(/timed out/);
});

test('real PowerPacker files unpack, unless they have a password', async (context) => {
  const files = samples(context, 'pp20');
  await expectUnpacked(files['test_C1.pp'], 'powerpacker', mebibyte, files['test_C1.raw'], 'whole');
  expect(await unpackedHead(fileOf(files['test_C1_px20.pp']), 8192)).toBeUndefined();
});

test('real XPK files give their stored head, unless they have a password', async (context) => {
  const head = samples(context, 'pp20')['test_C1.raw'].subarray(0, 16);
  for (const packed of Object.values(samples(context, 'xpk'))) {
    expect(await unpackedHead(fileOf(packed), 8192)).toEqual({ packer: 'xpk', head });
    packed[32] ^= 2;
    packed[33] ^= 2;
    expect(await unpackedHead(fileOf(packed), 8192)).toBeUndefined();
  }
});

describe('excerpts', () => {
  const request = { name: 'a.gz', position: 0, reach: 50, width: 80, unpack: true };
  const read = (call, more) => previewOperations.readExcerpt(call, { ...request, ...more });

  test('unpack more the further in they are', async () => {
    const call = callFor(gzipSync(linesOf(400_000)));
    expect(await read(call)).toMatchObject({ size: mebibyte, packing: { ending: 'more' } });
    const { lines, anchor, size } = await read(call, { position: 13 * 80_000 });
    expect([lines[anchor].text, size]).toEqual(['line 0080001', 4 * mebibyte]);
    expect((await read(call, { whole: true })).packing.ending).toBe('whole');
  });

  test('follow a file that is rewritten', async () => {
    const call = callFor(gzipSync('old'));
    await read(call);
    writeFileSync(call.path, gzipSync('newer'));
    expect((await read(call)).lines[0].text).toBe('newer');
  });

  test('show a file as it is when it does not unpack, or should not', async () => {
    expect((await read(callFor('BZh9 is a mark'))).lines[0].text).toBe('BZh9 is a mark');
    const excerpt = await read(callFor(gzipSync('text')), { unpack: false });
    expect(excerpt).toMatchObject({ hex: true, packing: undefined });
  });
});
