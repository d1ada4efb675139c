// The parts of the benchmark that copy, move and delete.
import { mkdtempSync } from 'node:fs';
import { join } from 'node:path';
import { benchFolder } from './folders.js';
import {
  emptyFolder,
  makeLargeFile,
  makeTree,
  peakMemory,
  race,
  shell,
  timeJob,
  wakeMemory,
} from './jobs.js';
import { cursorSteps, percentile, startToListing } from './measures.js';
import { show, target } from './report.js';

/** `inTopaz` runs work on a Topaz that has started in a folder. */
export function jobParts(scratch, inTopaz) {
  const [source, out] = ['jobs-source', 'jobs-out'].map((name) => join(scratch, name));
  const transfer = (key, folder) => (subject) => timeJob(subject, key + folder, folder, '\r');
  const [copy, move] = [transfer('\x1b[15~', out), transfer('\x1b[17~', out)];
  const remove = (subject) => timeJob(subject, 'D', 'for good?', 'y');

  /** Gives `work` a folder in memory, which is another file system than the scratch folder's. */
  async function withFolders(work) {
    const memory = mkdtempSync('/dev/shm/topaz-bench-');
    emptyFolder(source);
    try {
      await work(memory);
    } finally {
      shell('rm -rf "$@"', memory, source, out);
    }
  }

  async function compare(title, limit, { from, prepare = () => emptyFolder(out), job, line }) {
    const { topaz, peer } = await race(
      prepare,
      () => inTopaz(from, job),
      () => wakeMemory() ?? shell(line, `${from}/item`, out),
    );
    show(`${title}, ms`, { topaz, [line.replace(/ "\$\d"/g, '')]: peer });
    target('times the peer', topaz / peer, limit);
  }

  const plain = 'cp -a "$1" "$2"';
  const flushed = `${plain}; sync -f "$2"`;

  return {
    'large-file': () =>
      withFolders(async (memory) => {
        makeLargeFile(`${source}/item`);
        await compare('Copying 2 GB on one disk', 1.2, { from: source, job: copy, line: plain });
        shell('mv "$1/item" "$2"', source, memory);
        await compare('Copying 2 GB to another disk', 1.2, {
          from: memory,
          job: copy,
          line: flushed,
        });
      }),

    'small-files': () =>
      withFolders(async (memory) => {
        const original = `${source}/item`;
        makeTree(original, 50_000, 100, 8000);
        const copyTo = (folder) => () => {
          emptyFolder(out);
          shell('rm -rf "$2/item"; cp -a "$1" "$2"', original, folder);
        };
        await compare('Copying 50,000 files on one disk', 1.5, {
          from: source,
          job: copy,
          line: plain,
        });
        await compare('Moving 50,000 files to another disk', 1.5, {
          from: memory,
          prepare: copyTo(memory),
          job: move,
          line: `${flushed}; rm -r "$1"`,
        });
        await compare('Deleting 50,000 files', 1.5, {
          from: out,
          prepare: copyTo(out),
          job: remove,
          line: 'rm -r "$1"',
        });
      }),

    'job-memory': () =>
      withFolders(async (memory) => {
        const peaks = {};
        const measure = async (name, folder, job) => {
          peaks[name] = await inTopaz(folder, (subject) => peakMemory(subject, () => job(subject)));
        };
        const undo = async (subject) => {
          await subject.quiet(400);
          await subject.press('u', () => subject.shows('": done'));
        };
        emptyFolder(out);
        makeTree(`${memory}/item`, 500_000, 100, 0);
        await measure('move and undo', memory, (subject) =>
          move(subject).then(() => undo(subject)),
        );
        await measure('copy', memory, copy);
        await measure('delete', out, remove);
        emptyFolder(`${memory}/item`);
        makeTree(`${memory}/item`, 500_000, 500_000, 0);
        await measure('copy one flat folder', memory, copy);
        emptyFolder(out);
        await measure('copy as many marks', `${memory}/item`, (subject) => {
          subject.child.write('\x01');
          return copy(subject);
        });
        show('Most resident memory with 500,000 files, MB', peaks);
        target('the largest', Math.max(...Object.values(peaks)), 200);
      }),

    'job-keys': () =>
      withFolders(async () => {
        const folder = benchFolder(scratch, 'varied', 1000);
        makeTree(`${source}/item`, 300_000, 100, 4000);
        emptyFolder(out);
        const { times } = await inTopaz(folder.path, async (subject) => {
          await startToListing(subject);
          subject.child.write(`tc${source}\r:copy-to ${out}\r\t`);
          await subject.until(() => subject.shows('Copying'));
          const steps = await cursorSteps(subject, folder, 'j', 200, 30);
          if (!subject.shows('Copying')) throw new Error('The job ended before the keys did');
          return steps;
        });
        show('Key to paint while a job runs, ms', { median: percentile(times, 0.5) }, 2);
        target('99th percentile, ms', percentile(times, 0.99), 16.7);
      }),
  };
}
