import { describe, expect, test } from 'vitest';
import { isInForce, nextRecord, parseRecord, superseded } from '../../src/plan/documents/decision';
import { link } from '../../src/plan/documents/prose';
import { storeConversation, type Conversation } from '../../src/project/conversations';
import { decisionRecords } from '../../src/project/decision-records';
import { localPath, localStamp } from '../../src/project/local';
import { Project } from '../../src/project/project';
import { waitingDocument } from '../../src/project/waiting-documents';
import { documentNamed, workflowNamed } from '../../src/workflows/conversations';
import { decideDocument } from '../../src/workflows/documents/decide';
import type { Form } from '../../src/workflows/form';
import { smallProject } from '../support/director';
import { CONTEXT_SECTION, DECISION, DESIGN } from '../support/documents';
import type { Folder } from '../support/folder';

/** The tools of a conversation, with a user who answers its forms like this. */
async function talk(folder: Folder, workflow: string, answer: (signal: AbortSignal) => unknown, options = {}) {
  const { root } = folder;
  localPath(root);
  const [id, session] = [crypto.randomUUID().slice(-12), { id: crypto.randomUUID() }];
  const about = { id, stamp: localStamp(root), workflow, startedAt: 0, options, session };
  const conversation: Conversation = await storeConversation(root, { ...about, place: 'terminal', news: [] });
  const form = (async (_, signal) => answer(signal)) as Form;
  const tools = workflowNamed(workflow).tools({ root, project: new Project(root), conversation, form });
  return (name: string, input: object = {}) =>
    tools
      .find((tool) => tool.name === name)!
      .call(input, new AbortController().signal)
      .then(
        ({ text }) => text,
        (error: Error) => error.message,
      );
}
const approving = () => ({ choice: 'approve', comment: '' });

describe('a draft', () => {
  test('is written only when the user approves', async () => {
    const folder = smallProject();
    const answers = [undefined, { choice: 'send-back', comment: 'Shorter.' }, { choice: 'discard' }, approving()];
    const call = await talk(folder, 'decision', () => answers.shift());
    for (const said of ['not decided yet', 'Shorter.', 'discarded']) {
      expect([await call('propose_decision', DECISION), folder.has('docs')]).toEqual([
        expect.stringContaining(said),
        false,
      ]);
    }
    expect(await call('propose_decision', DECISION)).toContain('docs/adr/0001-greetings-lower-case.md');
  });

  test('can be approved elsewhere while the form is open, but only in the version that was read', async () => {
    const folder = smallProject();
    const kind = documentNamed('design');
    const call = await talk(folder, 'design', async (signal) => {
      await expect(decideDocument(folder.root, kind, 'approve', 'older')).rejects.toThrow('Read the new version');
      await decideDocument(folder.root, kind, 'approve');
      await new Promise((resolve) => signal.addEventListener('abort', resolve));
    });
    expect(await call('propose_design', DESIGN)).toMatch(/approved it.*-greet-name\.md/);
    expect(await call('propose_design', DESIGN)).toContain('-greet-name-2.md');
  });

  test("outlives its conversation, and never costs the user's own edits", async () => {
    const file = 'docs/architecture/03-context-and-scope.md';
    const folder = smallProject().write({ [file]: 'Mine.\n' });
    const first = await talk(folder, 'architecture', () => undefined);
    await first('write_section', CONTEXT_SECTION);
    await first('propose_architecture');
    folder.write({ [file]: 'Mine, edited.\n' });
    await expect(decideDocument(folder.root, documentNamed('architecture'), 'approve')).rejects.toThrow('edited since');

    const other = await talk(folder, 'architecture', approving);
    await other('write_section', { number: 2, unknown: ['Any?'] });
    expect(await other('propose_architecture')).toContain('is still waiting');
    const continues = waitingDocument(folder.root, 'architecture')?.id;
    await (
      await talk(folder, 'architecture', approving, { continues })
    )('propose_architecture');
    expect(folder.read(file)).toContain('Guests read it.');
    expect(Object.values(folder.contents(folder.path('.director/.local/replaced')))).toEqual(['Mine, edited.\n']);

    await (
      await talk(folder, 'decision', approving)
    )('propose_decision', DECISION);
    expect(folder.read('docs/architecture/09-architecture-decisions.md')).toContain('1. Greetings are lower case');
  });

  test.for([
    ['/home/ada/app/notes.txt', 'one machine'],
    ['C:\\Users\\ada\\notes.txt', 'one machine'],
    [`the key sk-ant-api03-${'Zq8xK2'.repeat(16)}`, 'a key or a password'],
    ['the route /api/home/feed/today on https://example.com/home/a/b', 'approved it'],
  ])('that mentions %s', async ([why, said]) => {
    const call = await talk(smallProject(), 'design', approving);
    expect(await call('propose_design', { ...DESIGN, why })).toContain(said);
  });
});

test('a spike needs a yes', async () => {
  const call = await talk(smallProject().withHistory(), 'design', () => ({ choice: 'no' }));
  expect(await call('run_spike', { assumption: 'a', experiment: 'b' })).toContain('has not allowed');
  expect(await call('run_spike', { assumption: 'a', experiment: 'b', command: 'npm *' })).toContain('without *');
});

describe('decision records that others wrote', () => {
  test.for([
    '# 4. Use files\n\nDate: 2026-01-02\n\n## Status\n\nAccepted\n\n## Decision\n\nFiles.\n',
    '---\nstatus: "accepted"\ndate: 2026-01-02\n---\n# Use files\n\n## Decision Outcome\n\nFiles.\n',
    '# ADR-004: Use files\n\n* Status: accepted\n* Date: 2026-01-02\n\n## Decision Outcome\n\nFiles.\n',
    '# Use files\n\n**Date:** 2026-01-02\n\n## Decision\n\nFiles.\n',
  ])('are read and superseded in their own form: %#', (text) => {
    const record = parseRecord('docs/adr/004-files.md', 4, text);
    expect(record).toMatchObject({ title: 'Use files', date: '2026-01-02', decision: 'Files.' });
    const after = parseRecord(record.file, 4, superseded(text, { file: 'docs/adr/005-b.md', number: 5, title: 'B' }));
    expect([isInForce(record), isInForce(after), { ...after, status: record.status }]).toEqual([true, false, record]);
  });

  test('set the folder and style of the next name', () => {
    const names = ['README', '0000-template', '2026-01-02-notes', 'ADR-009-files', 'ADR-010-tabs'];
    const folder = smallProject().write(Object.fromEntries(names.map((name) => [`docs/adrs/${name}.md`, '# A\n'])));
    expect(nextRecord(decisionRecords(new Project(folder.root)))).toEqual({ number: 11, start: 'docs/adrs/ADR-011' });
  });
});

test('a link leads to its file, whatever space is in the name', () => {
  expect(link('Shot', 'a (1)\t9.41\u202fAM\u00a0#2.png')).toBe('[Shot](a%20%281%29%099.41%E2%80%AFAM%C2%A0%232.png)');
});
