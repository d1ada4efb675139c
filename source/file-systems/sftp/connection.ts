import type { ChildProcessWithoutNullStreams } from 'node:child_process';
import { Refusal } from '../../base/errors.ts';
import { message } from '../../base/messages.ts';
import { missing } from '../file-system.ts';
import { type Answer, encodePacket, type Field, packet, packetSplitter } from './packets.ts';

const version = 3;
const status = { ok: 0, end: 1, missing: 2, denied: 3, unsupported: 8 };
/** What every server must take, and what OpenSSH takes at most. */
const lengths = { least: 32 << 10, most: 255 << 10 };

interface Waiting {
  resolve(answer: Answer | undefined): void;
  reject(error: unknown): void;
}

function refusalFor(code: number, text: string): Refusal {
  if (code === status.missing) return missing();
  if (code === status.denied) return new Refusal(message('Permission denied'), 'EACCES');
  if (code === status.unsupported)
    return new Refusal(message('The server cannot do that'), 'ENOTSUP');
  // Version 3 has no code for a full disk, a name that is taken, or a folder that is not empty.
  const reason = /^(failure)?$/i.test(text)
    ? message('it gives no reason; its disk may be full')
    : text;
  return new Refusal(message('The server refused: {reason}', { reason }), 'EREMOTE');
}

/** An SFTP session over the pipes of an ssh. Any number of requests may be under way. */
export class Connection {
  readonly limits = { read: lengths.least, write: lengths.least, handles: 64 };
  /** Set once it has ended. */
  failure: Refusal | undefined;
  private readonly child: ChildProcessWithoutNullStreams;
  private readonly waiting = new Map<number, Waiting>();
  private readonly extensions = new Set<string>();
  private readonly onStall: () => void;
  private serial = version;
  private complaints = '';
  private timeoutSeconds = Number.POSITIVE_INFINITY;
  private quietSeconds = 0;
  private slowRequests = 0;
  private readonly watch: NodeJS.Timeout;

  constructor(child: ChildProcessWithoutNullStreams, onStall: () => void) {
    this.child = child;
    this.onStall = onStall;
    const split = packetSplitter((answer) => this.receive(answer));
    child.stdout.on('data', (chunk: Buffer) => {
      this.quietSeconds = 0;
      try {
        split(chunk);
      } catch {
        this.close(
          message("What it sends is not SFTP. Does a shell's start-up file print something?"),
        );
      }
    });
    child.stderr.on('data', (chunk: Buffer) => {
      this.complaints = (this.complaints + chunk.toString()).slice(-4000);
    });
    child.stdin.on('error', () => {});
    child.on('error', (error) => this.close(error.message));
    // Its last words may come after its end, and a master that it has left keeps the pipes open.
    child.on('exit', () => setTimeout(() => this.close(this.lastComplaint()), 30));
    this.watch = setInterval(() => this.noteSecond(), 1000).unref();
  }

  /** `asks` says that the user may have questions to answer first, which takes as long as it takes. */
  async greet(timeoutSeconds: number, asks: boolean): Promise<void> {
    if (!asks) this.timeoutSeconds = timeoutSeconds;
    // The greeting has its version where others have their number.
    const answer = await this.send(packet.init, version, []);
    this.timeoutSeconds = timeoutSeconds;
    while (answer && !answer.atEnd) this.extensions.add(`${answer.text()} ${answer.text()}`);
    const limits = this.has('limits') && (await this.extended('limits').catch(() => undefined));
    if (!limits) return;
    const [whole, read, write, handles] = [
      limits.long(),
      limits.long(),
      limits.long(),
      limits.long(),
    ];
    const within = (limit: number): number =>
      Math.max(
        512,
        Math.min(limit || lengths.most, lengths.most, (whole || Number.POSITIVE_INFINITY) - 1024),
      );
    const open = Math.max(1, Math.min(this.limits.handles, (handles || 128) >> 1));
    Object.assign(this.limits, { read: within(read), write: within(write), handles: open });
  }

  /** Whether it has owed an answer for a second or two. */
  get isSilent(): boolean {
    return this.waiting.size > 0 && this.quietSeconds >= 2;
  }

  has(extension: string, wanted = 1): boolean {
    return this.extensions.has(`${extension}@openssh.com ${wanted}`);
  }

  /** Nothing for a plain "OK", and at the end of a file or a folder. */
  request(type: number, ...fields: Field[]): Promise<Answer | undefined> {
    this.serial = (this.serial % 0xffff_fff0) + 1;
    return this.send(type, this.serial, fields);
  }

  /** For a request whose answer must have content. */
  async ask(type: number, ...fields: Field[]): Promise<Answer> {
    const answer = await this.request(type, ...fields);
    if (answer) return answer;
    throw refusalFor(-1, '');
  }

  async extended(name: string, ...fields: Field[]): Promise<Answer | undefined> {
    // A server says nothing while it flushes gigabytes.
    const slow = Number(name === 'fsync');
    this.slowRequests += slow;
    try {
      return await this.request(packet.extended, `${name}@openssh.com`, ...fields);
    } finally {
      this.slowRequests -= slow;
    }
  }

  close(cause = message('The connection was closed')): void {
    if (this.failure) return;
    this.failure = new Refusal(cause, 'ECONNRESET');
    clearInterval(this.watch);
    for (const stream of [this.child.stdin, this.child.stdout, this.child.stderr]) stream.destroy();
    this.child.kill();
    for (const { reject } of this.waiting.values()) reject(this.failure);
    this.waiting.clear();
  }

  private send(type: number, id: number, fields: readonly Field[]): Promise<Answer | undefined> {
    if (this.failure) return Promise.reject(this.failure);
    const { stdin } = this.child;
    if (this.waiting.size === 0) this.quietSeconds = 0;
    stdin.cork();
    for (const piece of encodePacket(type, [id, ...fields])) stdin.write(piece);
    process.nextTick(() => stdin.uncork());
    return new Promise((resolve, reject) => this.waiting.set(id, { resolve, reject }));
  }

  private receive(answer: Answer): void {
    const id = answer.number();
    const waiting = this.waiting.get(id);
    if (!waiting) throw new RangeError('nothing was asked');
    const code = answer.type === packet.status ? answer.number() : undefined;
    if (code === undefined) waiting.resolve(answer);
    else if (code <= status.end) waiting.resolve(undefined);
    else waiting.reject(refusalFor(code, answer.atEnd ? '' : answer.text()));
    this.waiting.delete(id);
  }

  /** Beats are counted rather than time, so that a stop of this process is no fault of the server's. */
  private noteSecond(): void {
    const timeoutSeconds = this.timeoutSeconds * (this.slowRequests > 0 ? 10 : 1);
    if (this.waiting.size === 0 || ++this.quietSeconds <= timeoutSeconds) return;
    this.onStall();
    this.close(
      message('The server has not answered for {seconds} seconds', { seconds: timeoutSeconds }),
    );
  }

  private lastComplaint(): string {
    const lines = this.complaints
      .split(/[\r\n]+/)
      .filter((line) => line.trim() && !/^Warning: Permanently added/.test(line));
    if (lines.some((line) => line.includes('IDENTIFICATION HAS CHANGED')))
      return message('Its host key has changed, so ssh refuses. Run ssh to read more');
    const greeted = this.serial > version;
    if (!greeted) return lines.slice(-2).join(' ') || message('The login was called off');
    return message('The connection to the server was lost');
  }
}
