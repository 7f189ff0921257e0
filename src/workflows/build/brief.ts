import { composeBrief } from '../../agent/brief';
import { codebaseNotes, optionalNote } from '../../agent/notes';
import { splitStepFile } from '../../plan/item-file';
import { VISION_FILE } from '../../plan/layout';
import { isUnwritten } from '../../plan/markdown';
import type { Task } from '../../plan/model';
import { waitingWords } from '../../plan/words';
import { recentSubjects } from '../../project/git/history';
import { isGitInstalled, openRepository } from '../../project/git/repository';
import type { Project } from '../../project/project';
import prompt from './prompt.md';

const RECENT_SAVES = 10;

/** The project's checks and the task's own. */
export function checksFor(project: Project, task: Task): string[] {
  return [...new Set([...(project.config.checks ?? []), ...(task.source.settings.checks ?? [])])];
}

export interface BriefOptions {
  readonly headless?: boolean;
  /** For an untrusted project, whose git settings could run programs. */
  readonly withoutHistory?: boolean;
}

/** Everything that a fresh Claude Code is told about a task. */
export async function writeBrief(project: Project, task: Task, options: BriefOptions = {}): Promise<string> {
  const { step } = task;
  const vision = project.text(VISION_FILE) ?? '';
  const taskText = project.text(task.file) ?? '';
  const { prose, decisions } = splitStepFile(project.text(step.file) ?? '');
  const repository = !options.withoutHistory && isGitInstalled() ? await openRepository(project.root) : undefined;
  const saves = repository ? await recentSubjects(repository, RECENT_SAVES) : [];
  return composeBrief([
    { tag: 'instructions', text: `${prompt}\n${circumstances(project, task, options.headless ?? false)}` },
    { tag: 'vision', source: VISION_FILE, text: isUnwritten(vision) ? undefined : vision },
    {
      tag: 'step',
      source: step.file,
      text: `Part of goal ${step.goal.id}: ${step.goal.title}\n\n${prose}`,
      trim: 'step',
    },
    { tag: 'decisions', source: step.file, text: decisions },
    { tag: 'task', source: task.file, text: taskText },
    ...optionalNote(project, 'step-research', `${step.key}/RESEARCH.md`),
    ...codebaseNotes(project, taskText),
    { tag: 'recent-saves', text: saves.join('\n'), trim: 'history' },
  ]);
}

function circumstances(project: Project, task: Task, headless: boolean): string {
  const checks = checksFor(project, task);
  const waiting = waitingWords(project.plan, task);
  const { language } = project.config;
  const lines = [
    checks.length > 0
      ? `The checks, which you may run yourself exactly as written:\n${checks.map((check) => `    ${check}`).join('\n')}`
      : 'This project has no checks, so nothing will catch a mistake but you. Try what you build.',
    headless
      ? 'Nobody is there to answer questions. Make sensible choices, and report them as decisions.'
      : 'The user can see this conversation. If only they can settle something, ask one short question.',
    waiting && `The user chose to build this task now, although it ${waiting}. Do not build those.`,
    language !== 'en' && `Write to the user in this language: ${language}.`,
  ];
  return `For this build:\n\n${lines.flatMap((line) => (line ? `- ${line}` : [])).join('\n')}`;
}
