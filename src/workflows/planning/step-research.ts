/** A step's RESEARCH.md, which stands for as long as the step's scope and decisions do. */
import * as z from 'zod/mini';
import type { Subagent } from '../../agent/launch';
import { defineTool, words, type Tool } from '../../agent/tool';
import { Page } from '../../plan/books/page';
import { headingLine } from '../../plan/edit/literal';
import { DirectorError } from '../../plan/error';
import { findItem } from '../../plan/find';
import { isFinished, type Step } from '../../plan/model';
import { oneLine } from '../../plan/words';
import { changePlan } from '../../project/change-plan';
import { ifReadable } from '../../project/disk';
import { hashOf } from '../../project/edits/undo';
import { withLock } from '../../project/lock';
import type { Project } from '../../project/project';
import type { Talk } from '../conversation/workflow';
import { assertNoSecret } from '../no-secret';
import { savePlan } from '../save';
import { textOf } from '../text-of';
import { MAX_NOTE, researcher } from './notes';
import prompt from './step-research.md';

const BASIS = /^<!-- For the scope and decisions (\S+) -->$/m;
const FORCED = 'This time they asked for fresh research on every step that you plan, even where it is current.';

function basisOf(project: Project, step: Step): string {
  const page = new Page(textOf(project, step.file));
  return hashOf(oneLine(`${page.section('What This Delivers')} ${page.section('Decisions')}`)).replaceAll('-', '_');
}

/** Research from elsewhere does not say what it was for, so it is `unchecked`. */
export function researchOf(project: Project, step: Step): 'none' | 'current' | 'out of date' | 'unchecked' {
  const text = ifReadable(() => project.text(`${step.key}/RESEARCH.md`));
  if (!text) return 'none';
  const basis = BASIS.exec(text)?.[1];
  if (!basis) return 'unchecked';
  return basis === basisOf(project, step) ? 'current' : 'out of date';
}

function researchesSteps({ project, conversation: { options } }: Talk): boolean {
  return options.research ? options.research === 'force' : project.config.stepResearch;
}

export function stepResearchers(talk: Talk): Record<string, Subagent> {
  return researchesSteps(talk) ? { researcher: researcher(talk.project, 'step') } : {};
}

export function stepResearchPrompt(talk: Talk): string {
  if (!researchesSteps(talk)) return '';
  return talk.conversation.options.research === 'force' ? prompt + FORCED : prompt;
}

export function stepResearchTools(talk: Talk): Tool[] {
  const { root, conversation } = talk;
  const input = z.object({
    step: words(1000, 'Id of a step in the gameplan as it is now, such as 2.1.'),
    findings: words(MAX_NOTE, 'The recommended way, pitfalls and sources, as Markdown.'),
    redo: z.optional(z.boolean().check(z.describe('True if the user asked to redo research that is current.'))),
  });
  const description = "Keep research with an approved step. The builders of the step's tasks are given it.";
  const tool = defineTool('save_step_research', description, input, ({ step: name, findings, redo }) =>
    withLock(root, async () => {
      assertNoSecret(findings);
      const title = await changePlan(root, (draft) => {
        const { project } = draft;
        const step = findItem(project.plan, name);
        if (step.kind !== 'step') throw new DirectorError(`${step.id} is a ${step.kind}. Name a step, such as 2.1.`);
        if (isFinished(step)) throw new DirectorError(`Step ${step.id} is finished, and stays as it is.`);
        if (researchOf(project, step) === 'current' && !redo && conversation.options.research !== 'force')
          throw new DirectorError(`The research of step ${step.id} is current. Use it as it is.`);
        const basis = `<!-- For the scope and decisions ${basisOf(project, step)} -->`;
        draft.write(
          `${step.key}/RESEARCH.md`,
          `${headingLine('# Research: ', step.title)}\n\n${basis}\n\n${findings}\n`,
        );
        return step.title;
      });
      const [note] = await savePlan(root, `Research: ${title}`);
      return note?.message ?? 'Saved.';
    }),
  );
  return researchesSteps(talk) ? [tool] : [];
}
