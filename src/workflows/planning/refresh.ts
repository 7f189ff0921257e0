import { visionPart } from '../../agent/notes';
import type { Workflow } from '../conversation/workflow';
import { noteFiles, noteTools, noteWriters } from './notes';
import notes from './notes.md';
import prompt from './refresh.md';

const ASKED_FOR: Readonly<Record<string, string>> = {
  map: 'The map of the code.',
  research: 'The research.',
  both: 'Both the map of the code and the research.',
};

export const refresh: Workflow = {
  name: 'refresh',
  title: 'Refresh Notes',
  role: 'synthesizer',
  web: true,
  prompt: [prompt, notes].join('\n'),
  context: ({ project, conversation }) => [
    { tag: 'refresh', text: ASKED_FOR[conversation.options.what ?? ''] ?? 'They have not said which.' },
    visionPart(project),
    { tag: 'existing-notes', text: noteFiles(project).join('\n') || 'There are none yet.' },
  ],
  tools: noteTools,
  subagents: noteWriters,
};
