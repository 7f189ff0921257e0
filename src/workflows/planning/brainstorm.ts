import * as z from 'zod/mini';
import { defineTool, type Tool } from '../../agent/tool';
import { BRAINSTORM, BRAINSTORMS_FOLDER, withBrainstorm } from '../../plan/brainstorms';
import { freeSlug, slugFrom } from '../../plan/edit/slug';
import { DirectorError } from '../../plan/error';
import { dateOf } from '../../plan/words';
import { changePlan } from '../../project/change-plan';
import { loadConversation, updateConversation } from '../../project/conversations';
import type { Draft } from '../../project/draft';
import { withLock } from '../../project/lock';
import type { Talk, Workflow } from '../conversation/workflow';
import { savePlan } from '../save';
import prompt from './brainstorm.md';
import { planningContext } from './context';
import { readGameplanTool } from './plan-tools';

/** With the option `file`, it continues that brainstorm. */
export const brainstorm: Workflow = {
  name: 'brainstorm',
  title: 'Brainstorm',
  role: 'interviewer',
  needs: ['vision'],
  web: true,
  prompt,
  context: ({ project, conversation: { options } }) => [
    ...planningContext(project),
    ...(options.file ? [{ tag: 'earlier-brainstorm', source: options.file, text: project.text(options.file) }] : []),
  ],
  tools: (talk) => [readGameplanTool(talk), saveBrainstorm(talk)],
};

function saveBrainstorm({ root, conversation: { id } }: Talk): Tool {
  const askedForPivot = z.optional(z.boolean().check(z.describe('True if the user asked to change direction.')));
  const description = 'Save a summary of this brainstorm, with one next action. Calling it again replaces the summary.';
  return defineTool('save_brainstorm', description, z.extend(BRAINSTORM, { askedForPivot }), (given) => {
    const { topic, next } = given;
    if (next.action === 'pivot' && !given.askedForPivot)
      throw new DirectorError('Suggest a pivot only if the user asked for one. Choose a less disruptive action.');
    return withLock(root, async () => {
      const file = await changePlan(root, (draft) => {
        const target = loadConversation(root, id).options.file ?? freeFile(draft, topic);
        draft.write(target, withBrainstorm(draft.project.text(target) ?? '', given, new Date()));
        return target;
      });
      const notes = await savePlan(root, `Brainstorm: ${topic}`);
      const suggestion = next.action === 'nothing' ? undefined : { action: next.action, text: next.text };
      const saved = { message: `The brainstorm "${topic}" is saved.`, next: suggestion };
      await updateConversation(root, id, ({ options, news }) => ({
        options: { ...options, file },
        news: [...news, saved, ...notes],
      }));
      return `Saved as ${file}.`;
    });
  });
}

function freeFile(draft: Draft, topic: string): string {
  const fileOf = (name: string): string => `${BRAINSTORMS_FOLDER}/${name}.md`;
  const name = `${dateOf(new Date())}-${slugFrom(topic, 'brainstorm')}`;
  return fileOf(freeSlug(name, (one) => draft.read(fileOf(one)) !== undefined));
}
