/** Records out of JSON, each with where it stands, so that a bad one can be named. */
import { parse, type ParseError } from 'jsonc-parser';
import * as z from 'zod/mini';
import { toDotPath } from 'zod/v4/core';
import { DirectorError } from '../plan/error';

export interface Located {
  readonly value: unknown;
  /** Such as `Line 12 of issues.jsonl`. */
  readonly where: string;
}

export const MAX_BYTES = 50 * 1024 * 1024;

export const TEXT = z.nullish(z.string());
export const ID = z.pipe(
  z.union([z.string().check(z.trim(), z.minLength(1), z.maxLength(200)), z.number()]),
  z.transform(String),
);

/** Orders `task-2` before `task-10`. */
export const naturally = new Intl.Collator('en', { numeric: true }).compare;

export function badInput(where: string, fault: string): DirectorError {
  return new DirectorError(`${where} ${fault}. Nothing was imported: correct it, then try again.`);
}

/** The lines of JSONL, the entries of a list or of a list of pages, or else the one value. */
export function jsonRecords(text: string, name: string, form: 'lines' | 'any'): Located[] {
  const lines = text.split('\n');
  const whole = parsed(text);
  if (Array.isArray(whole))
    return whole.flat().map((value: unknown, at) => ({ value, where: `Entry ${at + 1} of ${name}` }));
  if (whole !== undefined && form === 'any') return [{ value: whole, where: name }];
  if (form === 'any' && !lines.some((line) => /^\{.*\}\s*$/.test(line))) {
    throw badInput(`Line ${text.slice(0, firstFault(text)).split('\n').length} of ${name}`, 'is not valid JSON');
  }
  return lines.flatMap((line, at) => {
    if (!line.trim()) return [];
    const [value, where] = [parsed(line.trim()), `Line ${at + 1} of ${name}`];
    if (value !== undefined) return { value, where };
    throw badInput(where, /^[<=>]{7}/.test(line) ? 'is a marker left by a merge' : 'is not valid JSON');
  });
}

/** `what` is what the record should be, such as "a Beads issue". */
export function validated<Value>(schema: z.ZodMiniType<Value>, { value, where }: Located, what: string): Value {
  const { data, error } = schema.safeParse(value);
  if (!error) return data;
  const field = toDotPath(error.issues[0]?.path ?? []);
  throw badInput(where, `is not ${what}${field && `: its "${field}" is missing or of the wrong kind`}`);
}

export function hasField(value: unknown, ...names: string[]): boolean {
  return typeof value === 'object' && value !== null && names.some((name) => name in value);
}

function firstFault(text: string): number {
  const errors: ParseError[] = [];
  try {
    parse(text, errors, { disallowComments: true });
  } catch {
    // It is nested too deeply for the library, which may have found a fault before that.
  }
  return errors[0]?.offset ?? 0;
}

function parsed(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch {
    return undefined;
  }
}
