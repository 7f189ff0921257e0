/** Each kind of text that Director reads: a sound example of it, and all that is done with one. */
import path from 'node:path';
import { convert } from '../../src/exchange/convert';
import { repositoryIn } from '../../src/exchange/github-api';
import { readText } from '../../src/exchange/read';
import { readBacklog } from '../../src/exchange/formats/backlog';
import type { Batch } from '../../src/exchange/batch';
import { keepBooks, rearrangingBook } from '../../src/plan/books';
import { parseBrainstorm } from '../../src/plan/brainstorms';
import { withCommands } from '../../src/plan/config';
import { readItemText } from '../../src/plan/detail';
import { parseDismissals } from '../../src/plan/dismissals';
import { sectionFaults } from '../../src/plan/documents/architecture';
import { parseRecord, superseded } from '../../src/plan/documents/decision';
import { paragraphs } from '../../src/plan/documents/prose';
import { rewritePlan } from '../../src/plan/edit/rewrite';
import { routeOf } from '../../src/plan/idea-route';
import { addIdea } from '../../src/plan/ideas';
import { parseChecklist, withItem } from '../../src/plan/inspection/checklist';
import { withMarkedSection } from '../../src/plan/marked-section';
import { pinsIn } from '../../src/plan/needs/pins';
import { readCosts } from '../../src/plan/overview/costs';
import { questionsIn, readVision } from '../../src/plan/overview/vision';
import { parseImprints } from '../../src/plan/review/imported';
import { environmentLayers, fileLayer, layeredConfig, settingsOf } from '../../src/plan/settings-layers';
import { notesIn } from '../../src/plan/task-notes';
import { firstOverlap } from '../../src/plan/touches';
import { atOnce } from '../../src/plan/work';
import { originalOf } from '../../src/project/edits/apply';
import { decodeText, encodingFlaw } from '../../src/project/encoding';
import { readRejection } from '../../src/project/git/remote';
import { spliceText } from '../../src/project/splice';
import { exportPlan } from '../../src/workflows/exchange/export';
import { examine } from '../../src/workflows/health';
import { withServer } from '../../src/workflows/other-agents/mcp-config';
import { activityOf } from '../../src/workflows/overview';
import { CODE_PARSERS } from './code-parsers';
import { bead, jsonl } from './importing';
import { planFiles, projectOf, taskText } from './plans';

export interface Parser {
  example: string;
  read: (text: string) => unknown;
  /** It may refuse its text with a `DirectorError`. The others have to read anything. */
  mayRefuse?: boolean;
  /** It builds syntax trees, so it gets fewer and shorter texts. */
  isSlow?: boolean;
}

const GOAL = '.director/goals/01-goal-1';
const NOW = new Date(2026, 0, 2);
const FRONT = 'touches: [src/*.ts]\npriority: 1\nlabels:\n  - a\nchecks: ["true"]';
export const PLAN: Record<string, string> = {
  ...planFiles([{ tasks: ['Oak', { title: 'Elm', front: 'needs: [goal-1/part-1/oak]' }] }]),
  [`${GOAL}/01-part-1/tasks/01-oak.md`]: `${taskText({ title: 'Oak', front: FRONT, needs: 'Step 1 of Goal 2, tasks 3-4.' })}\n## Notes\n\n- A note\n`,
  '.director/VISION.md':
    '# Vision\n\n## Project Name\n\nTrees\n\n## What It Does\n\n_Grows._\n\n## Open Questions\n\n- Which?\n',
  '.director/GAMEPLAN.md':
    '# Gameplan\n\n## Goals\n\n1. **Goal 1: Outcome 1** -- Trees\n\n## Current Focus\n\n**Current Goal:** Goal 1\n**Next Up:** Oak\n',
  '.director/STATE.md':
    '# Project State\n\n**Status:** New\n\n## Progress\n\n### Goal 1: Outcome 1\n- Step 1: Part 1 (0/2)\n\n## Recent Activity\n\n- [2026-01-01] Built "Oak" -- Fine\n\n## Cost Summary\n\n**Total:** 1,200 tokens ($0.10)\n- Goal 1: 1k tokens\n- 2026-01-01: Task 1.1.1, Oak -- 5 tokens ($1)\n',
  '.director/IDEAS.md': '# Ideas\n\n- **[2026-01-01 10:00]** -- Prune\nthe hedge\n',
};

function planFile(end: string, more: (text: string) => unknown = () => undefined): Parser {
  const file = Object.keys(PLAN).find((one) => one.endsWith(end)) as string;
  const read = (text: string) => {
    const project = projectOf({ ...PLAN, [file]: text });
    const { plan } = project;
    keepBooks(plan, (one) => project.text(one) ?? '', { activity: 'Read' }, NOW);
    readCosts(project.text('.director/STATE.md') ?? '', plan, new Map(), 10);
    const results = [project.ready(), examine(project, {}), activityOf(project), project.ideas, more(text)];
    return [results, exportPlan(project, 'beads'), exportPlan(project, 'html')];
  };
  return { example: PLAN[file], read };
}

function editedFile(end: string): Parser {
  const file = Object.keys(PLAN).find((one) => one.endsWith(end)) as string;
  const read = (text: string) => {
    const project = projectOf({ ...PLAN, [file]: text });
    const rewrite = rewritePlan(originalOf(project), [
      { op: 'add', kind: 'goal', title: 'First', before: '1' },
      { op: 'change', item: '1.1.1', title: 'Ash', size: 'large', priority: 2 },
      { op: 'move', item: '1.1.1', after: '1.1.2' },
    ]);
    return atOnce(rearrangingBook(file, text, rewrite, () => 'Summary'));
  };
  return { example: PLAN[file], read, mayRefuse: true };
}

function imported(example: string, batchOf: (text: string) => Batch | { format: 'document' }): Parser {
  const read = (text: string) => {
    const [batch, project] = [batchOf(text), projectOf(PLAN)];
    return batch.format === 'document'
      ? undefined
      : rewritePlan(originalOf(project), convert(project, batch, {}).edits);
  };
  return { example, read, mayRefuse: true };
}

const importedFile = (name: string, example: string) => imported(example, (text) => readText(text, path.resolve(name)));

const SETTINGS =
  '{\n  "checks": ["true"],\n  "max_agents": 2,\n  "agents": { "builder": { "model": "a" } },\n  "x": {}\n}\n';
const ISSUE = { number: 1, title: 'Oak', state: 'open', labels: ['priority: high'], milestone: { title: 'One' } };
const TASK = { id: 1, title: 'Oak', priority: 'high', testStrategy: '- Look', dependencies: [2], more: [1] };

export const PARSERS: Record<string, Parser> = {
  ...CODE_PARSERS,
  'a task': planFile('01-oak.md', (text) => [
    ...[readItemText(text, text), notesIn(text), pinsIn(text.split('\n'))],
    firstOverlap(
      projectOf({ ...PLAN, [`${GOAL}/01-part-1/tasks/01-oak.md`]: text }).plan.tasks[0]?.source.settings.touches ?? [],
      ['src/a.ts'],
    ),
  ]),
  'a task with pinned needs': planFile('02-elm.md', (text) => pinsIn(text.split('\n'))),
  'STEP.md': planFile('STEP.md'),
  'GOAL.md': planFile('GOAL.md'),
  'GAMEPLAN.md': planFile('GAMEPLAN.md'),
  'STATE.md': planFile('STATE.md'),
  'VISION.md': planFile('VISION.md', (text) => [readVision(text), questionsIn('VISION.md', text)]),
  'IDEAS.md': planFile('IDEAS.md', (text) => [addIdea(text, text, NOW), routeOf(text)]),
  ...Object.fromEntries(
    ['01-oak.md', 'STEP.md', 'GAMEPLAN.md', 'STATE.md'].map((end) => [`${end}, in an edit`, editedFile(end)]),
  ),
  'a brainstorm': {
    example:
      '# Brainstorm: Trees\n\n**Date:** 2026-01-01\n\n### Key Ideas\n\n- One\n\n## Suggested Next Action\n\n**Quick:** Go\n',
    read: (text) => parseBrainstorm('a.md', text),
  },
  'a checklist': {
    example:
      '# Checklist: A\n\n- [x] Look\n  - You should see: It\n  - Tried: today (files abc)\n\n## Files\n\n- `a.ts`\n',
    read: (text) => [parseChecklist(text), withItem(text, 0, { result: 'fail' })],
  },
  'a decision record': {
    example: '# 1. Trees\n\n**Date:** 2026-01-01\n\n## Status\n\nSuperseded by [2](0002-a.md)\n\n## Decision\n\nOak.\n',
    read: (text) => [
      parseRecord('0001-a.md', 1, text),
      superseded(text, { file: '0003-a.md', number: 3, title: 'Elm' }),
    ],
  },
  'a section of the architecture': {
    example: '## Parts\n\n```mermaid\n---\ntitle: A\n---\n%% Note\nflowchart LR\n```\n',
    read: (text) => [sectionFaults({ number: 5, text, sources: [], fromUser: true, unknown: [] }), paragraphs(text)],
  },
  'bytes in any encoding': {
    example: 'Oak é\r\nElm\n',
    read: (text) =>
      ['', '\xef\xbb\xbf', '\xff\xfe', '\xfe\xff']
        .map((mark) => Buffer.from(mark + text, 'latin1'))
        .map((bytes) => [decodeText(bytes), encodingFlaw(bytes), spliceText(bytes, (raw) => `${raw}!`)]),
  },
  "a repository's address": { example: 'https://github.com/acme/shop.git/issues', read: repositoryIn },
  'the answer to a push': { example: '!\ta:refs/heads/a\t[rejected] (fetch first)\nDone\n', read: readRejection },
  'a marked section': {
    example: withMarkedSection('AGENTS.md', '# Mine\n', 'director', 'Old'),
    read: (text) => withMarkedSection('AGENTS.md', text, 'director', 'New'),
    mayRefuse: true,
  },
  '.mcp.json': {
    example: '{\n  "mcpServers": { "other": { "command": "a", "args": [] } }\n}\n',
    read: (text) => withServer(text, { command: 'director', args: ['mcp'] }),
    mayRefuse: true,
  },
  'DISMISSED.md': { example: '# Dismissed\n\n- `0123456789` -- a.ts: Unused (2026-01-01)\n', read: parseDismissals },
  'imported.jsonl': { example: jsonl({ source: 'beads:a', fields: { title: 'x' }, needs: [] }), read: parseImprints },
  'the layers of settings': {
    example: SETTINGS,
    read: (text) => {
      const files = (['user', 'project', 'local'] as const).map((from) => fileLayer(from, from, text));
      const layers = [...files, ...environmentLayers({ DIRECTOR_CHECKS: text, DIRECTOR_AGENTS: text })];
      return [settingsOf(layers), layeredConfig(layers), files[1].flaw ?? withCommands(text, 'checks', ['a'])];
    },
  },
  Beads: importedFile(
    'issues.jsonl',
    jsonl(
      bead('a', { issue_type: 'epic', description: 'All', more: [1] }),
      bead('a.1', { priority: 'P1', labels: ['x'], acceptance_criteria: '- Look' }, { blocks: ['b'] }),
      bead('b', { comments: [{ author: 'Sam', text: 'Yes' }] }),
    ),
  ),
  GitHub: importedFile(
    'issues.json',
    JSON.stringify([ISSUE, { ...ISSUE, number: 2, body: 'Depends on #1, `a`', url: 'a/b/issues/2' }], null, 1),
  ),
  'Task Master': importedFile(
    'tasks.json',
    JSON.stringify({ master: { tasks: [TASK, { id: 2, title: 'Elm', subtasks: [TASK] }] } }, null, 1),
  ),
  'Spec Kit': importedFile(
    'specs/trees/tasks.md',
    '# Tasks: Trees\n\n## Phase 1: User Story 1 (Priority: P1)\n\nProse\n\n- [ ] T001 [P] [US1] Oak\n  More\n- [x] T002 Elm, depends on T001-T002\n',
  ),
  Kiro: importedFile(
    'specs/trees/tasks.md',
    '# Implementation Plan\n\n- [ ] 1. Trees\n  - [x] 1.1 Oak\n    - _Requirements: 1.2_\n- [ ]* 2. Elm\n',
  ),
  'Backlog.md': imported(
    '---\nid: task-1\ntitle: Oak\nassignee:\n  - @sam\npriority: high\ndependencies: [task-2]\nmore: [1]\n---\n\n## Description\n\nGrow\n\n## Acceptance Criteria\n<!-- AC:BEGIN -->\n- [ ] #1 Look\n',
    (text) => readBacklog(projectOf({ 'tasks/task-1.md': text }).files),
  ),
};
