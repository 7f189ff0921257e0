import { expect, test } from 'vitest';
import { smallProject, useDirector } from '../support/director';
import { Folder } from '../support/folder';
import { bead, jsonl } from '../support/importing';

const { world, director, json } = useDirector();

test('a program can try an import, leave it for review, apply it, and export the result', async () => {
  const records = [
    bead('a', { status: 'closed' }),
    bead('b', {}, { blocks: ['a'] }),
    bead('c', { status: 'tombstone' }),
  ];
  const folder = Folder.scratch().write({ 'x.jsonl': jsonl(...records) });
  expect(await json(folder, 'import', 'x.jsonl', '--dry-run', '--yes')).toMatchObject({
    ...{ format: 'beads', state: 'dry-run', proposal: null },
    totals: { records: 3, brought: 2, updated: 0, unchanged: 0, skipped: 1 },
    records: [
      { source: 'beads:a', outcome: 'brought', id: '2.1.1' },
      { source: 'beads:b', outcome: 'brought', id: '1.1.1' },
      { source: 'beads:c', outcome: 'skipped', reason: 'deleted in Beads' },
    ],
  });
  expect(folder.has('.director')).toBe(false);

  expect((await director(folder, 'import', 'x.jsonl')).out).toContain('director review --approve');
  expect(Object.keys(folder.contents()).filter((file) => file.includes('goals'))).toEqual([]);
  expect(await json(folder, 'import', 'x.jsonl', '--yes')).toMatchObject({ state: 'applied' });

  const lines = (await director(folder, 'export', '--format', 'beads')).out.trim().split('\n');
  expect(lines.slice(0, 2).map((line) => JSON.parse(line))).toMatchObject([
    { id: 'a', title: 'A', status: 'closed' },
    { id: 'b', status: 'open', dependencies: [{ type: 'parent-child' }, { depends_on_id: 'a', type: 'blocks' }] },
  ]);
});

test('a document reaches Blueprint', async () => {
  const folder = smallProject().write({ 'prd.md': '# Waving\n\nGuests get a wave.\n' });
  world.model.play();
  expect((await director(folder, 'import', 'prd.md', '--headless')).code).toBe(0);
  expect(world.model.systemPrompt).toContain('<document name="prd.md">\n# Waving\n\nGuests get a wave.\n</document>');
  expect(world.model.requests[0]?.tools.map(({ name }) => name)).toContain('mcp__director__propose_plan');
});
