import type * as z from 'zod/mini';
// Reached as `z.core.toDotPath`, it would bring all of zod into the bundle, with every language.
import { toDotPath } from 'zod/v4/core';
import { DirectorError } from '../plan/error';

/** Input from a door or a model, or a refusal that says what is wrong with it. */
export function checked<Value>(schema: z.ZodMiniType<Value>, given: unknown): Value {
  const { data, error } = schema.safeParse(given);
  if (!error) return data;
  const faults = error.issues.slice(0, 20).map((issue) => {
    const message =
      issue.code === 'unrecognized_keys' ? `There is no field "${issue.keys.join('", "')}".` : issue.message;
    return issue.path.length > 0 ? `${toDotPath(issue.path)}: ${message}` : message;
  });
  throw new DirectorError(faults.join('\n'));
}
