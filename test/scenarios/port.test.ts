import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { chmodSync, chownSync, existsSync, mkdirSync, readdirSync, statSync } from 'node:fs';
import { connect } from 'node:net';
import { text } from 'node:stream/consumers';
import { describe, expect, onTestFinished, test } from 'vitest';
import { commandLine } from '../support/cli.ts';
import { readBytes, standIns, topazScript } from '../support/programs.ts';
import { key, scratchHome, startTopaz, topazPath } from '../support/terminal.ts';

const files = { apple: 'first text', 'b \udcff': '', 'sub dir/inner': '' };
const portsIn = (home) => `${home}/.cache/run/topaz/ports`;

async function start({ name = 'TOPAZ', ...options } = {}) {
  const screen = startTopaz({ files, ...options });
  const { topaz, options: spawning } = commandLine({}, screen.home);
  const send = (...words) => topaz('send', ...words);
  await expect.poll(() => send('--port', name, 'state', 'popup').status).toBe(0);
  const state = (...parts) => JSON.parse(send('state', ...parts).output);
  return Object.assign(screen, { send, state, spawning });
}

describe('topaz send', () => {
  test('runs commands, and tells the state as JSON', async () => {
    const { home, send, state } = await start();
    for (const line of [['move', 'bottom'], ['mark stay']]) expect(send(...line).status).toBe(0);
    expect(state()).toMatchObject({
      folder: home,
      cursor: `${home}/b \udcff`,
      marks: [`${home}/b \udcff`],
      jobs: [],
    });
    send('cd', 'sub', 'dir');
    expect(state('folder')).toEqual({ folder: `${home}/sub dir`, place: `${home}/sub dir` });
    send('mkdir', '-made');
    expect(existsSync(`${home}/sub dir/-made`)).toBe(true);
    expect(state('jobs').jobs).toMatchObject([{ kind: 'create', stage: 'ended', status: 'done' }]);
    expect(send('set', 'sort').output).toBe('sort = "name"\n');
  });

  test('fails with the cause', async () => {
    const { send } = await start();
    expect(send('mvoe', 'down')).toMatchObject({
      status: 1,
      errors: expect.stringContaining('"move"'),
    });
    expect(send('go-to', '/no/such')).toMatchObject({
      status: 1,
      errors: expect.stringContaining('No such file'),
    });
    expect(send('MAGNIFY', '5', '5').errors).toContain('from 10 to 1000');
    expect(send('FREEZE').errors).toContain('Usage: FREEZE YES|NO');
    expect(send('FILE', 'gone').errors).toContain('gone: No such file');
    expect(send('state', 'weather').status).toBe(1);
    expect(send('--port', 'other', 'state')).toMatchObject({
      status: 2,
      errors: expect.stringContaining('one of TOPAZ'),
    });
    expect(send('--port', '../x', 'state').status).toBe(2);
    expect(commandLine().topaz('send', 'state')).toMatchObject({
      status: 2,
      errors: 'topaz: No Topaz is running\n',
    });
  });

  test('leaves a question to the screen', async () => {
    const screen = await start();
    screen.send('go-to', 'apple');
    expect(screen.send('delete').status).toBe(0);
    await screen.shows('Delete this for good?');
    screen.press('n');
    await screen.hides('Delete this for good?');
    expect(existsSync(`${screen.home}/apple`)).toBe(true);
  });

  test('works from a program that Topaz is waiting for, which finds its own Topaz', async () => {
    const { home } = await start();
    const { PATH } = standIns({ topaz: topazScript });
    const second = await start({ home, name: 'TOPAZ.1', env: { PATH } });
    second.press('!topaz send go-to sub\\ dir; topaz send edit; echo $TOPAZ_PORT', key.enter);
    await second.shows('TOPAZ.1', 'Press any key');
    second.press(' ');
    await second.hasCursorOn('inner');
    expect(second.state('folder').folder).toBe(home);
    expect(second.send('--list').lines).toEqual(['TOPAZ', 'TOPAZ.1']);
  });

  test('follows events until Topaz ends', async () => {
    const screen = await start();
    const follower = spawn(
      process.execPath,
      [topazPath, 'send', 'follow', 'folder', 'marks'],
      screen.spawning,
    );
    onTestFinished(() => follower.kill());
    let output = '';
    follower.stdout.on('data', (data) => {
      output += data;
    });
    await expect.poll(() => screen.send('mark-invert') && output).toContain('{"event":"marks"');
    screen.press('l');
    await expect
      .poll(() => output)
      .toContain(`{"event":"folder","folder":"${screen.home}/sub dir"`);
    expect(output).not.toContain('cursor');
    screen.press('q');
    expect(await once(follower, 'exit')).toEqual([0, null]);
  });
});

describe('the ARexx commands', () => {
  test("of Scale work with the manual's arguments", async () => {
    const screen = await start();
    const { send } = screen;
    send('MAGNIFY 150 300');
    await screen.shows('150%', '300%');
    send('FREEZE', 'yes');
    send('ACTIVE', 'no');
    await screen.shows(/frozen/i, /inactive/i);
    for (const line of ['UPDATE', 'JUMP', 'visible no', 'VISIBLE NO'])
      expect(send(line).status).toBe(0);
    await screen.hides('150%');
    for (const line of ['ICONMAG 120 80', 'SCALEICONS yes', 'MOVEICONS no', 'WAKEUP no', 'WAKES 3'])
      send(line);
    const names = [
      'icon_x',
      'icon_y',
      'icon_scaling',
      'icon_room',
      'magnifier_redraw',
      'magnifier_rate',
    ];
    expect(names.map((name) => send('set', name).lines[0].split(' = ')[1]).join()).toBe(
      '120,80,true,false,"movement",3',
    );
    send('PREFS');
    await screen.shows('Magnifier left');
  });

  test('of AmiStart and SwazInfo do too', async () => {
    const screen = await start({
      config: { 'settings.toml': 'start_autosave = false\nassigns = { Work = "~/sub dir" }' },
    });
    const { send, home } = screen;
    send('ADDITEM NAME="My Pager" FILE="cat" DIR="TASKBAR" ICON="P"');
    send('ADDITEM', 'NAME=Fruit bowl', 'FILE=./apple', 'ICON=x.info');
    send('SHOWAPP');
    await screen.shows('P My Pager');
    expect(existsSync(`${home}/.config/topaz/start.toml`)).toBe(false);
    send('SAVE');
    expect(readBytes(`${home}/.config/topaz/start.toml`)).toMatch(
      /run = "cat".*path = "~\/apple".*in = "programs"/s,
    );
    send('HIDEAPP');
    await screen.hides('My Pager');
    send('FILE', 'Work:inner', 'Workbench');
    await screen.shows('Octal', 'inner');
    expect(send('EXIT').status).toBe(0);
    expect(await screen.exited).toMatchObject({ exitCode: 0 });
  });
});

describe('the socket', () => {
  test('answers each bad message with an error, and goes on', async () => {
    const { home } = await start();
    const socket = connect(`${portsIn(home)}/TOPAZ`);
    const bad = [
      '{"command":',
      '[1]',
      '{"command":"go-to","arguments":[1]}',
      'x'.repeat(3 << 20),
      '\0\xff',
      '{"command":""}',
    ];
    socket.end([...bad, '', '{"command":"state","arguments":["folder"]}'].join('\n'));
    const replies = (await text(socket)).trim().split('\n').map(JSON.parse);
    expect(replies.map(({ ok }) => ok)).toEqual([...bad.map(() => false), true]);
    expect(replies[3].error).toContain('1 MiB');
  });

  test('is private, has its name to itself, and is cleared after a crash', async () => {
    const first = await start({ name: 'work', words: ['--port', 'work'] });
    const { home } = first;
    expect(
      [portsIn(home), `${portsIn(home)}/work`].map((path) => statSync(path).mode & 0o777),
    ).toEqual([0o700, 0o600]);
    const twin = startTopaz({ home, words: ['--port', 'work'] });
    expect(await twin.exited).toMatchObject({ exitCode: 2 });
    expect(twin.text).toContain('The name work is taken');
    first.child.kill('SIGKILL');
    await first.exited;
    const next = await start({ home });
    expect(readdirSync(portsIn(home))).toEqual(['TOPAZ']);
    next.press('q');
    await next.exited;
    expect(readdirSync(portsIn(home))).toEqual([]);
  });

  test.for(['open to others', "another user's"])(
    'is refused in a folder that is %s',
    async (fault, { skip }) => {
      const home = scratchHome();
      mkdirSync(portsIn(home), { recursive: true, mode: 0o700 });
      if (fault === 'open to others') chmodSync(portsIn(home), 0o755);
      else if (process.getuid() === 0) chownSync(portsIn(home), 12345, 12345);
      else skip('Only root can give a folder away');
      await startTopaz({ home, files, columns: 160 }).shows(
        'No control port',
        'not a private folder',
        'apple',
      );
      expect(readdirSync(portsIn(home))).toEqual([]);
    },
  );
});
