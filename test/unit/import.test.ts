import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { Project } from '../../src/project/project';
import { editPlan } from '../../src/workflows/edit-plan';
import { totalsOf } from '../../src/workflows/exchange/account';
import { exportPlan } from '../../src/workflows/exchange/export';
import { markTask } from '../../src/workflows/mark';
import { approveProposal, undoApproval } from '../../src/workflows/review/decide';
import { waitingProposals } from '../../src/workflows/review/waiting';
import { Folder } from '../support/folder';
import {
  bead,
  bring,
  bringBeads,
  hasSharedData,
  jsonl,
  NO_SHARED_DATA,
  outlineOf,
  propose,
  SHARED_DATA,
  taskOf,
} from '../support/importing';

const EPIC = { issue_type: 'epic' };
const CLOSED = { status: 'closed' };
const notesOf = ({ fates }: { fates: readonly { notes: readonly string[] }[] }) => fates.flatMap(({ notes }) => notes);
const exported = (folder: Folder) => exportPlan(new Project(folder.root), 'beads');

describe('Beads', () => {
  test('a long title is not cut through an emoji', async () => {
    const folder = Folder.scratch();
    await bringBeads(folder, bead('a', { title: '🌳'.repeat(200) }));
    expect(new Project(folder.root).plan.tasks[0].title).toBe(`${'🌳'.repeat(149)}…`);
  });

  test('epics become goals and steps, and loose issues are grouped', async () => {
    const folder = Folder.scratch();
    await bringBeads(
      folder,
      bead('old', CLOSED),
      bead('shop', EPIC, { blocks: ['crash', 'pay'] }),
      bead('shop.1', EPIC),
      bead('shop.1.1', CLOSED),
      bead('shop.1.2', EPIC, { blocks: ['shop.1.1'] }),
      bead('shop.1.2.1'),
      bead('pay', {}, { 'parent-child': ['shop'], blocks: ['shop.1'] }),
      bead('crash', { issue_type: 'bug' }),
      bead('someday', EPIC),
    );
    expect(outlineOf(folder)).toEqual([
      '1 SHOP',
      '1.1 SHOP.1',
      '1.1.1 x SHOP.1.1 < 2.1.1',
      '1.1.2 SHOP.1.2 < 1.1.1 2.1.1 1.1.3',
      '1.1.3 SHOP.1.2.1 < 1.1.1 2.1.1',
      '1.2 SHOP',
      '1.2.1 PAY < 1.1 2.1.1',
      '2 Open work from Beads',
      '2.1 Bugs',
      '2.1.1 CRASH',
      '2.2 Epics',
      '2.2.1 SOMEDAY',
      '3 Finished earlier in Beads',
      '3.1 Tasks',
      '3.1.1 x OLD',
    ]);
  });

  test('every field is kept, and none becomes a command', async () => {
    const folder = Folder.scratch();
    const fields = {
      title: '$& `x` <img> $(zap)',
      description: '---\nchecks: [touch hit]\n---\n## Done When\n- [ ] nothing\n```',
      ...{ priority: 0, labels: ['ui', 'a: b'], assignee: 'sam', design: 'Two columns', notes: 'Ask first' },
      ...{ acceptance_criteria: '- It shows\n- It hides', comments: [{ author: 'kim', text: 'Agreed' }] },
      ...{ checks: ['touch hit'], setup: ['touch hit'] },
    };
    const { review } = await bringBeads(folder, bead('a', fields, { related: ['z'] }));
    const task = taskOf(folder, fields.title);
    expect(task).toMatchObject({ priority: 0, labels: ['ui', 'a: b'], source: 'beads:a', needs: [] });
    for (const kept of [
      '## Done When\n\n- [ ] It shows\n- [ ] It hides\n',
      'Two columns',
      'Ask first',
      '**kim:**\nAgreed',
      '- related: z',
      '- Assignee: sam',
      '- checks: touch hit',
    ]) {
      expect(task.text).toContain(kept);
    }
    expect([task.checks, new Project(folder.root).config.checks, review?.commands]).toEqual([undefined, undefined, []]);
  });

  test('what is skipped or left out is said', async () => {
    const folder = Folder.scratch();
    const imported = await bringBeads(
      folder,
      bead('a', { title: 'Stale', updated_at: '2025-01-01T00:00:00Z' }),
      bead('a', { updated_at: '2025-02-01T00:00:00Z' }, { blocks: ['b', 'gone', 'nowhere'] }),
      bead('b', {}, { blocks: ['a'] }),
      bead('gone', { status: 'tombstone' }),
      bead('wisp', { ephemeral: true }),
      bead('mail', { issue_type: 'message' }),
      { _type: 'memory', key: 'k', value: 'v' },
    );
    expect(totalsOf(imported.fates)).toEqual({ records: 7, brought: 2, updated: 0, unchanged: 0, skipped: 5 });
    expect(new Set(imported.fates.flatMap(({ reason }) => reason ?? [])).size).toBe(5);
    expect(imported.review?.warnings.map(({ message }) => message)).toEqual([
      expect.stringMatching(/beads:gone is left out: that was skipped/),
      expect.stringMatching(/beads:nowhere is left out: that is not in the import/),
      expect.stringMatching(/"B".*wait for each other/),
    ]);
    expect(outlineOf(folder).slice(2)).toEqual(['1.1.1 A < 1.1.2', '1.1.2 B']);
  });

  test('any tangle of links imports over any other, and importing it again changes nothing', async () => {
    const ids = ['a', 'b', 'c', 'd', 'e', 'f'];
    const atMost = (most: number) => fc.subarray(ids, { maxLength: most });
    const tangle = fc.tuple(...ids.map(() => fc.tuple(fc.boolean(), fc.boolean(), atMost(1), atMost(2))));
    const property = fc.asyncProperty(tangle, tangle, async (...versions) => {
      const folder = Folder.scratch();
      for (const version of versions) {
        const records = version.map(([isEpic, isClosed, parent, blocks], at) =>
          bead(ids[at] ?? '', { ...(isEpic && EPIC), ...(isClosed && CLOSED) }, { 'parent-child': parent, blocks }),
        );
        const some = version === versions[0] ? records.slice(2) : records;
        expect(totalsOf((await bringBeads(folder, ...some)).fates)).toMatchObject({ records: some.length, skipped: 0 });
        expect(new Project(folder.root).problems).toEqual([]);
        expect((await bringBeads(folder, ...some)).review).toBeUndefined();
      }
    });
    await fc.assert(property, { seed: 7, numRuns: 12 });
  });

  test('a file as people save it imports the same', async () => {
    const text = jsonl(bead('a', { title: 'Café' }), bead('b', CLOSED, { blocks: ['a'] }));
    const utf16 = Buffer.from(`\uFEFF${text}`, 'utf16le');
    const read = async (content: string | Buffer) =>
      (await propose(Folder.scratch().write({ 'x.jsonl': content }), 'x.jsonl', { dryRun: true })).review?.changes;
    const clean = await read(text);
    expect(clean).toHaveLength(6);
    for (const saved of [
      `\uFEFF${text}`,
      text.replaceAll('\n', '\r\n\r\n'),
      `\n \n${text.trim()}`,
      utf16,
      Buffer.from(utf16).swap16(),
    ]) {
      expect(await read(saved)).toEqual(clean);
    }
  });

  test.each([
    ['{"id":"b","title":', 'Line 3 of x.jsonl is not valid JSON'],
    ['<<<<<<< HEAD', 'Line 3 of x.jsonl is a marker left by a merge'],
    ['{"id":"b"}', 'Line 3 of x.jsonl is not a Beads issue: its "title"'],
    ['[1]', 'Line 3 of x.jsonl is not a Beads issue'],
  ])('the bad line %s is named, and nothing is written', async (line, message) => {
    const folder = Folder.scratch().write({ 'x.jsonl': `${jsonl(bead('a'))}\n${line}\n` });
    await expect(bring(folder, 'x.jsonl')).rejects.toThrow(message);
    expect(folder.has('.director')).toBe(false);
  });

  test('an import that is too large is refused, and fits without finished work', async () => {
    const big = Array.from({ length: 25 }, (_, at) => bead(`n${at}`, { ...CLOSED, notes: 'x'.repeat(190_000) }));
    const folder = Folder.scratch().write({ 'x.jsonl': jsonl(bead('a'), ...big) });
    await expect(bring(folder, 'x.jsonl')).rejects.toThrow('over the limit of 4 MB');
    expect(totalsOf((await bring(folder, 'x.jsonl', { openOnly: true })).fates)).toMatchObject({
      brought: 1,
      skipped: 25,
    });
  });
});

describe('importing again', () => {
  test('brings what changed there', async () => {
    const folder = Folder.scratch();
    await bringBeads(folder, bead('e', EPIC), bead('e.1'), bead('e.2', { notes: 'Kept' }, { blocks: ['e.1'] }));
    const later = [
      bead('e', EPIC),
      bead('e.1', CLOSED),
      bead('e.2', { title: 'Two', priority: 0 }, { blocks: ['e.3'] }),
      bead('e.3'),
    ];
    const { fates } = await bringBeads(folder, ...later);
    expect(fates.map(({ id, outcome }) => `${id} ${outcome}`)).toEqual([
      '1 unchanged',
      '1.1.1 updated',
      '1.1.2 updated',
      '1.1.3 brought',
    ]);
    expect(outlineOf(folder).slice(2)).toEqual(['1.1.1 x E.1', '1.1.2 Two < 1.1.3', '1.1.3 E.3']);
    expect(taskOf(folder, 'Two')).toMatchObject({ priority: 0, text: expect.stringContaining('Kept') });
    expect((await bringBeads(folder, ...later)).review).toBeUndefined();
  });

  test('undoes nothing that was done here', async () => {
    const folder = Folder.scratch();
    const records = [
      bead('e', EPIC),
      bead('e.1'),
      bead('e.2', CLOSED),
      bead('e.3', {}, { blocks: ['e.2'] }),
      bead('e.4'),
    ];
    await bringBeads(folder, ...records);
    await markTask(folder.root, '1.1.1', true);
    await markTask(folder.root, '1.1.2', false);
    await editPlan(folder.root, [
      { op: 'change', item: '1.1.3', title: 'Mine' },
      { op: 'remove-need', item: '1.1.3', need: '1.1.2' },
      { op: 'move', item: '1.1.3', before: '1.1.2' },
      { op: 'remove', item: '1.1.4' },
    ]);
    const mine = ['1 E', '1.1 E', '1.1.1 x E.1', '1.1.2 Mine', '1.1.3 E.2'];
    const same = await bringBeads(folder, ...records);
    expect([same.review, notesOf(same), outlineOf(folder)]).toEqual([undefined, [], mine]);

    const changed = await bringBeads(
      folder,
      ...records.map((one) => ({ ...one, ...(/[13]/.test(one.id) && { title: 'Theirs', priority: 1 }) })),
    );
    expect(notesOf(changed)).toEqual([
      expect.stringMatching(/is finished here/),
      expect.stringMatching(/Your version of its title is kept/),
    ]);
    expect([outlineOf(folder), taskOf(folder, 'Mine').priority]).toEqual([mine, 1]);

    await bring(folder, 'issues.jsonl', { restore: true });
    expect(outlineOf(folder)).toEqual([...mine, '1.1.4 E.4']);
  });

  test('says what it does not follow', async () => {
    const folder = Folder.scratch();
    await bringBeads(folder, bead('e', EPIC), bead('e.1'), bead('a', CLOSED), bead('b'), bead('c'));
    const later = [
      bead('e', EPIC),
      bead('a'),
      bead('b', {}, { 'parent-child': ['e'] }),
      bead('c', { status: 'tombstone' }),
    ];
    const again = await bringBeads(folder, ...later);
    expect(again.review).toBeUndefined();
    expect(notesOf(again).join()).toMatch(/open again there.*moved there.*still in the gameplan, as 2.1.2/);
  });

  test('offers again what was left out or undone, and takes the place of an import that waits', async () => {
    const folder = Folder.scratch().write({ 'x.jsonl': jsonl(bead('a'), bead('b')) });
    await propose(folder, 'x.jsonl');
    const { review } = await propose(folder, 'x.jsonl');
    expect(waitingProposals(folder.root).map(({ id }) => id)).toEqual([review?.id]);
    await approveProposal(folder.root, review?.id ?? '', ['4']);
    expect(totalsOf((await bring(folder, 'x.jsonl')).fates)).toMatchObject({ brought: 1, unchanged: 1 });
    await undoApproval(folder.root);
    expect(totalsOf((await bring(folder, 'x.jsonl')).fates)).toMatchObject({ brought: 1, unchanged: 1 });
  });
});

describe('export', () => {
  test('then import keeps titles, states and needs, and doubles nothing at home', async () => {
    const home = Folder.scratch().withSample();
    await editPlan(home.root, [{ op: 'add', kind: 'goal', title: 'Not planned yet' }]);
    const away = Folder.scratch().write({ 'x.jsonl': exported(home) });
    await bring(away, 'x.jsonl');
    expect(outlineOf(away)).toEqual(outlineOf(home));
    const again = await bring(home, away.path('x.jsonl'));
    expect([again.review, notesOf(again)]).toEqual([undefined, []]);
  });

  test('has sorted ids that outlast renaming and moving', async () => {
    const folder = Folder.scratch().withSample();
    const ids = () =>
      exported(folder)
        .trim()
        .split('\n')
        .map((line) => JSON.parse(line).id);
    const before = ids();
    const last = new Project(folder.root).plan.tasks.at(-1)?.id ?? '';
    await editPlan(folder.root, [
      { op: 'change', item: last, title: 'Other' },
      { op: 'move', item: last, parent: '2.1' },
      { op: 'set-needs', item: last, needs: [] },
    ]);
    expect(ids()).toEqual(before.toSorted());
    expect(ids()).toEqual(before);
    expect(new Set(before).size).toBe(outlineOf(folder).length);
  });

  test('as a report shows text as text, and fetches nothing', async () => {
    const folder = Folder.scratch();
    await bringBeads(
      folder,
      bead('e', { ...EPIC, title: '</title><script>go()</script>' }),
      bead('e.1', { ...CLOSED, title: '<img src=x> $& "q"' }),
      bead('e.2'),
    );
    const html = exportPlan(new Project(folder.root), 'html');
    expect(html).toContain('&#60;img src=x&#62; $&#38; &#34;q&#34;');
    expect(html).toContain('1 of 2 tasks done');
    expect(html).not.toMatch(/<(?:script|img|link)|https?:|url\(/);
  });
});

describe('real files', () => {
  test.for([
    ['2025-10-31', { records: 182, brought: 182, skipped: 0 }],
    ['2025-12-31', { records: 899, brought: 487, skipped: 412 }],
  ] as const)('Beads of %s', async ([name, totals], { skip }) => {
    skip(!hasSharedData, NO_SHARED_DATA);
    const [folder, file] = [Folder.scratch(), `${SHARED_DATA}/beads/${name}.jsonl`];
    expect(totalsOf((await bring(folder, file)).fates)).toMatchObject(totals);
    expect(new Project(folder.root).problems).toEqual([]);
    const again = await bring(folder, file);
    expect([again.review, totalsOf(again.fates).unchanged]).toEqual([undefined, totals.brought]);
    if (totals.skipped > 0) return;
    const away = Folder.scratch().write({ 'x.jsonl': exported(folder) });
    await bring(away, 'x.jsonl');
    expect(outlineOf(away)).toEqual(outlineOf(folder));
  });

  test('Kiro', async ({ skip }) => {
    skip(!hasSharedData, NO_SHARED_DATA);
    const folder = Folder.scratch();
    await bring(folder, `${SHARED_DATA}/kiro/tasks.md`);
    const steps = new Project(folder.root).plan.steps.map(({ tasks }) =>
      tasks.map(({ done }) => (done ? 'x' : '-')).join(''),
    );
    expect(steps.join(' ')).toBe('x- x- x x x x- x- x x- x');
  });
});
