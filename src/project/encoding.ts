import { isUtf8 } from 'node:buffer';
import type { Flaw } from '../plan/model';

/** `mostly-utf8` has a few bytes pasted in from Windows-1252. */
type Encoding = 'utf8' | 'mostly-utf8' | 'utf16le' | 'utf16be' | 'windows-1252';

/** Windows-1252 differs from Latin-1 in 0x80 to 0x9F, which Node's own decoder gets wrong in some versions. */
const WINDOWS_1252 = '€\x81‚ƒ„…†‡ˆ‰Š‹Œ\x8dŽ\x8f\x90‘’“”•–—˜™š›œ\x9džŸ';
/** One character of UTF-8, or else one byte. */
const NOT_ASCII = /[\xc2-\xdf][\x80-\xbf]|[\xe0-\xef][\x80-\xbf]{2}|[\xf0-\xf4][\x80-\xbf]{3}|[\x80-\xff]/g;
const BOM = '\uFEFF';

/** A file's text, however it was saved, without a byte-order mark and with `\n` line ends. */
export function decodeText(bytes: Buffer): string {
  const raw = decodeRaw(bytes, detect(bytes));
  const text = raw.startsWith(BOM) ? raw.slice(1) : raw;
  return text.includes('\r') ? text.replace(/\r\n?/g, '\n') : text;
}

/** The bytes for `text` in the encoding and line ends of `original`. UTF-8 takes over where a character would be lost. */
export function encodeText(text: string, original: Buffer | undefined): Buffer {
  if (!original) return Buffer.from(text);
  const encoding = detect(original);
  const before = decodeRaw(original, encoding);
  const bom = before.startsWith(BOM) ? BOM : '';
  const raw = bom + withLineEnds(text, before.slice(bom.length));
  if (encoding === 'utf16le') return Buffer.from(raw, 'utf16le');
  if (encoding === 'utf16be') return Buffer.from(raw, 'utf16le').swap16();
  if (encoding !== 'windows-1252') return Buffer.from(raw);
  const narrow = raw.replace(/[\u0100-\uffff]/g, (wide) => String.fromCharCode(0x80 + WINDOWS_1252.indexOf(wide)));
  const bytes = Buffer.from(narrow, 'latin1');
  return decodeRaw(bytes, detect(bytes)) === raw ? bytes : Buffer.from(raw);
}

/** Western text never has four accented letters in a row, so this is some other code page, which cannot be guessed. */
export function encodingFlaw(bytes: Buffer): Flaw | undefined {
  const text = detect(bytes) === 'windows-1252' ? bytes.toString('latin1') : '';
  const at = text.search(/[\x80-\xff]{3}[\xa1-\xff]/);
  const message = 'This file is in an old encoding that Director cannot tell. Save it as UTF-8.';
  return at < 0 ? undefined : { line: text.slice(0, at).split('\n').length, message };
}

export function detect(bytes: Buffer): Encoding {
  const first = bytes[0];
  const second = bytes[1];
  if ((first === 0xff && second === 0xfe) || (first && second === 0)) return 'utf16le';
  if ((first === 0xfe && second === 0xff) || (first === 0 && second)) return 'utf16be';
  if (isUtf8(bytes)) return 'utf8';
  const found = bytes.toString('latin1').match(NOT_ASCII) ?? [];
  return 3 * found.filter(({ length }) => length === 1).length <= found.length ? 'mostly-utf8' : 'windows-1252';
}

function decodeRaw(bytes: Buffer, encoding: Encoding): string {
  if (encoding === 'utf8' || encoding === 'utf16le') return bytes.toString(encoding);
  if (encoding === 'utf16be')
    return Buffer.from(bytes.subarray(0, bytes.length & ~1))
      .swap16()
      .toString('utf16le');
  return bytes.toString('latin1').replace(encoding === 'mostly-utf8' ? NOT_ASCII : /[\x80-\x9f]/g, (found) => {
    return found.length > 1
      ? Buffer.from(found, 'latin1').toString()
      : (WINDOWS_1252[found.charCodeAt(0) - 0x80] ?? found);
  });
}

/** Each line that was there before keeps its own line end, and a new line takes that of the line above. */
function withLineEnds(text: string, before: string): string {
  if (!before.includes('\r')) return text;
  const parts = before.split(/(\r\n?|\n)/);
  const ends = new Map<string, string[]>();
  for (let at = parts.length - 3; at >= 0; at -= 2) {
    const line = parts[at] ?? '';
    if (!ends.has(line)) ends.set(line, []);
    ends.get(line)?.push(parts[at + 1] ?? '\n');
  }
  let end = parts[1] ?? '\n';
  return text.replace(/([^\n]*)\n|[^\n]+$/g, (last, line?: string) =>
    line === undefined ? last : line + (end = ends.get(line)?.pop() ?? end),
  );
}
