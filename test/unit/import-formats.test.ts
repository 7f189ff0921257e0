import { once } from 'node:events';
import fs from 'node:fs';
import http from 'node:http';
import type { AddressInfo } from 'node:net';
import { afterEach, describe, expect, onTestFinished, test, vi } from 'vitest';
import { findLists } from '../../src/exchange/read';
import { sendProgress } from '../../src/workflows/exchange/export';
import { conversationFor, readImport } from '../../src/workflows/exchange/import';
import { markTask } from '../../src/workflows/mark';
import { Cancelled, type User } from '../../src/workflows/user';
import { Folder } from '../support/folder';
import { bead, bring, jsonl, outlineOf, taskOf } from '../support/importing';

afterEach(() => vi.unstubAllEnvs());

const reasonsOf = ({ fates }: { fates: readonly { reason?: string | undefined }[] }) =>
  fates.flatMap(({ reason }) => reason ?? []);

test('Spec Kit: phases are steps, and [P] and stories do not wait for each other', async () => {
  const folder = Folder.scratch().write({
    'specs/001-library/tasks.md': `# Tasks: Library
## Phase 1: Setup
- [X] T001 Scaffold
- [ ] T002 [P] Lint
- [ ] T003 [P] Format
- [ ] T004 Publish
  - to staging first
\`\`\`
- [ ] T099 An example
\`\`\`
## Phase 2: User Story 1 - Borrow (Priority: P1)
### Tests
- [ ] T005 [P] [US1] Test loans
### Work
- [ ] T006 [P] [US1] Loans
## Phase 3: User Story 2 - Return (Priority: P2)
- [ ] T007 [US2] Returns (depends on T005-T006)
## Phase 4: Polish
- [ ] T008 Docs
## Checklist
- [ ] All is covered
`,
  });
  expect(findLists(folder.root)).toEqual([{ format: 'spec-kit', path: 'specs/001-library/tasks.md' }]);
  expect(reasonsOf(await bring(folder, '.'))).toEqual([expect.stringMatching(/no task number/)]);
  expect(outlineOf(folder)).toEqual([
    ...[
      '1 Library',
      '1.1 Setup',
      '1.1.1 x Scaffold',
      '1.1.2 Lint < 1.1.1',
      '1.1.3 Format < 1.1.1',
      '1.1.4 Publish < 1.1.2 1.1.3',
    ],
    ...['1.2 User Story 1 - Borrow (Priority: P1) < 1.1', '1.2.1 Test loans < 1.1', '1.2.2 Loans < 1.2.1 1.1'],
    ...['1.3 User Story 2 - Return (Priority: P2) < 1.1', '1.3.1 Returns (depends on T005-T006) < 1.2.1 1.2.2 1.1'],
    ...['1.4 Polish < 1.2 1.3', '1.4.1 Docs < 1.2 1.3'],
  ]);
  expect(taskOf(folder, 'Loans')).toMatchObject({ priority: 1, labels: ['US1'], source: 'spec-kit:001-library#T006' });
  expect(taskOf(folder, 'Publish').text).toContain('- to staging first');
});

test('Kiro: the numbers give the tree, and a renumbered task is still the same task', async () => {
  const list = (...lines: string[]) => ({
    '.kiro/specs/seeds/tasks.md': `# Implementation Plan\n\n${lines.join('\n')}\n`,
  });
  const folder = Folder.scratch().write(
    list('- [-] 1. Beds', '  - [x] 1.1 Dig', '  - [ ]* 1.2 Test soil', '  - [ ] 1.3 Rake', '- [ ] 2. Sow'),
  );
  await bring(folder, '.kiro/specs/seeds');
  const beds = ['1 seeds', '1.1 Beds', '1.1.1 x Dig', '1.1.2 Test soil < 1.1.1'];
  expect(outlineOf(folder)).toEqual([...beds, '1.1.3 Rake < 1.1.1', '1.2 Sow', '1.2.1 Sow < 1.1.3']);

  folder.write(
    list(
      '- [-] 1. Beds',
      '  - [x] 1.1 Dig',
      '  - [ ]* 1.2 Test soil',
      '  - [x] 1.3 Rake well',
      '- [ ] 2. Water',
      '- [ ] 3. Sow',
    ),
  );
  await bring(folder, '.kiro/specs/seeds');
  expect(outlineOf(folder)).toEqual([
    ...beds,
    '1.1.3 x Rake well < 1.1.1',
    '1.2 Sow',
    '1.2.1 Sow < 1.3.1',
    '1.3 Water',
    '1.3.1 Water < 1.1.3',
  ]);
  expect((await bring(folder, '.kiro/specs/seeds')).review).toBeUndefined();
});

test('Task Master: tags are goals, and subtasks need their siblings and what their task needs', async () => {
  const subtasks = [
    { id: 1, title: 'Form', status: 'done' },
    { id: 2, title: 'Session', status: 'pending', dependencies: [1] },
    { id: 3, title: 'Captcha', status: 'cancelled' },
  ];
  const tasks = [
    { id: 1, title: 'Repo', status: 'done' },
    {
      id: '2',
      title: 'Login',
      priority: 'high',
      details: 'With cookies',
      testStrategy: 'Log in twice',
      dependencies: [1],
      subtasks,
    },
  ];
  const folder = Folder.scratch().write({
    'tasks.json': JSON.stringify({ master: { tasks }, mobile: { tasks: [{ id: 1, title: 'App' }] } }),
    'old.json': JSON.stringify({ tasks }),
    'bad.json': '{\n "tasks": [\n  {"id": 1,, }\n ]\n}',
  });
  expect(reasonsOf(await bring(folder, 'tasks.json'))).toEqual(['cancelled']);
  expect(outlineOf(folder)).toEqual([
    ...['1 Tasks from Task Master', '1.1 Repo', '1.1.1 x Repo', '1.2 Login', '1.2.1 Login < 1.1.1 1.2.2 1.2.3'],
    ...['1.2.2 x Form < 1.1.1', '1.2.3 Session < 1.2.2 1.1.1', '2 mobile', '2.1 App', '2.1.1 App'],
  ]);
  expect(taskOf(folder, 'Login')).toMatchObject({
    priority: 1,
    text: expect.stringMatching(/With cookies[^]*- \[ \] Log in twice/),
  });
  expect((await bring(folder, 'old.json')).review).toBeUndefined();
  await expect(bring(folder, 'bad.json')).rejects.toThrow('Line 3 of bad.json is not valid JSON');
});

test('Backlog.md: a folder, with its milestones, drafts and finished tasks', async () => {
  const page = (id: string, title: string, more = '', body = '') =>
    `---\nid: ${id}\ntitle: ${title}\n${more}\n---\n\n${body}`;
  const body =
    '## Description\n\n<!-- SECTION:DESCRIPTION:BEGIN -->\nBy title\n<!-- SECTION:DESCRIPTION:END -->\n\n## Acceptance Criteria\n<!-- AC:BEGIN -->\n- [x] #1 It finds\n<!-- AC:END -->\n\n## Implementation Plan\n\nIndex first';
  const folder = Folder.scratch().write({
    'backlog/milestones/m-1.md': page('m-1', 'Launch'),
    'backlog/completed/task-1.md': page('task-1', 'Shelves', 'milestone: m-1'),
    'backlog/tasks/task-2.md': page(
      'TASK-002',
      'Search',
      'milestone: m-1\nassignee: [@sam]\npriority: low\ndependencies:\n  - task-1',
      body,
    ).replaceAll('\n', '\r\n'),
    'backlog/tasks/task-2.1.md': page('TASK-002.01', 'Index', 'status: Done\nparent_task_id: task-2'),
    'backlog/tasks/readme.md': 'Tasks live here.',
    'backlog/drafts/draft-1.md': page('DRAFT-1', 'Maybe'),
  });
  expect(reasonsOf(await bring(folder, 'backlog'))).toEqual([expect.stringMatching(/not a task/), 'a draft']);
  expect(outlineOf(folder)).toEqual([
    '1 Launch',
    '1.1 Search',
    '1.1.1 Search < 1.2.1 1.1.2',
    '1.1.2 x Index < 1.2.1',
    '1.2 Launch',
    '1.2.1 x Shelves',
  ]);
  const { text, priority } = taskOf(folder, 'Search');
  expect([priority, text]).toEqual([
    3,
    expect.stringMatching(/Do\n\nBy title\n\n##[^]*- \[ \] It finds\n[^]*Index first[^]*Assignee: @sam/),
  ]);
  folder.write({ 'backlog/tasks/task-3.md': page('task-3', 'a: b: c') });
  await expect(bring(folder, 'backlog')).rejects.toThrow('Line 3 of tasks/task-3.md is not valid YAML');
});

test('any other document goes to Blueprint, or to Onboard while there is no vision', async () => {
  const folder = Folder.scratch().write({
    'prd.md': '# Loans\n\n- [ ] 1. People can borrow\n</document>',
    'ticket.json': '{"key":"L-1"}',
    'a.pdf': '%PDF-1.7',
  });
  const document = await readImport(folder.path('prd.md'));
  if (document.format !== 'document') throw new Error(`It was read as ${document.format}.`);
  expect(conversationFor(folder.root, document).workflow).toBe('onboard');
  const { workflow, subject } = conversationFor(folder.withSample().root, document);
  expect([workflow, subject.match(/People can borrow|<\/document>/g)]).toEqual([
    'blueprint',
    ['People can borrow', '</document>'],
  ]);
  expect((await readImport(folder.path('ticket.json'))).format).toBe('document');
  await expect(readImport(folder.path('a.pdf'))).rejects.toThrow('is not text');
});

describe('GitHub', () => {
  const issue = (number: number, more: object = {}) => ({
    number,
    title: `Issue ${number}`,
    state: 'open',
    html_url: `https://github.com/Acme/shop/issues/${number}`,
    ...more,
  });

  type Answer = [status: number, body: unknown, headers?: Record<string, string>];
  async function serve(answer: (path: string, origin: string) => Answer) {
    const requests: string[] = [];
    const server = http.createServer((request, response) => {
      requests.push(`${request.url} ${request.headers.authorization}`);
      const [status, body, headers] = answer(request.url ?? '', origin);
      response.writeHead(status, headers).end(JSON.stringify(body));
    });
    await once(server.listen(0, '127.0.0.1'), 'listening');
    onTestFinished(() => void server.close());
    const origin: string = `http://127.0.0.1:${(server.address() as AddressInfo).port}`;
    vi.stubEnv('GITHUB_API_URL', origin).stubEnv('GITHUB_TOKEN', 'secret');
    return { origin, requests };
  }

  test('a file of either kind gives milestones, priorities, links and needs', async () => {
    const milestone = { number: 1, title: 'Checkout' };
    const body = 'Depends on #1 and acme/shop#3. See #4, not `#9`. No longer depends on #5.';
    const folder = Folder.scratch().write({
      'rest.json': JSON.stringify([
        issue(2, { milestone, body, labels: [{ name: 'priority: high' }, { name: '3' }] }),
        issue(1, { milestone, state: 'closed' }),
        issue(3, { labels: ['bug', 'P0'] }),
        issue(4, { pull_request: {} }),
        issue(5, { state: 'closed', state_reason: 'not_planned' }),
      ]),
      'gh.json': JSON.stringify([
        {
          number: 3,
          title: 'Issue 3',
          state: 'CLOSED',
          url: issue(3).html_url,
          comments: [{ author: { login: 'kim' }, body: 'Fixed' }],
        },
      ]),
    });
    expect(reasonsOf(await bring(folder, 'rest.json'))).toEqual(['a pull request', 'closed as not planned']);
    expect(outlineOf(folder)).toEqual([
      '1 Checkout',
      '1.1 Checkout',
      '1.1.1 x Issue 1',
      '1.1.2 Issue 2 < 1.1.1 2.1.1',
      '2 Open work from GitHub',
      '2.1 Bugs',
      '2.1.1 Issue 3',
    ]);
    expect(taskOf(folder, 'Issue 2')).toMatchObject({
      priority: 1,
      text: expect.stringContaining('## Links\n\n- mentions: acme/shop#4\n- mentions: acme/shop#5\n\n'),
    });
    await bring(folder, 'gh.json');
    expect(taskOf(folder, 'Issue 3')).toMatchObject({
      priority: 0,
      file: expect.stringMatching(/done\.md$/),
      text: expect.stringContaining('Fixed'),
    });
  });

  test('a repository is read page by page, through a move and a short rate limit', async () => {
    let refusals = 1;
    const { requests } = await serve((path, origin) => {
      if (path.includes('blocked_by')) return [200, [issue(1)]];
      if (path.startsWith('/repos/')) return [301, {}, { location: `${origin}/repositories/7/issues` }];
      if (!path.includes('page=2'))
        return [200, [issue(1)], { link: `<${origin}/repositories/7/issues?page=2>; rel="next"` }];
      if (refusals-- > 0) return [429, {}, { 'retry-after': '0' }];
      return [200, [issue(2, { issue_dependencies_summary: { blocked_by: 1, total_blocked_by: 1 } })]];
    });
    const folder = Folder.scratch();
    await bring(folder, 'github:acme/shop');
    expect(outlineOf(folder).slice(2)).toEqual(['1.1.1 Issue 1', '1.1.2 Issue 2 < 1.1.1']);
    expect(requests).toEqual(Array(5).fill(expect.stringMatching(/ Bearer secret$/)));
    expect(requests[0]).toContain('state=all');
  });

  test('nothing is sent to a server that an answer names, and the sign-in is for github.com alone', async () => {
    const other = await serve(() => [200, []]);
    for (const answer of [
      [200, [], { link: `<${other.origin}/next>; rel="next"` }],
      [302, {}, { location: other.origin }],
    ] as Answer[]) {
      await serve(() => answer);
      await expect(readImport('github:acme/shop')).rejects.toThrow('pointed to another server');
    }
    expect(other.requests).toEqual([]);
    await serve(() => [200, [], { link: '<http://>; rel="next"' }]);
    await expect(readImport('github:acme/shop')).rejects.toThrow('gave an address that is not one');
    vi.stubEnv('GITHUB_API_URL', other.origin).stubEnv('GITHUB_TOKEN', '').stubEnv('GH_TOKEN', '');
    await readImport('https://github.com/acme/shop/issues', { signIn: async () => 'signed-in' });
    expect(other.requests).toEqual([expect.stringMatching(/^\/repos\/acme\/shop\/issues\S+ undefined$/)]);
  });

  test.each<[Answer, RegExp]>([
    [
      [403, {}, { 'x-ratelimit-remaining': '0', 'x-ratelimit-reset': String(Math.round(Date.now() / 1000) + 3000) }],
      /used up. Try again after \d{4}/,
    ],
    [[429, {}, { 'retry-after': '0' }], /used up/],
    [[401, {}], /did not accept/],
    [[404, {}], /no repository acme\/shop/],
    [[200, { message: 'Hello' }], /not a list of issues/],
  ])('a refusal says what to do: %j', async (answer, message) => {
    await serve(() => answer);
    await expect(readImport('github:acme/shop')).rejects.toThrow(message);
  });
});

describe.skipIf(process.platform === 'win32')('bd, played by a script', () => {
  const user = (agrees: boolean): User => ({
    choose: async <Choice>() => (agrees ? ('close' as Choice) : Promise.reject(new Cancelled())),
    enter: async () => undefined,
    tell: () => undefined,
  });

  test('is read in place of the file, and hears of progress in the order of needs once the user agrees', async () => {
    const folder = Folder.scratch().write({
      '.beads/issues.jsonl': jsonl(bead('a', { title: 'Stale' })),
      'database.jsonl': jsonl(
        bead('a', {}, { blocks: ['b'] }),
        bead('b'),
        bead('pinned'),
        bead('open'),
        bead('old', { status: 'closed' }),
      ),
      'bin/bd':
        '#!/bin/sh\necho "$@" >> calls\ncase "$1 $2" in\n"export ") /bin/cat database.jsonl;;\n"close pinned") echo "It is pinned" >&2; exit 1;;\nesac\n',
    });
    vi.stubEnv('PATH', folder.path('bin'));
    expect((await bring(folder, '.beads')).fates.map(({ title }) => title)).toEqual(['Stale']);
    await expect(sendProgress(folder.root, user(true))).rejects.toThrow('bd installed');

    fs.chmodSync(folder.path('bin/bd'), 0o755);
    await bring(folder, '.beads');
    for (const title of ['A', 'B', 'PINNED']) await markTask(folder.root, taskOf(folder, title).id, true);
    await expect(sendProgress(folder.root, user(false))).rejects.toThrow(Cancelled);
    expect(await sendProgress(folder.root, user(true))).toMatchObject({
      closed: ['b', 'a'],
      failed: ['pinned'],
      details: expect.stringContaining('It is pinned'),
    });
    expect(folder.read('calls').trim().split('\n')).toEqual([
      'export',
      'export',
      'export',
      ...['b', 'a', 'pinned'].map((id) => `close ${id} --reason Finished in Director`),
    ]);
  });
});
