// The resident shell beside tmux and nnn.
import { spawnSync } from 'node:child_process';
import { existsSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { benchFolder, firstName } from './folders.js';
import { median, percentile, startToListing } from './measures.js';
import { show, target } from './report.js';

const prompt = 'ready>';

function largeText(scratch) {
  const path = join(scratch, 'text-100mb');
  const line = (number) =>
    `${number} ${'the quick brown fox jumps over it '.repeat(3).slice(number % 60)}\n`;
  const block = Array.from({ length: 20_000 }, (_, number) => line(number)).join('');
  if (!existsSync(path)) writeFileSync(path, Buffer.alloc(1e8, block));
  return path;
}

export function shellParts(scratch, using) {
  const folder = () => ({ ...benchFolder(scratch, 'varied', 1000), env: { PS1: `${prompt} ` } });
  const atPrompt = (name, work) =>
    using(name, folder(), async (subject) => {
      await subject.until(() => subject.shows(prompt));
      await subject.quiet(1500);
      try {
        return await work(subject);
      } finally {
        if (name === 'tmux') spawnSync('tmux', ['-S', join(scratch, 'tmux'), 'kill-server']);
      }
    });

  async function echoes(subject) {
    const times = [];
    for (let count = 0; count < 300; count++) {
      const typing = count % 2 === 0;
      times.push(
        await subject.press(typing ? 'Z' : '\x7f', () => subject.shows(`${prompt} Z`) === typing),
      );
      await subject.quiet(25);
    }
    return times;
  }

  return {
    async popup() {
      const starts = [];
      for (let round = 0; round < 21; round++)
        starts.push(await using('nnn', folder(), startToListing));
      const times = await atPrompt('shell', async (subject) => {
        const own = [];
        for (let round = 0; round < 41; round++) {
          subject.child.write('ls -C | tail -60\r');
          await subject.quiet(200);
          own.push(await subject.frame('\x0f'));
          if (!subject.shows(firstName)) throw new Error('The popup shows no listing');
          subject.child.write('\x0f');
          await subject.quiet(50);
        }
        return own;
      });
      show(
        'Hotkey to painted popup, ms',
        { topaz: median(times), first: times[0], 'start of nnn': median(starts) },
        2,
      );
      target("times nnn's start", median(times) / median(starts), 1);
    },

    async echo() {
      const times = { shell: [], tmux: [], sh: [] };
      for (let round = 0; round < 3; round++)
        for (const name of Object.keys(times)) times[name].push(...(await atPrompt(name, echoes)));
      const each = (pick) =>
        Object.fromEntries(Object.entries(times).map(([name, own]) => [name, pick(own)]));
      show('Typing echo, median ms', each(median), 3);
      show(
        '99th percentile',
        each((own) => percentile(own, 0.99)),
        3,
      );
      target('times tmux', median(times.shell) / median(times.tmux), 1);
    },

    async flood() {
      const path = largeText(scratch);
      const [times, memory] = [{ shell: [], tmux: [], sh: [] }, []];
      for (const name of Object.keys(times)) {
        await atPrompt(name, async (subject) => {
          for (let round = 0; round < 5; round++) {
            times[name].push(
              await subject.drain(
                `cat ${path}; echo; echo END$((6 * 7))${round}\r`,
                `END42${round}`,
              ),
            );
            await sleep(300);
            if (name === 'shell') memory.push(subject.memory());
          }
        });
      }
      show('cat of 100 MB, ms', {
        topaz: median(times.shell),
        tmux: median(times.tmux),
        'the bare shell': median(times.sh),
      });
      target('times tmux', median(times.shell) / median(times.tmux), 1.5);
      console.log(
        `Resident memory, MB, after each 100 MB\n    ${memory.map(Math.round).join(' ')}`,
      );
      target('last over first', memory.at(-1) / memory[0], 1.1);
    },
  };
}
