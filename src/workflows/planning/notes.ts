/** The map of the code in `codebase/` and the research in `research/`. Subagents write them, through us. */
import * as z from 'zod/mini';
import type { Subagent } from '../../agent/launch';
import { defineTool, words, type Tool } from '../../agent/tool';
import { modelFor, withSetting } from '../../plan/config';
import { DirectorError } from '../../plan/error';
import { CONFIG_FILE, PLAN_FOLDER } from '../../plan/layout';
import { isFinished } from '../../plan/model';
import { capitalised, count, dateOf, listed } from '../../plan/words';
import { changePlan, updateBooks } from '../../project/change-plan';
import { addNews } from '../../project/conversations';
import { ifReadable } from '../../project/disk';
import type { Draft } from '../../project/draft';
import { withLock } from '../../project/lock';
import type { Project } from '../../project/project';
import type { Talk } from '../conversation/workflow';
import { assertNoSecret } from '../no-secret';
import { savePlan } from '../save';
import mapperPrompt from './mapper.md';
import researcherPrompt from './researcher.md';

const NOTES = {
  codebase: ['STACK', 'INTEGRATIONS', 'ARCHITECTURE', 'STRUCTURE', 'CONVENTIONS', 'TESTING', 'CONCERNS'],
  research: ['STACK', 'FEATURES', 'ARCHITECTURE', 'PITFALLS'],
} as const;
const NAMES = { codebase: 'map of the code', research: 'research' } as const;
const KINDS = ['codebase', 'research'] as const;
type Kind = (typeof KINDS)[number];

export const MAX_NOTE = 40_000;
const GOALS_UNTIL_STALE = 2;

export function noteWriters({ project }: Talk): Record<string, Subagent> {
  return { mapper: mapper(project), researcher: researcher(project, 'field') };
}

function mapper({ config }: Project): Subagent {
  const description = 'Maps one side of the codebase, and saves its notes.';
  return { description, prompt: mapperPrompt, tools: ['save_note'], model: modelFor(config, 'deep-mapper', 'mapper') };
}

/** For a step, it reports its findings and saves nothing. */
export function researcher({ config }: Project, of: 'field' | 'step'): Subagent {
  return {
    description: 'Researches one question on the web.',
    prompt: researcherPrompt,
    web: true,
    tools: of === 'field' ? ['save_note'] : [],
    model: modelFor(
      config,
      ...(of === 'field' ? ['deep-researcher', 'researcher'] : ['researcher', 'deep-researcher']),
    ),
  };
}

export function noteFiles({ files }: Project): string[] {
  return KINDS.flatMap((kind) =>
    (ifReadable(() => files.list(`${PLAN_FOLDER}/${kind}`)) ?? []).map(({ name }) => `${PLAN_FOLDER}/${kind}/${name}`),
  );
}

export function staleNotesWords(project: Project): string | undefined {
  const since = finishedGoals(project) - (project.config.goalsAtLastNotes ?? 0);
  if (since < GOALS_UNTIL_STALE || noteFiles(project).length === 0) return undefined;
  return `${count(since, 'goal')} have been finished since the notes on this project were written. Refresh Notes brings them up to date.`;
}

function finishedGoals({ plan }: Project): number {
  return plan.goals.filter(isFinished).length;
}

export function noteTools({ root, conversation }: Talk): Tool[] {
  const written = { codebase: new Map<string, Change>(), research: new Map<string, Change>() };
  const kind = z.enum(KINDS, 'This must be codebase or research.');
  const save = defineTool(
    'save_note',
    'Save one note of the map of the code, or of the research. It replaces the note of that name.',
    z.object({ kind, name: words(40, 'Such as STACK.'), text: words(MAX_NOTE, 'The whole note, as Markdown.') }),
    async ({ kind, name, text }) => {
      const known = NOTES[kind].find((one) => one === name.toUpperCase().replace(/\.MD$/, ''));
      if (!known) throw new DirectorError(`The ${kind} notes are ${listed(NOTES[kind], Infinity)}. Use one of those.`);
      const change = await changePlan(root, (draft) => writeNote(draft, kind, known, text));
      if ((written[kind].get(known) ?? 'unchanged') === 'unchanged') written[kind].set(known, change);
      return 'Saved.';
    },
  );
  const finish = defineTool(
    'finish_notes',
    'Call once all the subagents have saved their notes. Writes the summary, and tells the user what changed.',
    z.object({
      kind,
      summary: words(MAX_NOTE, 'What a planner most needs to know from all the notes, as Markdown, in under 40 lines.'),
      changes: z.optional(words(2000, 'What is different from the earlier notes, if there were any, in plain words.')),
    }),
    async ({ kind, summary, changes }) => {
      if (written[kind].size === 0)
        throw new DirectorError(`No ${kind} note has been saved yet. Wait for the subagents, or start them again.`);
      const details = [changes, ...changeLines(kind, written[kind])].filter(Boolean).join('\n');
      const notes = await withLock(root, async () => {
        await changePlan(root, (draft) => closeNotes(draft, kind, summary));
        return savePlan(root, `Notes: the ${NAMES[kind]}`);
      });
      written[kind].clear();
      await addNews(root, conversation.id, { message: `The ${NAMES[kind]} is saved.`, details }, ...notes);
      return `The ${NAMES[kind]} is saved.\n${details}`;
    },
  );
  return [save, finish];
}

const CHANGES = ['new', 'changed', 'unchanged', 'not written this time'] as const;
type Change = (typeof CHANGES)[number];

function changeLines(kind: Kind, written: ReadonlyMap<string, Change>): string[] {
  return CHANGES.flatMap((change) => {
    const names = NOTES[kind].filter((name) => (written.get(name) ?? 'not written this time') === change);
    return names.length > 0 ? `${capitalised(change)}: ${listed(names, Infinity)}.` : [];
  });
}

function writeNote(draft: Draft, kind: Kind, name: string, text: string): Change {
  assertNoSecret(text);
  const file = `${PLAN_FOLDER}/${kind}/${name}.md`;
  const before = draft.project.text(file);
  const title = text.startsWith('# ') ? '' : `# ${capitalised(name.toLowerCase())}\n\n`;
  const after = `${title}${text.replace(/\r\n?/g, '\n')}\n`;
  draft.write(file, after);
  if (before === undefined) return 'new';
  return before.trim() === after.trim() ? 'unchanged' : 'changed';
}

async function closeNotes(draft: Draft, kind: Kind, summary: string): Promise<void> {
  writeNote(draft, kind, 'SUMMARY', summary);
  const { project } = draft;
  // Reading it refuses a config.json that is broken.
  void project.config;
  const generation = { completed_goals_at_generation: finishedGoals(project), generated_at: dateOf(new Date()) };
  draft.write(CONFIG_FILE, withSetting(project.text(CONFIG_FILE) ?? '', ['context_generation'], generation));
  await updateBooks(draft, { activity: `Wrote the ${NAMES[kind]}` });
}
