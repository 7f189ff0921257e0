import { applyEdits, modify, parse, printParseErrorCode, type ParseError } from 'jsonc-parser';
import * as z from 'zod/mini';
import type { Flaw } from './model';

export interface Config {
  /** `undefined` until the user has chosen; an empty list is the choice to have none. */
  readonly checks: readonly string[] | undefined;
  readonly checkTimeoutSeconds: number;
  readonly maxRetryCycles: number;
  readonly costTracking: boolean;
  /** Dollars per million tokens. */
  readonly costRate: number;
  readonly language: string;
  readonly builderModel: string | undefined;
}

export function newConfig(): string {
  return `${JSON.stringify({ config_version: 1, max_retry_cycles: 3, cost_tracking: true }, null, 2)}\n`;
}

const COMMANDS = 'a list of commands, such as ["npm test"]';
const SECONDS = 'a number of seconds from 1 to 86400';
const WHOLE = 'a whole number, 0 or more';

const SETTINGS = z.lazy(() =>
  z.object({
    checks: z.nullish(z.array(z.string(COMMANDS), COMMANDS)),
    check_timeout_seconds: z.nullish(z.number(SECONDS).check(z.gte(1, SECONDS), z.lte(86_400, SECONDS))),
    max_retry_cycles: z.nullish(z.int(WHOLE).check(z.gte(0, WHOLE))),
    cost_tracking: z.nullish(z.boolean('true or false')),
    cost_rate: z.nullish(z.number('a number of dollars per million tokens')),
    language: z.nullish(z.string('a language, such as "en"')),
    agents: z.catch(z.optional(z.object({ builder: z.object({ model: z.string() }) })), undefined),
    model_profile: z.catch(z.optional(z.string()), undefined),
    model_profiles: z.catch(z.optional(z.record(z.string(), z.object({ builder: z.optional(z.string()) }))), undefined),
  }),
);

/** Reads config.json. With a flaw, the config holds the defaults. */
export function parseConfig(text: string): { config: Config; flaw?: Flaw } {
  const errors: ParseError[] = [];
  const data: unknown = parse(text, errors, { allowTrailingComma: true, allowEmptyContent: true }) ?? {};
  const flawed = (offset: number, message: string): { config: Config; flaw: Flaw } => ({
    config: parseConfig('').config,
    flaw: { line: text.slice(0, Math.max(0, offset)).split('\n').length, message },
  });
  const [error] = errors;
  if (error) {
    const reason = printParseErrorCode(error.error).replace(/\B[A-Z]/g, ' $&');
    return flawed(error.offset, `This is not valid JSON (${reason.toLowerCase()}). Correct it.`);
  }
  const result = SETTINGS.safeParse(data);
  if (!result.success) {
    const [issue] = result.error.issues;
    const key = issue?.path[0];
    return issue && typeof key === 'string'
      ? flawed(text.indexOf(`"${key}"`), `"${key}" should be ${issue.message}. Correct it.`)
      : flawed(0, 'This file should hold settings between { and }. Correct it.');
  }
  const given = result.data;
  const models = [given.agents?.builder.model, given.model_profiles?.[given.model_profile ?? '']?.builder];
  return {
    config: {
      checks: given.checks?.filter((command) => command.trim()),
      checkTimeoutSeconds: given.check_timeout_seconds ?? 600,
      maxRetryCycles: given.max_retry_cycles ?? 3,
      costTracking: given.cost_tracking ?? true,
      costRate: given.cost_rate ?? 10,
      language: given.language ?? 'en',
      builderModel: models.find((model) => model && model !== 'inherit'),
    },
  };
}

/** config.json with other commands, and everything else as it was. */
export function withCommands(text: string, key: 'checks' | 'setup', commands: readonly string[]): string {
  const json = text.trim() ? text : newConfig();
  const indent = /^[ \t]+/m.exec(json)?.[0] ?? '  ';
  const formattingOptions = { insertSpaces: !indent.includes('\t'), tabSize: indent.length, eol: '\n' };
  // Adding at the end would reformat the last setting too.
  return applyEdits(json, modify(json, [key], commands, { formattingOptions, getInsertionIndex: () => 1 }));
}
