import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { withFields } from '../../source/amiga/icons/fields.ts';
import { withImages } from '../../source/amiga/icons/images/images.ts';

export const sampleFolder = fileURLToPath(
  new URL('../../../shared/samples/icons', import.meta.url),
);

/** By name. Skips the test where the samples are absent. */
export function sampleIcons({ skip }) {
  if (!existsSync(sampleFolder)) skip('../shared is absent');
  const names = readdirSync(sampleFolder).filter((name) => name.endsWith('.info'));
  return new Map(names.map((name) => [name, readFileSync(`${sampleFolder}/${name}`)]));
}

export function bitmapOf(width, height, colorAt) {
  const pixels = Array.from({ length: width * height }, (_, index) =>
    [...colorAt(index % width, Math.floor(index / width)), 255].slice(0, 4),
  );
  return { width, height, pixels: Uint8Array.from(pixels.flat()) };
}

/** An icon file with these fields, whose picture is one colour unless it is given. */
export function iconFile({
  color = [250, 0, 0],
  frame = bitmapOf(12, 12, () => color),
  ...fields
} = {}) {
  const header = Buffer.alloc(78);
  header.write('e3100001', 'hex');
  header[47] = 1;
  const drawn = withImages(header, { frames: [frame], aspect: 1 });
  return withFields(drawn, { kind: 'project', position: undefined, ...fields });
}
