/** Where things are in a plan. Paths are relative to the project, with forward slashes. */
export const PLAN_FOLDER = '.director';
export const GOALS_FOLDER = `${PLAN_FOLDER}/goals`;
export const LOCAL_FOLDER = `${PLAN_FOLDER}/.local`;
/** Exists only while a change of several files is being made, or after one was cut short. */
export const JOURNAL_FILE = `${LOCAL_FOLDER}/journal/manifest.json`;
export const VISION_FILE = `${PLAN_FOLDER}/VISION.md`;
export const GAMEPLAN_FILE = `${PLAN_FOLDER}/GAMEPLAN.md`;
export const STATE_FILE = `${PLAN_FOLDER}/STATE.md`;
export const IDEAS_FILE = `${PLAN_FOLDER}/IDEAS.md`;
export const CONFIG_FILE = `${PLAN_FOLDER}/config.json`;
export const IGNORED_SETTINGS = 'config.local.json';
export const LOCAL_CONFIG_FILE = `${PLAN_FOLDER}/${IGNORED_SETTINGS}`;
export const IGNORE_FILE = `${PLAN_FOLDER}/.gitignore`;
export const DISMISSED_FILE = `${PLAN_FOLDER}/DISMISSED.md`;
export const UNDO_LOG = `${PLAN_FOLDER}/undo.log`;
export const WAITING_DOCUMENTS_FOLDER = `${LOCAL_FOLDER}/documents`;
export const UNDO_FOLDER = `${LOCAL_FOLDER}/undo`;
/** In the form of IDEAS.md, the last to be deleted first. */
export const DELETED_IDEAS_FILE = `${LOCAL_FOLDER}/deleted-ideas.md`;

export function isWithin(folder: string, file: string): boolean {
  return file.startsWith(folder) && (file.length === folder.length || file[folder.length] === '/');
}

export function isInPlan(file: string): boolean {
  return isWithin(PLAN_FOLDER, file);
}

/** `03-add-tip` as its number and slug. */
export function parseName(name: string): { number: number | undefined; slug: string } {
  const match = /^(\d{1,9})(?:[-_. ]+|$)(.*)$/s.exec(name);
  return match ? { number: Number(match[1]), slug: match[2] || name } : { number: undefined, slug: name };
}

export function numberedName(number: number, slug: string): string {
  return `${String(number).padStart(2, '0')}-${slug}`;
}

export function lastName(path: string): string {
  return path.slice(path.lastIndexOf('/') + 1);
}

/** The key of the goal, step or task that a file describes. */
export function itemKeyOf(file: string): string {
  return isTaskFile(file) ? taskKey(file) : file.slice(0, file.lastIndexOf('/'));
}

/** The slug path of the goal, step or task with this key. */
export function slugPathOf(key: string): string {
  const [goal, step, , task] = key.slice(GOALS_FOLDER.length + 1).split('/');
  return [goal, step, task].flatMap((name) => (name ? parseName(name).slug : [])).join('/');
}

/** A task file's path without `.md` or `.done.md`: what stays the same when the task is finished. */
export function taskKey(file: string): string {
  return file.replace(/(?:\.done)?\.md$/i, '');
}

export function isDoneFile(file: string): boolean {
  return /\.done\.md$/i.test(file);
}

export function taskFile(key: string, done: boolean): string {
  return `${key}${done ? '.done' : ''}.md`;
}

export function isTaskFile(file: string): boolean {
  return /^\.director\/goals\/[^/]+\/[^/]+\/tasks\/[^/.][^/]*\.md$/i.test(file);
}

/** The files that Director keeps and a builder must leave alone. */
export function isBook(file: string): boolean {
  return (
    [VISION_FILE, GAMEPLAN_FILE, STATE_FILE, CONFIG_FILE, LOCAL_CONFIG_FILE, DISMISSED_FILE, UNDO_LOG].includes(file) ||
    /^\.director\/goals\/[^/]+\/(?:GOAL|[^/]+\/STEP)\.md$/i.test(file) ||
    isTaskFile(file)
  );
}
