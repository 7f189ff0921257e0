import { detect } from './encoding';

/**
 * Adds ASCII to a file that is not Director's, so that every other byte stays as it is, even in a file of mixed or
 * unknown encoding. `edit` sees the file's own line ends, and text beyond ASCII only as so many bytes.
 */
export function spliceText(bytes: Buffer | undefined = Buffer.alloc(0), edit: (raw: string) => string): Buffer {
  const encoding = detect(bytes);
  const isWide = encoding === 'utf16le' || encoding === 'utf16be';
  const turned = (some: Buffer): Buffer => (encoding === 'utf16be' ? Buffer.from(some).swap16() : some);
  const whole = isWide ? bytes.length & ~1 : bytes.length;
  const unit = isWide ? 'utf16le' : 'latin1';
  const raw = turned(bytes.subarray(0, whole)).toString(unit);
  const mark = /^(?:\ufeff|\xef\xbb\xbf)/.exec(raw)?.[0] ?? '';
  return Buffer.concat([turned(Buffer.from(mark + edit(raw.slice(mark.length)), unit)), bytes.subarray(whole)]);
}
