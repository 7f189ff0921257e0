import { composeBrief, type BriefPart } from '../../agent/brief';
import { decisionsPart } from '../../agent/decisions';
import { codebaseNotes, optionalNote, visionPart } from '../../agent/notes';
import { splitStepFile } from '../../plan/item-file';
import type { Task } from '../../plan/model';
import { waitingWords } from '../../plan/words';
import { recentSubjects } from '../../project/git/history';
import { historyIfAny } from '../../project/git/repository';
import type { Project } from '../../project/project';
import { notesOnNeeds } from '../coordinate/read-plan';
import prompt from './prompt.md';
import quickPrompt from './quick.md';
import { checksFor } from './rules';

const RECENT_SAVES = 10;

export interface BriefOptions {
  readonly headless?: boolean;
  /** For an agent of a batch: what it is told besides, and in place of who is there to ask. */
  readonly agent?: string;
  /** For an untrusted project, whose git settings could run programs. */
  readonly withoutHistory?: boolean;
}

/** Everything that a fresh Claude Code is told about a task. */
export async function writeBrief(project: Project, task: Task, options: BriefOptions = {}): Promise<string> {
  const { step } = task;
  const taskText = project.text(task.file) ?? '';
  const { prose, decisions } = splitStepFile(project.text(step.file) ?? '');
  return composeBrief([
    { tag: 'instructions', text: `${prompt}\n${circumstances(project, task, options)}\n\n${options.agent ?? ''}` },
    visionPart(project),
    {
      tag: 'step',
      source: step.file,
      text: `Part of goal ${step.goal.id}: ${step.goal.title}\n\n${prose}`,
      trim: 'step',
    },
    { tag: 'decisions', source: step.file, text: decisions },
    { tag: 'task', source: task.file, text: taskText },
    { tag: 'notes-from-earlier-tasks', text: notesOnNeeds(project, task), trim: 'notes' },
    decisionsPart(project),
    ...optionalNote(project, 'step-research', `${step.key}/RESEARCH.md`),
    ...codebaseNotes(project, taskText),
    ...(options.withoutHistory ? [] : [await recentSaves(project)]),
  ]);
}

export async function writeQuickBrief(project: Project, text: string, headless: boolean): Promise<string> {
  return composeBrief([
    { tag: 'instructions', text: [prompt, quickPrompt, circumstances(project, undefined, { headless })].join('\n') },
    visionPart(project),
    { tag: 'task', text },
    decisionsPart(project),
    ...codebaseNotes(project, text),
    await recentSaves(project),
  ]);
}

async function recentSaves({ root }: Project): Promise<BriefPart> {
  const repository = await historyIfAny(root);
  const saves = repository ? await recentSubjects(repository, RECENT_SAVES) : [];
  return { tag: 'recent-saves', text: saves.join('\n'), trim: 'history' };
}

function circumstances(project: Project, task: Task | undefined, { headless, agent }: BriefOptions): string {
  const checks = checksFor(project, task);
  const waiting = task && waitingWords(project.plan, task);
  const { language } = project.config;
  const lines = [
    checks.length > 0
      ? `The checks, which you may run yourself exactly as written:\n${checks.map((check) => `    ${check}`).join('\n')}`
      : 'This project has no checks, so nothing will catch a mistake but you. Try what you build.',
    !headless && 'The user can see this conversation. If only they can settle something, ask one short question.',
    headless && !agent && 'Nobody is there to answer questions. Make sensible choices, and report them as decisions.',
    waiting && `The user chose to build this task now, although it ${waiting}. Do not build those.`,
    language !== 'en' && `Write to the user in this language: ${language}.`,
  ];
  return `For this build:\n\n${lines.flatMap((line) => (line ? `- ${line}` : [])).join('\n')}`;
}
