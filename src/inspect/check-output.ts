import { stripVTControlCharacters } from 'node:util';

/** The start of the output usually names the first error, and the end sums up. */
const KEEP_START = 2000;
const KEEP_END = 6000;

/** What is kept of all that a check prints. */
export class CheckOutput {
  private start = '';
  private end = '';
  private length = 0;

  readonly add = (chunk: string): void => {
    const room = KEEP_START - this.start.length;
    this.start += chunk.slice(0, room);
    this.end = (this.end + chunk.slice(room)).slice(-KEEP_END);
    this.length += chunk.length;
  };

  text(): string {
    const dropped = this.length - this.start.length - this.end.length;
    const gap = dropped > 0 ? `\n[... ${dropped} characters left out ...]\n` : '';
    const text = stripVTControlCharacters(this.start + gap + this.end).replace(/\r\n?/g, '\n');
    // A cut can leave half of an emoji, which is not valid text. Going through UTF-8 replaces it.
    return Buffer.from(text.trim()).toString();
  }
}
