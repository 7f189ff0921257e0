/** How agents tell each other and the user things: by writing in the plan. Each gives the file that it changed. */
import { DirectorError } from '../../plan/error';
import { findTask, recall, type TaskMark } from '../../plan/find';
import { IDEAS_FILE } from '../../plan/layout';
import type { Task } from '../../plan/model';
import { NOTE_KINDS, withNote } from '../../plan/task-notes';
import { changePlan } from '../../project/change-plan';
import type { Draft } from '../../project/draft';
import { captureIdea } from '../capture-idea';
import { assertNoSecret } from '../no-secret';

export function noteOn(root: string, mark: TaskMark, kind: keyof typeof NOTE_KINDS, text: string): Promise<string> {
  return changePlan(root, (draft) => {
    const task = recall(draft.project.plan, mark);
    if (!task) throw new DirectorError(`"${mark.title}" is no longer in the gameplan.`);
    return write(draft, task, NOTE_KINDS[kind], text);
  });
}

/** `to` is an id, slug path or file. */
export function leaveMessage(root: string, from: TaskMark | undefined, to: string, text: string): Promise<string> {
  return changePlan(root, (draft) => {
    const task = findTask(draft.project.plan, to);
    if (task.done) throw new DirectorError(`"${task.title}" is done, so nobody would read this. Record it as an idea.`);
    return write(draft, task, from ? `Message from "${from.title}"` : 'Message', text);
  });
}

/** Work that turned up along the way becomes an idea, which names the task by a path that survives renumbering. */
export async function recordDiscovery(root: string, from: TaskMark | undefined, text: string): Promise<string> {
  assertNoSecret(text);
  await captureIdea(root, from ? `${text}\n\nFound while building "${from.title}" (${from.slugPath}).` : text);
  return IDEAS_FILE;
}

function write(draft: Draft, { file }: Task, label: string, text: string): string {
  assertNoSecret(text);
  draft.write(file, withNote(draft.project.text(file) ?? '', label, text, new Date()));
  return file;
}
