import type { Socket } from 'node:net';
import { Refusal } from '../base/errors.ts';
import { sanitize } from '../base/glyphs.ts';
import { message } from '../base/messages.ts';
import { linesOf, type Reply, type Request } from '../features/control-port/protocol.ts';
import {
  checkPortFolder,
  connectTo,
  isAlive,
  portNames,
  socketPath,
  usualName,
} from '../features/control-port/sockets.ts';
import { parseOptions } from './arguments.ts';
import { complain, print } from './print.ts';
import { usageOf } from './usage.ts';
import { workingFolder } from './working-folder.ts';

const options = {
  port: { type: 'string' },
  list: { type: 'boolean' },
  help: { type: 'boolean', short: 'h' },
} as const;

/** Whatever follows the command is its own, dashes and all. */
function split(words: string[]): [options: string[], command: string[]] {
  let at = 0;
  while (words[at]?.startsWith('-') && words[at] !== '--') at += words[at] === '--port' ? 2 : 1;
  return [words.slice(0, at), words.slice(words[at] === '--' ? at + 1 : at)];
}

async function livingPorts(): Promise<string[]> {
  const names = portNames().sort();
  if (names.length > 0) checkPortFolder();
  const alive = await Promise.all(names.map((name) => isAlive(socketPath(name))));
  return names.filter((_, index) => alive[index]);
}

async function reach(wanted: string | undefined): Promise<Socket> {
  const path = wanted && socketPath(wanted);
  const ports = await livingPorts();
  const [only] = ports.length === 1 ? ports : [];
  const socket = ports.length > 0 && (await connectTo(path || socketPath(only ?? usualName)));
  if (socket) return socket;
  if (ports.length === 0) throw new Refusal(message('No Topaz is running'));
  throw new Refusal(
    message('There is no port {name}; choose one of {ports} with --port', {
      name: wanted || usualName,
      ports: ports.join(', '),
    }),
  );
}

/** Returns whether to read on. */
function show(reply: Reply): boolean {
  if (!reply.ok) {
    complain(reply.error);
    process.exit(1);
  }
  if (reply.answer !== undefined) return print(`${reply.answer}\n`);
  if (reply.state) return print(`${JSON.stringify(reply.state)}\n`);
  return !reply.message || print(`${sanitize(reply.message)}\n`);
}

export async function run(words: string[]): Promise<void> {
  const [own, [command, ...rest]] = split(words);
  const { values } = parseOptions(own, options);
  if (values.help) return void print(usageOf('send'));
  if (values.list) return void print((await livingPorts()).map((name) => `${name}\n`).join(''));
  if (!command?.trim())
    throw new Refusal(
      message('Usage: {usage}', { usage: 'topaz send [--port NAME] COMMAND [ARG...]' }),
    );
  const socket = await reach(values.port ?? process.env.TOPAZ_PORT);
  const request: Request = {
    command,
    arguments: rest.length > 0 ? rest : undefined,
    folder: workingFolder(),
  };
  socket.end(`${JSON.stringify(request)}\n`);
  let answered = false;
  for await (const line of linesOf(socket, Number.POSITIVE_INFINITY)) {
    if (!(answered ? print(`${line}\n`) : show(JSON.parse(line ?? '')))) break;
    answered = true;
  }
  socket.destroy();
  if (!answered) throw new Refusal(message('Topaz has ended without an answer'));
}
