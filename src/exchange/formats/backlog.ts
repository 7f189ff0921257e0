/** A Backlog.md folder: a Markdown file for each task, with its fields as YAML at the top. */
import * as z from 'zod/mini';
import { parseYaml } from '../../plan/yaml';
import { filesUnder, type Files } from '../../project/disk';
import { decodeText } from '../../project/encoding';
import { categoryFrom, CRITERIA, DETAILS, facts, otherFields, priorityFrom, type Batch, type Entry } from '../batch';
import { badInput, ID, naturally, TEXT, validated } from '../records';

const LIST = z.pipe(
  z.nullish(z.union([ID, z.array(ID)])),
  z.transform((given) => [given ?? []].flat()),
);
const TASK = z.looseObject({
  id: ID,
  title: z.union([z.string(), z.number()]),
  status: TEXT,
  type: TEXT,
  priority: z.nullish(z.union([z.string(), z.number()])),
  assignee: z.optional(LIST),
  labels: z.optional(LIST),
  dependencies: z.optional(LIST),
  milestone: z.nullish(z.union([z.string(), z.number()])),
  parent_task_id: z.nullish(ID),
});

interface Page {
  readonly task: z.infer<typeof TASK>;
  /** By heading. What stands before the first is part of the description. */
  readonly sections: Readonly<Record<string, string>>;
}

const FOLDERS = {
  tasks: undefined,
  completed: undefined,
  drafts: 'a draft',
  'archive/tasks': 'archived',
};
const HEADINGS = new RegExp(
  `^## (Description|${CRITERIA}|Definition of Done|Implementation Plan|Implementation Notes|Final Summary)[ \\t]*$`,
  'm',
);
const MARKERS = /^<!-- [A-Z_:]+:(?:BEGIN|END) -->[ \t]*\n?/gm;
const BOOKKEEPING = /^(?:created_date|updated_date|ordinal|subtasks)$/;

export function readBacklog(files: Files): Batch {
  const pagesIn = (folder: string): [string, Page | undefined][] =>
    filesUnder(files, folder)
      .filter((file) => /\.md$/i.test(file))
      .sort(naturally)
      .map((file) => [file, pageOf(file, decodeText(files.read(file) ?? Buffer.alloc(0)))]);
  const named = new Map(pagesIn('milestones').flatMap(([, page]) => (page ? [[page.task.id, page]] : [])));
  const milestones = new Map<string, Entry>();
  const milestoneOf = (name: string): string => {
    const [source, page] = [`backlog:milestone/${name}`, named.get(name)];
    const title = String(page?.task.title ?? name);
    milestones.set(source, { source, title, description: page?.sections.Description, isGroup: true, isHeading: true });
    return source;
  };
  const entries = Object.entries(FOLDERS).flatMap(([folder, skipped]) =>
    pagesIn(folder).map(([file, page]): Entry => {
      if (!page) return { source: file, title: '', skipped: 'not a task, with no fields at the top' };
      const { parent_task_id: parent, milestone } = page.task;
      const entry = entryOf(page, folder === 'completed');
      if (skipped) return { ...entry, skipped };
      return { ...entry, parent: parent ? sourceOf(parent) : milestone ? milestoneOf(String(milestone)) : undefined };
    }),
  );
  return { format: 'backlog', entries: [...milestones.values(), ...entries] };
}

function pageOf(file: string, text: string): Page | undefined {
  const [top, yaml] = /^\s*---[ \t]*\n([^]*?)\n---[ \t]*(?:\n|$)/.exec(text) ?? [];
  if (top === undefined || yaml === undefined) return undefined;
  let value: unknown;
  try {
    // Backlog.md takes `@sam` without quotes, which YAML does not.
    value = parseYaml(
      yaml.replace(/^(?:assignee|reporter):.*(?:\n\s*- .*)*/gm, (lines) =>
        lines.replace(/(?<=[\s[,])@[\w./-]+/g, '"$&"'),
      ),
    );
  } catch (error) {
    throw badInput(
      `Line ${((error as { mark?: { line: number } }).mark?.line ?? 0) + 1} of ${file}`,
      'is not valid YAML',
    );
  }
  const [start = '', ...rest] = text.slice(top.length).replace(MARKERS, '').split(HEADINGS);
  const sections: Record<string, string> = { Description: start.trim() };
  for (let at = 0; at < rest.length; at += 2) {
    const heading = rest[at] ?? '';
    sections[heading] = `${sections[heading] ?? ''}\n${rest[at + 1] ?? ''}`.trim();
  }
  return { task: validated(TASK, { value, where: file }, 'a Backlog.md task'), sections };
}

function entryOf({ task, sections }: Page, isCompleted: boolean): Entry {
  const { Description: description, [CRITERIA]: criteria, ...others } = sections;
  const { labels = [], dependencies = [], status } = task;
  const done = isCompleted || /^(?:done|completed?|closed)$/i.test(status ?? '');
  return {
    ...{ source: sourceOf(task.id), title: String(task.title), done, description, labels },
    category: categoryFrom([task.type, ...labels]),
    priority: priorityFrom(task.priority),
    needs: dependencies.map(sourceOf),
    criteria: criteria?.replace(/^(- \[.\] )#\d+ /gm, '$1'),
    sections: {
      ...others,
      [DETAILS]: facts([
        ['Type', task.type],
        ['Status', !done && status !== 'To Do' && status],
        ['Assignee', task.assignee],
        ...otherFields(task, TASK.shape, BOOKKEEPING),
      ]),
    },
  };
}

/** `task-6.1`, `TASK-006.01` and `BACK-6.1` are one task: a project can change its prefix and its padding. */
function sourceOf(id: string): string {
  const plain = id.toLowerCase().replace(/^(?!draft)[a-z]+-(?=\d)/, '');
  return `backlog:${plain.replace(/\b0+(?=\d)/g, '')}`;
}
