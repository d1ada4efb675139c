// Pictures that other programs make: a frame of a video, the first page of a PDF.
import { spawn } from 'node:child_process';
import { closeSync, openSync } from 'node:fs';
import { buffer } from 'node:stream/consumers';
import { findProgram } from '../../actions/programs.ts';
import { type Bitmap, blankBitmap, setPixel } from '../../base/bitmap.ts';
import { Refusal } from '../../base/errors.ts';
import { message } from '../../base/messages.ts';
import { native, type Path } from '../../base/path.ts';

const patience = 20_000;
/** The file is handed over open, so that its name means nothing to the program. */
const input = '/dev/fd/3';

function fromPortablePixmap(bytes: Buffer): Bitmap | undefined {
  const [header = '', ...numbers] =
    /^P6\s+(\d+)\s+(\d+)\s+255\s/.exec(bytes.toString('latin1', 0, 40)) ?? [];
  const [width = 0, height = 0] = numbers.map(Number);
  if (width * height === 0 || bytes.length < header.length + 3 * width * height) return undefined;
  const bitmap = blankBitmap({ width, height });
  for (let index = 0; index < width * height; index++)
    setPixel(bitmap, index, bytes.readUIntBE(header.length + 3 * index, 3));
  return bitmap;
}

/** Tries each list of arguments until one gives a picture. */
async function pictureFrom(name: string, path: Path, attempts: readonly string[]): Promise<Bitmap> {
  const program = findProgram(name);
  if (!program) throw new Refusal(message('{program} was not found', { program: name }));
  for (const words of attempts) {
    const file = openSync(native(path), 'r');
    const child = spawn(program, words.split(' '), {
      stdio: ['ignore', 'pipe', 'ignore', file],
      timeout: patience,
      killSignal: 'SIGKILL',
    });
    closeSync(file);
    const { stdout } = child.on('error', () => {});
    const bitmap = stdout && fromPortablePixmap(await buffer(stdout));
    if (bitmap) return bitmap;
  }
  throw new Refusal(message('{program} could not read it', { program: name }));
}

export function firstPage(path: Path): Promise<Bitmap> {
  return pictureFrom('pdftoppm', path, [`-f 1 -l 1 -scale-to 1600 ${input}`]);
}

/** A playlist could name other files or a server, so only containers are allowed. Many videos begin in black. */
export function videoFrame(path: Path): Promise<Bitmap> {
  const formats = 'mov,matroska,avi,mpeg,mpegts,mpegvideo,flv,ogg,asf';
  const reading = `-nostdin -protocol_whitelist file -format_whitelist ${formats} -i ${input}`;
  const writing = '-frames:v 1 -vf scale=iw*sar:ih -pix_fmt rgb24 -c:v ppm -f image2pipe -';
  return pictureFrom(
    'ffmpeg',
    path,
    [3, 0].map((second) => `-ss ${second} ${reading} ${writing}`),
  );
}
