import { statSync } from 'node:fs';
import { isatty } from 'node:tty';
import { writeAtomically } from '../base/atomic-write.ts';
import { type Bitmap, onChequer } from '../base/bitmap.ts';
import { Refusal, withContext } from '../base/errors.ts';
import { message } from '../base/messages.ts';
import { native, type Path, parentPath } from '../base/path.ts';
import { nativePathOf } from '../file-systems/open-file.ts';
import { disconnectAll } from '../file-systems/registry.ts';
import { examine } from '../previews/examine.ts';
import { pictureKindOf } from '../previews/picture-kind.ts';
import { encodePng, loadPlainCodec, openPicture } from '../previews/pictures/open.ts';
import { renderPicture } from '../previews/pictures/patches.ts';
import { Grid } from '../terminal/grid.ts';
import { drawBitmap } from '../terminal/half-blocks.ts';
import { argumentPath } from './argument-path.ts';
import { parseOptions } from './arguments.ts';
import { configurationOptions, configure } from './configure.ts';
import { launchWindow } from './launch.ts';
import { locate, unlockAt } from './locations.ts';
import { print } from './print.ts';
import { openingsFor } from './start-place.ts';
import { usageOf } from './usage.ts';
import { workingFolder } from './working-folder.ts';

const options = {
  ...configurationOptions,
  export: { type: 'string' },
  force: { type: 'boolean' },
} as const;

function checkOutput(source: Path, output: Path, force: boolean): void {
  const [own, existing] = [
    statSync(native(source)),
    statSync(native(output), { throwIfNoEntry: false }),
  ];
  statSync(native(parentPath(output)));
  if (/\.(jpe?g|gif|webp|avif|tiff?|bmp|svg|iff)$/i.test(output) && output !== source)
    throw new Refusal(message('Only PNG can be written'));
  if (!existing) return;
  if (existing.ino === own.ino && existing.dev === own.dev)
    throw new Refusal(message('That is the picture itself'));
  if (!existing.isFile()) throw new Refusal(message('Not a regular file'));
  if (existing.size > 0 && !force) throw new Refusal(message('It exists; --force replaces it'));
}

async function fullSizePng(path: Path): Promise<Buffer> {
  const source = await openPicture(path);
  const whole = { width: source.width, height: source.height };
  return encodePng(await source.part(whole, { x: 0, y: 0, ...whole }));
}

function shaded(bitmap: Bitmap): string {
  const grid = new Grid({ width: bitmap.width, height: Math.ceil(bitmap.height / 2) });
  drawBitmap(grid, bitmap, { x: 0, y: 0 }, { depth: 'none', ascii: false });
  const line = (y: number): string =>
    String.fromCharCode(...Array.from({ length: grid.width }, (_, x) => grid.glyphAt(x, y)));
  return Array.from({ length: grid.height }, (_, y) => line(y)).join('\n');
}

async function printed(path: Path): Promise<string> {
  const width = Math.min(1000, Math.max(1, Math.floor(Number(process.env.COLUMNS)) || 80));
  const { bitmap } = await renderPicture(path, {
    window: { width, height: width },
    zoom: { upTo: { x: 100, y: 100 } },
  });
  if (process.env.NO_COLOR) return shaded(bitmap);
  return (await loadPlainCodec()).printed(onChequer(bitmap, 4));
}

async function resolvePicture(base: Path, word: string): Promise<Path> {
  const location = await locate(base, word);
  await unlockAt(location, word);
  if (pictureKindOf(await examine(location.real, true))) return nativePathOf(location.real);
  throw new Refusal(message('Not a picture that Topaz can show'));
}

export async function run(words: string[]): Promise<void> {
  const { values, positionals } = parseOptions(words, options);
  if (values.help) return void print(usageOf('view'));
  const [word] = positionals;
  if (word === undefined || positionals.length > 1)
    throw new Refusal(message('Usage: {usage}', { usage: 'topaz view FILE [--export OUT.png]' }));
  const base = workingFolder();
  const path = await resolvePicture(base, word)
    .catch(withContext(word))
    .finally(() => disconnectAll());
  if (values.export !== undefined) {
    const output = argumentPath(base, values.export);
    const png = await fullSizePng(path).catch(withContext(word));
    const write = async (): Promise<void> => {
      checkOutput(path, output, values.force ?? false);
      await writeAtomically(output, png, 0o666);
    };
    return write().catch(withContext(values.export));
  }
  if (!isatty(1)) return void print(`${await printed(path).catch(withContext(word))}\n`);
  const configuration = configure(values, base);
  const openings = await openingsFor([word], base, configuration.current.root);
  await launchWindow('view', { configuration, openings });
}
