/** JSON as tools' settings have it: with comments, and of any shape. */
import { parse, type ParseError } from 'jsonc-parser';

export type Json = Readonly<Record<string, unknown>>;

/** As much of it as can be read. */
export function readJson(text: string): { json: Json; isSound: boolean } {
  const errors: ParseError[] = [];
  try {
    return { json: asObject(parse(text, errors)), isSound: errors.length === 0 };
  } catch {
    // It is nested too deeply for the library.
    return { json: {}, isSound: false };
  }
}

export function asObject(value: unknown): Json {
  return typeof value === 'object' && value !== null ? (value as Json) : {};
}

const MAX_DEPTH = 20;

/** Every string in a value, down to a depth that no real settings reach. */
export function stringsIn(value: unknown, depth = 0): string[] {
  if (typeof value === 'string') return [value];
  return depth < MAX_DEPTH ? Object.values(asObject(value)).flatMap((inner) => stringsIn(inner, depth + 1)) : [];
}
