import { applyEdits, modify, parse, printParseErrorCode, type ParseError } from 'jsonc-parser';
import * as z from 'zod/mini';
import type { Flaw } from './model';

export interface Config {
  /** `undefined` until the user has chosen; an empty list is the choice to have none. */
  readonly checks: readonly string[] | undefined;
  /** Commands that prepare a fresh worktree; `undefined` until the user has chosen. */
  readonly setup: readonly string[] | undefined;
  /** Patterns of the ignored files that a fresh worktree gets a copy of. */
  readonly copyFiles: readonly string[];
  readonly maxAgents: number;
  /** Dollars. */
  readonly taskBudget: number | undefined;
  readonly batchBudget: number | undefined;
  readonly silentMinutes: number;
  /** The remote through which several machines share the work. */
  readonly shareThrough: string | undefined;
  readonly checkTimeoutSeconds: number;
  readonly maxRetryCycles: number;
  readonly reviewBuilds: boolean;
  readonly costTracking: boolean;
  /** Dollars per million tokens. */
  readonly costRate: number;
  readonly language: string;
  /** By role, such as `builder`. */
  readonly models: Readonly<Record<string, string>>;
  readonly stepResearch: boolean;
  /** How many goals were finished when the codebase was last mapped or the field researched. */
  readonly goalsAtLastNotes: number | undefined;
}

export function newConfig(): string {
  return `${JSON.stringify({ config_version: 1, max_retry_cycles: 3, cost_tracking: true }, null, 2)}\n`;
}

/** For a `model_profile` that config.json names without spelling it out. */
const PROFILES: Readonly<Record<string, Config['models']>> = {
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

const SETTINGS = z.lazy(() =>
  z.object({
    checks: z.nullish(z.array(z.string(COMMANDS), COMMANDS)),
    setup: z.nullish(z.union([z.array(z.string()), z.string()], COMMANDS)),
    copy_files: z.nullish(z.array(z.string(FILES), FILES)),
    max_agents: z.nullish(z.int(AGENTS).check(z.gte(1, AGENTS), z.lte(16, AGENTS))),
    task_budget: z.nullish(z.number(DOLLARS).check(z.gt(0, DOLLARS))),
    batch_budget: z.nullish(z.number(DOLLARS).check(z.gt(0, DOLLARS))),
    silent_minutes: z.nullish(z.number(MINUTES).check(z.gt(0, MINUTES))),
    share_through: z.nullish(z.string('the name of a git remote, such as "origin"')),
    check_timeout_seconds: z.nullish(z.number(SECONDS).check(z.gte(1, SECONDS), z.lte(86_400, SECONDS))),
    max_retry_cycles: z.nullish(z.int(WHOLE).check(z.gte(0, WHOLE))),
    review_builds: z.nullish(z.boolean('true or false')),
    cost_tracking: z.nullish(z.boolean('true or false')),
    cost_rate: z.nullish(z.number('a number of dollars per million tokens')),
    language: z.nullish(z.string('a language, such as "en"')),
    agents: z.catch(z.record(z.string(), z.catch(z.object({ model: z.string() }), { model: '' })), {}),
    model_profile: z.catch(z.optional(z.string()), undefined),
    model_profiles: z.catch(z.record(z.string(), z.catch(z.record(z.string(), z.catch(z.string(), '')), {})), {}),
    workflow: z.catch(z.optional(z.object({ step_research: z.boolean() })), undefined),
    context_generation: z.catch(z.optional(z.object({ completed_goals_at_generation: z.number() })), undefined),
  }),
);

/** Reads config.json. With a flaw, the config holds the defaults. */
export function parseConfig(text: string): { config: Config; flaw?: Flaw } {
  const errors: ParseError[] = [];
  const flawed = (offset: number, message: string): { config: Config; flaw: Flaw } => ({
    config: parseConfig('').config,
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
  const result = SETTINGS.safeParse(data);
  if (!result.success) {
    const [issue] = result.error.issues;
    const key = issue?.path[0];
    return issue && typeof key === 'string'
      ? flawed(text.indexOf(`"${key}"`), `"${key}" should be ${issue.message}. Correct it.`)
      : flawed(0, 'This file should hold settings between { and }. Correct it.');
  }
  const given = result.data;
  const profile = given.model_profile ?? '';
  const models = [
    ...Object.entries(given.model_profiles[profile] ?? PROFILES[profile] ?? {}),
    ...Object.entries(given.agents).map(([role, { model }]) => [role, model] as const),
  ];
  return {
    config: {
      checks: given.checks?.filter((command) => command.trim()),
      setup: given.setup == null ? undefined : [given.setup].flat().filter((command) => command.trim()),
      copyFiles: given.copy_files ?? [],
      maxAgents: given.max_agents ?? 3,
      taskBudget: given.task_budget ?? undefined,
      batchBudget: given.batch_budget ?? undefined,
      silentMinutes: given.silent_minutes ?? 15,
      shareThrough: given.share_through || undefined,
      checkTimeoutSeconds: given.check_timeout_seconds ?? 600,
      maxRetryCycles: given.max_retry_cycles ?? 3,
      reviewBuilds: given.review_builds ?? false,
      costTracking: given.cost_tracking ?? true,
      costRate: given.cost_rate ?? 10,
      language: given.language ?? 'en',
      models: Object.fromEntries(models.filter(([, model]) => model && model !== 'inherit')),
      stepResearch: given.workflow?.step_research ?? true,
      goalsAtLastNotes: given.context_generation?.completed_goals_at_generation,
    },
  };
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
