import type { Flaw } from './model';
import { parseFlatYaml } from './flat-yaml';
import { parseYaml } from './yaml';

export interface TaskSettings {
  /** Slug paths. When present, even empty, they replace the prose of Needs First. */
  readonly needs?: readonly string[];
  readonly checks?: readonly string[];
  readonly touches?: readonly string[];
  readonly labels?: readonly string[];
  readonly priority?: number;
  readonly source?: string;
  /** The slug paths that a step or task had before it was moved. */
  readonly formerly?: readonly string[];
  /** On a goal: leave it out of the views while it is finished. */
  readonly archived?: boolean;
  /** On a step: the needs of its finished tasks by their slugs, where their own files no longer tell. */
  readonly taskNeeds?: Readonly<Record<string, readonly string[]>>;
}

export interface FrontMatter {
  readonly settings: TaskSettings;
  /** Index of the first line after the front matter. */
  readonly bodyAt: number;
  readonly flaw?: Flaw;
}

const LISTS = ['needs', 'checks', 'touches', 'labels', 'formerly'] as const;

export function readFrontMatter(lines: readonly string[]): FrontMatter {
  const start = lines.findIndex((line) => line.trim() !== '');
  const opening = /^---[ \t]*(?:([a-z]\w*)[ \t]*)?$/i.exec(lines[start] ?? '');
  if (!opening) return { settings: {}, bodyAt: 0 };
  const end = lines.findIndex((line, at) => at > start && /^(?:---|\.\.\.)[ \t]*$/.test(line));
  const refuse = (at: number, message: string): FrontMatter => ({
    settings: {},
    bodyAt: Math.max(start, end) + 1,
    flaw: { line: at + 1, message },
  });

  if (end < 0) return refuse(start, 'The settings block at the top is never closed. End it with a line of ---.');
  if (opening[1] && !/^ya?ml$/i.test(opening[1])) {
    return refuse(start, `The settings block is marked as ${opening[1]}, and only YAML is read. Open it with ---.`);
  }
  const block = lines.slice(start + 1, end);
  let data: unknown;
  try {
    data = parseFlatYaml(block) ?? parseYaml(block.join('\n'));
  } catch (error) {
    const { reason, message, mark } = error as { reason?: string; message: string; mark?: { line: number } };
    const at = Math.min(start + (mark?.line ?? 0), end - 1);
    return refuse(at, `The settings block is not valid YAML (${reason ?? message}). Correct it.`);
  }
  if (typeof data !== 'object' || data === null || Array.isArray(data)) {
    return refuse(start, 'The settings block should hold lines like "priority: 1". Correct or remove it.');
  }
  const settings = readSettings(data as Record<string, unknown>);
  return 'wrong' in settings
    ? refuse(keyLine(lines, settings.wrong) - 1, `"${settings.wrong}" should be ${settings.expected}. Correct it.`)
    : { settings, bodyAt: end + 1 };
}

/** The line, counted from 1, on which a front matter key stands. */
export function keyLine(lines: readonly string[], key: string): number {
  return lines.findIndex((line) => line.startsWith(`${key}:`)) + 1 || 1;
}

function isScalar(value: unknown): value is string | number | boolean {
  return typeof value === 'string' || typeof value === 'number' || typeof value === 'boolean';
}

function readSettings(data: Record<string, unknown>): TaskSettings | { wrong: string; expected: string } {
  const settings: { -readonly [Key in keyof TaskSettings]: TaskSettings[Key] } = {};
  for (const key of LISTS) {
    const value = data[key];
    if (value === undefined || value === null) continue;
    const entries: unknown[] = Array.isArray(value) ? value : [value];
    if (!entries.every(isScalar))
      return { wrong: key, expected: 'a list of text (put quotes around any with a colon)' };
    settings[key] = entries.map((entry) => String(entry).trim()).filter(Boolean);
  }
  const { priority, source, task_needs: taskNeeds } = data;
  if (taskNeeds !== undefined && taskNeeds !== null) {
    const isPins = (pins: unknown): boolean => Array.isArray(pins) && pins.every((pin) => typeof pin === 'string');
    if (typeof taskNeeds !== 'object' || !Object.values(taskNeeds).every(isPins))
      return { wrong: 'task_needs', expected: 'lines like "task: [goal/step/task]"' };
    settings.taskNeeds = taskNeeds as Record<string, string[]>;
  }
  if (priority !== undefined && priority !== null) {
    const digit = isScalar(priority) ? /^p?([0-4])$/i.exec(String(priority))?.[1] : undefined;
    if (!digit) return { wrong: 'priority', expected: 'a number from 0 (highest) to 4' };
    settings.priority = Number(digit);
  }
  if (isScalar(data.archived) && /^(?:true|yes)$/i.test(String(data.archived))) settings.archived = true;
  if (isScalar(source)) settings.source = String(source);
  return settings;
}
