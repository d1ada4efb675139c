// The parts of the benchmark that show pictures, in 24-bit colour.
import { spawnSync } from 'node:child_process';
import { copyFileSync, existsSync, mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import sharp from 'sharp';
import { firstName } from './folders.js';
import { peakMemory } from './jobs.js';
import { cursorSteps, median, percentile } from './measures.js';
import { show, target } from './report.js';

/** Noise at three scales, which packs like a photo and leaves no two cells alike at any factor. */
async function makePhoto(path) {
  const size = { width: 6000, height: 4000 };
  const noise = async (divisor, sigma) => {
    const [width, height] = [size.width / divisor, size.height / divisor];
    const create = {
      width,
      height,
      channels: 3,
      background: 'black',
      noise: { type: 'gaussian', mean: 128, sigma },
    };
    return sharp(await sharp({ create }).png().toBuffer())
      .resize(size)
      .png({ compressionLevel: 0 })
      .toBuffer();
  };
  const layers = [await noise(20, 30), await noise(2, 12)].map((input) => ({
    input,
    blend: 'overlay',
  }));
  await sharp(await noise(250, 60))
    .composite(layers)
    .jpeg({ quality: 90 })
    .toFile(path);
}

/** `using` runs work on a program that has started in a folder. */
export function pictureParts(scratch, using) {
  const path = join(scratch, 'photos');
  const names = Array.from(
    { length: 200 },
    (_, index) => `photo-${String(index).padStart(3, '0')}.jpg`,
  );
  const folder = { path, names: [firstName, ...names], env: { COLORTERM: 'truecolor' } };
  const ready = async (subject) => {
    await subject.until(() => subject.shows('no picture'));
    await subject.quiet(1500);
  };
  const hasPicture = (subject) => () => subject.shows('6000×4000');

  async function makeFolder() {
    if (existsSync(join(path, folder.names[0]))) return;
    mkdirSync(path, { recursive: true });
    await makePhoto(join(path, names[0]));
    for (const name of names.slice(1)) copyFileSync(join(path, names[0]), join(path, name));
    writeFileSync(join(path, folder.names[0]), 'no picture\n');
  }

  async function firstPreview() {
    const times = { topaz: [], chafa: [] };
    for (let round = 0; round < 7; round++) {
      const columns = await using('topaz', folder, async (subject) => {
        await ready(subject);
        times.topaz.push(await subject.press('j', hasPicture(subject)));
        return /[▀ ]*▀/.exec(subject.lines()[2].split('│').at(-2))[0].trim().length;
      });
      const start = performance.now();
      spawnSync('chafa', [
        ...`-f symbols --symbols vhalf -c full -s ${columns}x44`.split(' '),
        join(path, names[0]),
      ]);
      times.chafa.push(performance.now() - start);
    }
    const [topaz, chafa] = [times.topaz, times.chafa].map(median);
    show('First preview of a 24 MP JPEG, ms', { topaz, chafa });
    target('times chafa', topaz / chafa, 1);
  }

  async function steps(subject, title, before, keys) {
    subject.child.write(before);
    await subject.quiet(1500);
    const times = [];
    for (const key of keys.repeat(Math.ceil(150 / keys.length)))
      times.push(await subject.frame(key));
    show(
      `${title}, ms`,
      {
        median: median(times),
        '95th percentile': percentile(times, 0.95),
        slowest: Math.max(...times),
      },
      1,
    );
    target('median, ms', median(times), 16.7);
  }

  return {
    async pictures() {
      await makeFolder();
      await firstPreview();
      await using('topaz', folder, async (subject) => {
        await ready(subject);
        await steps(subject, 'Full-screen pan at 100%', 'jzfs4', 'lljjhhkk');
        await steps(subject, 'Full-screen pan at 10%', 's1---', 'lljjhhkk');
        await steps(
          subject,
          'Full-screen zoom between 10% and 1000%',
          '',
          `${'+'.repeat(14)}${'-'.repeat(14)}`,
        );
      });
      const lf = await using('lf', folder, (subject) => cursorSteps(subject, folder, 'j', 200, 30));
      await using('topaz', folder, async (subject) => {
        let held;
        const peak = await peakMemory(subject, async () => {
          held = await cursorSteps(subject, folder, 'j', 200, 30);
          await subject.quiet(1000);
        });
        show(
          'Key to paint, holding Down through 200 photos, median ms',
          { topaz: median(held.times), lf: median(lf.times) },
          2,
        );
        target('times lf', median(held.times) / median(lf.times), 2);
        target('99th percentile, ms', percentile(held.times, 0.99), 16.7);
        target('most memory, MB', peak, 300);
        const slowly = async () => {
          for (let step = 0; step < 200; step++) {
            subject.child.write('k');
            await subject.quiet(250);
          }
        };
        target('most memory when each photo is shown, MB', await peakMemory(subject, slowly), 300);
      });
    },
  };
}
