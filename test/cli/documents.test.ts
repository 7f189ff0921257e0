import fs from 'node:fs';
import { expect, test } from 'vitest';
import { dateOf } from '../../src/plan/words';
import { Project } from '../../src/project/project';
import { writeBrief } from '../../src/workflows/build/brief';
import { documentNamed } from '../../src/workflows/conversations';
import { decideDocument } from '../../src/workflows/documents/decide';
import { smallProject, useDirector } from '../support/director';
import { CONTEXT_SECTION, DECISION, DESIGN } from '../support/documents';
import { headings } from '../support/planning';
import { bash, say, textOf, use } from '../support/scripted-model';

const { world, start, director, json } = useDirector();

test('a design is tried in a throwaway copy, written only once approved, and handed over', async () => {
  const folder = smallProject({ setup: ['touch prepared'] }).withHistory();
  const before = folder.write({ 'notes.txt': 'Ada, unsaved\n' }).contents();
  const look = 'cat notes.txt prepared > spike.txt && pwd && cat spike.txt';
  world.model.playSubagents(/You are running a spike/, ({ messages }) =>
    messages.length < 3 ? bash(look) : say(`Holds. ${textOf(messages.at(-1)?.content)}`),
  );
  world.model.play(
    use('run_spike', { assumption: 'The names are in notes.txt.', experiment: 'Read them.' }),
    use('propose_design', { ...DESIGN, isHard: true }),
    use('propose_design', { ...DESIGN, why: `See ${folder.path('notes.txt')}` }),
    use('propose_design', DESIGN),
  );
  const { out } = await director(folder, 'design', '--headless', '--spikes', '--allow', 'Bash', 'Names');

  const [spike, ...answers] = world.model.toolResults;
  const copy = /Holds\. (.*)\nAda, unsaved/.exec(spike)?.[1] ?? spike;
  expect(copy).toContain('director/worktrees');
  expect(world.model.subagentRequests[0].tools.map(({ name }) => name).join()).not.toContain('director');
  expect([fs.existsSync(copy), folder.git('branch'), folder.contents()]).toEqual([false, '* main', before]);
  expect(answers.join('\n')).toMatch(/six approaches.*path on one machine.*waiting/s);
  expect(out).toContain('director design --approve');
  for (const command of ['status', 'review']) {
    expect((await director(folder, command)).out).toContain('Design: Greet by name: see "director design --show".');
    expect((await json(folder, command)).drafts).toEqual([{ workflow: 'design', title: 'Design: Greet by name' }]);
  }

  expect((await director(folder, 'design', '--headless', 'Another')).said).toContain('is still waiting');
  expect((await start(folder, ['design', '--approve'], { DIRECTOR_RUN: 'x' }).ended).said).toContain('Only the user');
  const file = `docs/design/${dateOf(new Date())}-greet-name.md`;
  expect(await json(folder, 'design', '--approve')).toMatchObject({
    file,
    suggested: { action: 'quick', text: `Greet by name, as designed in ${file}` },
  });
  expect(headings(folder.read(file)).filter((line) => !line.startsWith('###'))).toEqual([
    '# Greet by name',
    ...['Problem', 'Requirements', 'Non-Goals', 'Approaches', 'Design', 'Open Questions'].map((one) => `## ${one}`),
  ]);
  expect([folder.saves[0], folder.unsaved]).toEqual(['Design: Greet by name', [' M notes.txt']]);
  expect(await json(folder, 'review')).toEqual({ waiting: [], review: null });
});

test('a decision is numbered as it is approved, and takes the place of an earlier one in briefs and rules', async () => {
  const earlier = '# 1. Shout\r\n\r\n## Status\r\n\r\nAccepted\r\n\r\n## Decision\r\n\r\nUse capitals.\r\n';
  const folder = smallProject().write({ 'docs/adr/0001-shout.md': earlier, 'greet.js': 'greet();\n' });
  world.model.play(
    use('propose_decision', { ...DECISION, supersedes: [7] }),
    use('propose_decision', { ...DECISION, supersedes: [1] }),
  );
  await director(folder.withHistory(), 'decision', '--headless', 'Lower case');
  expect(world.model.systemPrompt).toContain('1. Shout (docs/adr/0001-shout.md)\nUse capitals.');
  expect(world.model.toolResults[0]).toContain('no decision 7');
  expect(folder.unsaved).toEqual([]);

  folder.write({ 'docs/adr/0002-meanwhile.md': '# Meanwhile\n\nStatus: proposed\n' });
  await decideDocument(folder.root, documentNamed('decision'), 'approve');
  const file = 'docs/adr/0003-greetings-lower-case.md';
  expect(folder.read('docs/adr/0001-shout.md')).toBe(
    earlier.replace('Accepted', `Superseded by [3. Greetings are lower case](../${file.slice('docs/'.length)})`),
  );
  const project = new Project(folder.root);
  const brief = await writeBrief(project, project.plan.tasks[0]);
  expect(brief).toContain(DECISION.decision);
  expect(brief).not.toMatch(/Use capitals|Meanwhile/);

  world.model.playSubagents(/one of several reviewers/, ({ messages }) =>
    messages.length < 3 ? use('report_findings', { findings: [] }) : say('Done.'),
  );
  expect((await json(folder, 'rules')).rules.sources).toEqual([file]);
});

test('the architecture gets its index and table of decisions from us, and says what is missing', async () => {
  const folder = smallProject().write({
    '.architecture/brief.md': 'It runs at one desk.\n',
    'docs/adr/0001-files.md': '# 1. Text | files\n\nDate: 2026-01-02\n\n## Status\n\nAccepted\n',
    'docs/architecture/12_glossary.md': '# Glossary\n',
  });
  world.model.play(
    use('write_section', { ...CONTEXT_SECTION, text: 'No picture.' }),
    use('write_section', { ...CONTEXT_SECTION, sources: ['invented.js'] }),
    use('write_section', CONTEXT_SECTION),
    use('write_section', { number: 7, unknown: ['Where does it run?'] }),
    use('propose_architecture'),
  );
  await director(folder, 'architecture', '--headless');
  expect(world.model.systemPrompt).toMatch(/It runs at one desk.*12\. Glossary: docs\/architecture\/12_glossary/s);
  expect(world.model.toolResults.join('\n')).toMatch(/needs a diagram.*"invented\.js" is not in this project/s);

  const [{ message }] = await decideDocument(folder.root, documentNamed('architecture'), 'approve');
  expect(message.match(/(?<=\()\d+/g)?.join()).toBe('1,2,4,5,6,8,10,11');
  const read = (name: string) => folder.read(`docs/architecture/${name}.md`);
  expect(read('03-context-and-scope')).toMatch(/```mermaid.*\[UNKNOWN\] Who runs.*\(\.\.\/\.\.\/notes\.txt\)/s);
  expect(read('09-architecture-decisions')).toContain(
    '| [1. Text \\| files](../adr/0001-files.md) | Accepted | 2026-01-02 |',
  );
  expect(read('README')).toMatch(
    /2\. Constraints \| Missing.*\(07-deployment-view\.md\) \| 1 not known.*\(12_glossary\.md\) \| Written/s,
  );
});
