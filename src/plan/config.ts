import { applyEdits, modify, parse, printParseErrorCode, type ParseError } from 'jsonc-parser';
import * as z from 'zod/mini';
import type { Flaw } from './model';

/** Settings as a file or a variable gives them. */
export type Given = Readonly<Record<string, unknown>>;

type Settings = z.output<typeof SETTINGS>;
type CamelCase<Name> = Name extends `${infer Head}_${infer Tail}` ? `${Head}${Capitalize<CamelCase<Tail>>}` : Name;

/** Each setting under its name in camel case, and what is worked out from them. */
export type Config = Omit<{ readonly [Name in keyof Settings as CamelCase<Name>]: Settings[Name] }, keyof Derived> &
  Derived;

interface Derived {
  /** `undefined` until the user has chosen; an empty list is the choice to have none. */
  readonly checks: readonly string[] | undefined;
  /** Commands that prepare a fresh worktree; `undefined` until the user has chosen. */
  readonly setup: readonly string[] | undefined;
  /** The remote through which several machines share the work. */
  readonly shareThrough: string | undefined;
  /** By role, such as `builder`. */
  readonly models: Readonly<Record<string, string>>;
  readonly stepResearch: boolean;
  /** How many goals were finished when the codebase was last mapped or the field researched. */
  readonly goalsAtLastNotes: number | undefined;
}

/** Holds no defaults, which would override the user's own settings. */
export function newConfig(): string {
  return `${JSON.stringify({ config_version: 1 }, null, 2)}\n`;
}

/** For a `model_profile` that config.json names without spelling it out. */
const PROFILES: Readonly<Record<string, Derived['models']>> = {
  quality: { 'deep-mapper': 'sonnet', 'deep-researcher': 'opus' },
  balanced: { 'deep-mapper': 'haiku', 'deep-researcher': 'sonnet' },
  budget: { 'deep-mapper': 'haiku', 'deep-researcher': 'haiku' },
};

const COMMANDS = 'a list of commands, such as ["npm test"]';
const SECONDS = 'a number of seconds from 1 to 86400';
const FILES = 'a list of files, such as [".env"]';
const AGENTS = 'a whole number from 1 to 16';
const DOLLARS = 'a number of dollars above 0';
const MINUTES = 'a number of minutes above 0';
const WHOLE = 'a whole number, 0 or more';

/** A line here gives a setting its layers, its variable, its place in `Config` and its row in `director config`. */
const SETTINGS = z.lazy(() =>
  z.object({
    checks: z.optional(z.array(z.string(COMMANDS), COMMANDS)),
    check_timeout_seconds: z._default(z.number(SECONDS).check(z.gte(1, SECONDS), z.lte(86_400, SECONDS)), 600),
    max_retry_cycles: z._default(z.int(WHOLE).check(z.gte(0, WHOLE)), 3),
    review_builds: z._default(z.boolean('true or false'), false),
    setup: z.optional(z.union([z.array(z.string()), z.string()], COMMANDS)),
    copy_files: z._default(z.array(z.string(FILES), FILES), []),
    max_agents: z._default(z.int(AGENTS).check(z.gte(1, AGENTS), z.lte(16, AGENTS)), 3),
    task_budget: z.optional(z.number(DOLLARS).check(z.gt(0, DOLLARS))),
    batch_budget: z.optional(z.number(DOLLARS).check(z.gt(0, DOLLARS))),
    silent_minutes: z._default(z.number(MINUTES).check(z.gt(0, MINUTES)), 15),
    share_through: z.optional(z.string('the name of a git remote, such as "origin"')),
    cost_tracking: z._default(z.boolean('true or false'), true),
    cost_rate: z._default(z.number('a number of dollars per million tokens'), 10),
    language: z._default(z.string('a language, such as "en"'), 'en'),
    agents: z.catch(z.record(z.string(), z.catch(z.object({ model: z.string() }), { model: '' })), {}),
    model_profile: z.catch(z.optional(z.string()), undefined),
    model_profiles: z.catch(z.record(z.string(), z.catch(z.record(z.string(), z.catch(z.string(), '')), {})), {}),
    workflow: z.catch(z.object({ step_research: z.boolean() }), { step_research: true }),
    context_generation: z.catch(z.optional(z.object({ completed_goals_at_generation: z.number() })), undefined),
  }),
);

export function settingNames(): string[] {
  return Object.keys(SETTINGS.def.getter().shape);
}

/** Reads one file of settings. `null` sets nothing, and neither does a file with a flaw. */
export function readSettings(text: string): { given: Given; flaw?: Flaw } {
  const errors: ParseError[] = [];
  const flawed = (offset: number, message: string): { given: Given; flaw: Flaw } => ({
    given: {},
    flaw: { line: text.slice(0, Math.max(0, offset)).split('\n').length, message },
  });
  let data: unknown;
  try {
    data = parse(text, errors, { allowTrailingComma: true, allowEmptyContent: true }) ?? {};
  } catch {
    return flawed(0, 'This is nested too deeply to read. Correct it.');
  }
  const [error] = errors;
  if (error) {
    const reason = printParseErrorCode(error.error).replace(/\B[A-Z]/g, ' $&');
    return flawed(error.offset, `This is not valid JSON (${reason.toLowerCase()}). Correct it.`);
  }
  if (typeof data !== 'object' || Array.isArray(data)) {
    return flawed(0, 'This file should hold settings between { and }. Correct it.');
  }
  const names = settingNames();
  const given = Object.fromEntries(
    Object.entries(data ?? {}).filter(([name, value]) => names.includes(name) && value !== null),
  );
  const [issue] = SETTINGS.safeParse(given).error?.issues ?? [];
  const key = String(issue?.path[0]);
  return issue ? flawed(text.indexOf(`"${key}"`), `"${key}" should be ${issue.message}. Correct it.`) : { given };
}

/** What was given, with the defaults for the rest. */
export function settingsFrom(given: Given): Settings {
  return SETTINGS.parse(given);
}

export function configFrom(given: Given): Config {
  const settings = settingsFrom(given);
  const profile = settings.model_profile ?? '';
  const models = [
    ...Object.entries(settings.model_profiles[profile] ?? PROFILES[profile] ?? {}),
    ...Object.entries(settings.agents).map(([role, { model }]) => [role, model] as const),
  ];
  const commands = (listed: string | string[] | undefined): string[] | undefined =>
    listed === undefined ? undefined : [listed].flat().filter((command) => command.trim());
  const derived: Derived = {
    checks: commands(settings.checks),
    setup: commands(settings.setup),
    shareThrough: settings.share_through || undefined,
    models: Object.fromEntries(models.filter(([, model]) => model && model !== 'inherit')),
    stepResearch: settings.workflow.step_research,
    goalsAtLastNotes: settings.context_generation?.completed_goals_at_generation,
  };
  const camelCase = (name: string): string => name.replace(/_(.)/g, (_, letter: string) => letter.toUpperCase());
  const named = Object.entries(settings).map(([name, value]) => [camelCase(name), value] as const);
  return { ...Object.fromEntries(named), ...derived } as Config;
}

/** The model of the first of these roles that has one. */
export function modelFor({ models }: Config, ...roles: readonly string[]): string | undefined {
  return roles.map((role) => models[role]).find(Boolean);
}

export function withCommands(text: string, key: 'checks' | 'setup', commands: readonly string[]): string {
  return withSetting(text, [key], commands);
}

/** config.json with one setting changed, and everything else as it was. */
export function withSetting(text: string, path: readonly string[], value: unknown): string {
  const json = text.trim() ? text : newConfig();
  const indent = /^[ \t]+/m.exec(json)?.[0] ?? '  ';
  const formattingOptions = { insertSpaces: !indent.includes('\t'), tabSize: indent.length, eol: '\n' };
  // Adding at the end would reformat the last setting too.
  const getInsertionIndex = (keys: readonly string[]): number => Math.min(1, keys.length);
  return applyEdits(json, modify(json, [...path], value, { formattingOptions, getInsertionIndex }));
}
