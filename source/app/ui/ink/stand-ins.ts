import { EventEmitter } from 'node:events';

/** Takes the place of standard output for one Ink root, and keeps its latest frame. */
export class StandInOutput extends EventEmitter {
  columns = 1;
  rows = 1;
  frame = '';

  write(frame: string): boolean {
    this.frame = frame;
    return true;
  }
}

/** Takes the place of standard input, for Ink components that read keys themselves. */
export class StandInInput extends EventEmitter {
  readonly isTTY = true;
  private unread: string | null = null;

  press(bytes: string): void {
    this.unread = bytes;
    this.emit('readable');
  }

  read(): string | null {
    const bytes = this.unread;
    this.unread = null;
    return bytes;
  }

  setEncoding(): void {}
  setRawMode(): void {}
  ref(): void {}
  unref(): void {}
}
