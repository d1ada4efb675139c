/** A frame in the making. Pictures come as bytes, and would take longer to pass through a string than to make. */
export class FrameBytes {
  /** What follows the last bytes. Callers append to it. */
  text = '';
  private readonly parts: Buffer[] = [];
  private length = 0;

  addBytes(bytes: Buffer): void {
    this.closeText();
    this.parts.push(bytes);
    this.length += bytes.length;
  }

  /** With `opening` and `closing` around it, if it has more than `shortest` bytes. */
  finish(shortest: number, opening: Buffer, closing: Buffer): Buffer {
    this.closeText();
    return Buffer.concat(this.length > shortest ? [opening, ...this.parts, closing] : this.parts);
  }

  private closeText(): void {
    const { text } = this;
    this.text = '';
    if (text) this.addBytes(Buffer.from(text));
  }
}
