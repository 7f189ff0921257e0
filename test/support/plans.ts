/** Builders for the text of plans. */
import path from 'node:path';
import type { Files } from '../../src/project/disk';
import { Project } from '../../src/project/project';

export interface TaskSpec {
  title: string;
  needs?: string;
  front?: string;
  done?: boolean;
}

export interface StepSpec {
  title?: string;
  needs?: string;
  front?: string;
  tasks: (string | TaskSpec)[];
}

const slug = (at: number, title: string) =>
  `${String(at + 1).padStart(2, '0')}-${
    title
      .toLowerCase()
      .match(/[a-z0-9]+/g)
      ?.slice(0, 4)
      .join('-') ?? 'task'
  }`;
const frontMatter = (front?: string) => (front ? `---\n${front}\n---\n` : '');

export function taskText({ title, needs = 'Nothing.', front }: TaskSpec) {
  return `${frontMatter(front)}# Task: ${title}\n\n## What To Do\n\nMake it.\n\n## Size\n\n**Estimate:** small\n\n## Done When\n\n- [ ] It works\n\n## Needs First\n\n${needs}\n`;
}

/** The files of a plan, given each goal as a list of steps. Goal 1 has the slug `goal-1`, and its step 2 `part-2`. */
export function planFiles(...goals: StepSpec[][]) {
  const files: Record<string, string> = {};
  goals.forEach((steps, g) => {
    const goal = `.director/goals/${slug(g, `goal ${g + 1}`)}`;
    files[`${goal}/GOAL.md`] =
      `# Goal ${g + 1}: Outcome ${g + 1}\n\n## Status\n\n**Progress:** Not started\n**Steps complete:** 0 of ${steps.length}\n`;
    steps.forEach(({ title, needs = 'Nothing.', front, tasks }, s) => {
      const step = `${goal}/${slug(s, title ?? `part ${s + 1}`)}`;
      const specs = tasks.map((task) => (typeof task === 'string' ? { title: task } : task));
      const list = specs.map((task, t) => `- [ ] Task ${t + 1}: ${task.title}`).join('\n');
      files[`${step}/STEP.md`] =
        `${frontMatter(front)}# Step ${s + 1}: ${title ?? `Part ${s + 1}`}\n\n## Tasks\n\n${list}\n\n## Needs First\n\n${needs}\n`;
      specs.forEach(
        (task, t) => (files[`${step}/tasks/${slug(t, task.title)}${task.done ? '.done' : ''}.md`] = taskText(task)),
      );
    });
  });
  return files;
}

/** A project over files that exist only as text, for the tests of what is pure. */
export function projectOf(contents: Record<string, string | Buffer>) {
  const files: Files = {
    read: (file) => (file in contents ? Buffer.from(contents[file] ?? '') : undefined),
    list: (folder) => {
      const prefix = folder === '.' ? '' : `${folder}/`;
      const inside = Object.keys(contents).filter((file) => file.startsWith(prefix));
      const entries = inside.map((file) => file.slice(prefix.length).split('/'));
      return [...new Map(entries.map(([name = '', ...rest]) => [name, { name, isFolder: rest.length > 0 }])).values()];
    },
  };
  return new Project(path.resolve('nowhere'), files);
}
