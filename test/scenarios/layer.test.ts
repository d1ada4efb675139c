import { cpSync } from 'node:fs';
import { expect, test } from 'vitest';
import {
  awkwardName,
  modesOf,
  processIdIn,
  processState,
  recorded,
  recording,
} from '../support/programs.ts';
import { needPrograms, scratchFolder } from '../support/scratch.ts';
import {
  environment,
  key,
  scratchHome,
  startTopaz,
  TestTerminal,
  topazPath,
  wheel,
} from '../support/terminal.ts';

const stop = key.control(']');
const shiftPageUp = '\x1b[5;2~';
const paste = (text) => `\x1b[200~${text}\x1b[201~`;
const notePid = 'echo $$ >"$HOME/.pid"';

/** The code stays in a file, so that the title cannot be mistaken for its output. */
async function startLayer(code, files = {}) {
  const topaz = startTopaz({ files: { '.job': code, 'a.txt': '', ...files } });
  await topaz.hasCursorOn('a.txt');
  topaz.run('run-in-layer . ./.job');
  await topaz.shows('─ . ./.job ─');
  return topaz;
}

test('shows colours and wide text, and lets no other sequence through', async () => {
  const topaz = await startLayer(
    String.raw`printf '\033[1;31mred\033[m \033[48;5;27mblue\033[m 日本x\033]52;c;c3B5\007\033]0;spy\007'`,
  );
  await topaz.shows('red blue 日本x', 'Done');
  expect(topaz.cellOf('red').getFgColor()).toBe(1);
  expect(topaz.cellOf('red').isBold()).toBeTruthy();
  expect(topaz.cellOf('blue').getBgColor()).toBe(27);
  expect(topaz.output).not.toMatch(/c3B5|spy/);
});

test('asks for the line, and passes on what is typed ahead', async () => {
  const topaz = startTopaz({ files: { 'a.txt': '' } });
  topaz.run('run-in-layer');
  topaz.press('read word; echo "<$word>"', key.enter, 'qé', key.backspace, 'ü', key.enter);
  await topaz.shows('<qü>', 'Done');
});

test.for([
  ['normal', '', '1b5b41', '780d'],
  ['application', String.raw`\033[?1h\033[?2004h`, '1b4f41', '1b5b3230307e780d1b5b3230317e'],
])('encodes keys and pastes in %s mode', async ([, modes, up, pasted]) => {
  const wanted = `1b031a1b4f501b5b32317e1b78${up}${pasted}`;
  const topaz = await startLayer(
    `stty raw -echo; printf '${modes}ready'; head -c ${wanted.length / 2} | od -An -tx1 | tr -d ' \\n'`,
  );
  await topaz.shows('ready', 'Ctrl-] ends it');
  expect(modesOf(topaz).noCursor).toBe(false);
  topaz.press(key.escape, key.control('c'), key.control('z'), key.f1, key.f10, key.alt('x'));
  topaz.press(key.up, paste('x\n'));
  await topaz.shows(wanted);
});

test('answers a query', async () => {
  const topaz = await startLayer(
    String.raw`stty raw -echo; printf 'ab\033[6n'; head -c 6 | tr '\033' E`,
  );
  await topaz.shows('abE[1;3R');
});

test('scrolls back while running and afterwards', async () => {
  const topaz = await startLayer('seq -f row%g. 100; read word');
  await topaz.shows('row100.');
  topaz.press(shiftPageUp);
  await topaz.shows('row60.');
  topaz.press(key.enter);
  await topaz.shows('row100.', 'Done');
  topaz.press('g');
  await topaz.shows('row1.');
  topaz.click('row1.', { button: wheel.down });
  await topaz.hides('row1.');
});

test('shows the end of a long output, and keeps only its last lines', async () => {
  const topaz = await startLayer('seq -f row%g. 50000');
  await topaz.shows('Done');
  expect(topaz.text).toContain('row50000.');
  topaz.press('g');
  await topaz.shows('row44990.');
});

test.for([
  ['exit 3', 'Failed with status 3', 'q'],
  ['kill $$', 'Ended by SIGTERM', key.escape],
  ['true', 'Done', key.enter],
])('tells how "%s" ended, and closes', async ([code, outcome, closing]) => {
  const topaz = await startLayer(`touch made; ${code}`);
  await topaz.shows(outcome);
  topaz.press(closing);
  await topaz.lists('a.txt', 'made');
});

test('follows the size of the screen', async () => {
  const topaz = await startLayer('while stty size; do read word; done');
  await topaz.shows('23 94');
  topaz.resize(3, 2);
  await topaz.hides('23 94');
  topaz.resize(60, 20);
  await topaz.shows('Ctrl-] ends it');
  topaz.press(key.enter);
  await topaz.shows('15 58');
});

test('runs a full-screen program', async (context) => {
  needPrograms(context, 'less');
  const topaz = await startLayer('echo before; seq -f row%g. 200 | less');
  await topaz.shows('row1.');
  topaz.press(key.pageDown);
  await topaz.shows('row30.');
  topaz.press('q');
  await topaz.shows('before', 'Done');
});

test('takes keys during a flood', async () => {
  const topaz = await startLayer('exec yes flood');
  await topaz.shows('flood');
  topaz.press(key.control('c'));
  await topaz.shows('Ended by SIGINT');
});

test('survives a click beside it and a paste that is never read, and ends by its key', async () => {
  const topaz = await startLayer(`trap '' HUP; stty raw -echo; ${notePid}; exec sleep 600`);
  const id = await processIdIn(`${topaz.home}/.pid`);
  topaz.click({ x: 0, y: 5 });
  topaz.press('q', paste('x'.repeat(100_000)), stop);
  await topaz.hides('./.job');
  await topaz.hasCursorOn('a.txt');
  await expect.poll(() => processState(id)).toBeUndefined();
});

test('hangs the program up when Topaz is ended', async () => {
  const topaz = await startLayer(`${notePid}; exec sleep 600`);
  const id = await processIdIn(`${topaz.home}/.pid`);
  topaz.child.kill('SIGTERM');
  await expect.poll(() => processState(id)).toBeUndefined();
});

test('passes the folder and names byte for byte', async () => {
  const topaz = startTopaz({ files: { [`odd\udcfe/${awkwardName}`]: '' } });
  topaz.press(key.right);
  topaz.run(`run-in-layer ${recording('job')}`);
  const folder = `${topaz.home}/odd\udcfe`;
  expect(await recorded(topaz.home, 'job')).toEqual({
    folder,
    words: [`${folder}/${awkwardName}`],
  });
});

test('uses the whole terminal where the pseudo-terminal package is missing', async () => {
  const copy = scratchFolder();
  for (const name of ['dist', 'config', 'themes'])
    cpSync(topazPath.replace('dist/topaz.cjs', name), `${copy}/${name}`, { recursive: true });
  const home = scratchHome({ 'a.txt': '' });
  const settings = { cwd: home, env: environment(home) };
  const topaz = new TestTerminal(process.execPath, [`${copy}/dist/topaz.cjs`], settings);
  topaz.run('run-in-layer echo $((6 * 7))');
  await topaz.shows('42', 'Done. Press any key');
  topaz.press('x');
  await topaz.hasCursorOn('a.txt');
});

test("an action's layer closes with its pager, and a chosen program that is missing is named", async (context) => {
  needPrograms(context, 'less');
  const types = `[[type]]
name = "Note"
suffix = [".note"]
action = [
  { id = "chosen", label = "Mine", run = "no-such-viewer {f}" },
  { label = "Paged", run = "less {f}", mode = "layer" },
]`;
  const topaz = startTopaz({ files: { 'a.note': 'hello' }, config: { 'types.toml': types } });
  await topaz.hasCursorOn('a.note');
  topaz.press(key.enter);
  await topaz.shows('─ Paged ─', '(END)');
  topaz.press('q');
  await topaz.shows('no-such-viewer, chosen in the preferences, is not installed');
  expect(topaz.text).not.toContain('─ Paged ─');
});
