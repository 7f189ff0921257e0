import * as z from 'zod/mini';
import { visionPart } from '../../agent/notes';
import { defineTool, type Tool } from '../../agent/tool';
import { suggestChecks } from '../../inspect/suggest-checks';
import { VISION_FILE } from '../../plan/layout';
import { PROPOSE_PLAN_INPUT } from '../../plan/review/input';
import { VISION_PARTS, withVision } from '../../plan/review/vision';
import { shorten } from '../../plan/words';
import { Project } from '../../project/project';
import { awaitReviewTool, propose } from '../conversation/reviewing';
import reviewing from '../conversation/reviewing.md';
import type { Talk, Workflow } from '../conversation/workflow';
import { noteFiles, noteTools, noteWriters } from './notes';
import notes from './notes.md';
import prompt from './onboard.md';

const MOST_NAMES = 200;

export const onboard: Workflow = {
  name: 'onboard',
  title: 'Onboard',
  role: 'interviewer',
  web: true,
  prompt: [prompt, reviewing, notes].join('\n'),
  context: ({ project }) => [
    visionPart(project),
    { tag: 'project-files', text: topNames(project).join('\n') || 'The folder is empty: this is a new project.' },
    { tag: 'existing-notes', text: noteFiles(project).join('\n') },
    { tag: 'checks', text: project.config.checks?.join('\n') },
    { tag: 'likely-checks', text: suggestChecks(project).join('\n') },
  ],
  tools: (talk) => [proposeVision(talk), awaitReviewTool(talk), ...noteTools(talk)],
  subagents: noteWriters,
};

function topNames({ files }: Project): string[] {
  const shown = files.list('.').filter(({ name }) => !name.startsWith('.'));
  return shown.slice(0, MOST_NAMES).map(({ name, isFolder }) => (isFolder ? `${name}/` : name));
}

function proposeVision(talk: Talk): Tool {
  return defineTool(
    'propose_vision',
    'Propose the vision. Waits while the user reviews it, and answers with their decision.',
    z.extend(VISION_PARTS, { checks: PROPOSE_PLAN_INPUT.shape.checks, setup: PROPOSE_PLAN_INPUT.shape.setup }),
    ({ checks, setup, ...parts }, signal) => {
      const vision = withVision(new Project(talk.root).text(VISION_FILE) ?? '', parts);
      const title = `The vision for ${shorten(parts.name, 100)}`;
      // An empty list would be the user's choice to have none, and Director would stop offering them.
      const commands = { ...(checks?.length && { checks }), ...(setup?.length && { setup }) };
      return propose(talk, { title, workflow: 'onboard', edits: [], vision, ...commands }, signal);
    },
  );
}
