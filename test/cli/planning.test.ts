import { describe, expect, test } from 'vitest';
import { WORKFLOWS } from '../../src/workflows/conversations';
import { GREETING, smallProject, STEP, useDirector } from '../support/director';
import { Folder } from '../support/folder';
import { BRAINSTORM, GOALS, headings, STEPS, task, VISION } from '../support/planning';
import { planFiles } from '../support/plans';
import { bash, delegate, say, textOf, use, write, type ModelRequest } from '../support/scripted-model';

const { world, start, director, json } = useDirector();
const talk = (folder: Folder, ...args: string[]) => director(folder, '--json', ...args, '--headless');
const namesOf = ({ tools }: ModelRequest) =>
  tools
    .map(({ name }) => name.replace('mcp__director__', ''))
    .filter((name) => name !== 'DeferredToolPlaceholder')
    .sort();
const withVision = () => Folder.scratch().write({ '.director/VISION.md': '# Vision\n\n## What It Does\n\nGreets.\n' });
const READING = ['AskUserQuestion', 'Glob', 'Grep', 'Read', 'WebFetch', 'WebSearch'];

describe('every conversation', () => {
  test.for(WORKFLOWS.map(({ name }) => name))(
    '%s is offered the tools that it names, and cannot edit',
    async (name) => {
      const permissions = { defaultMode: 'acceptEdits', allow: ['Write', 'Bash'] };
      const folder = smallProject().write({ '.claude/settings.json': JSON.stringify({ permissions }) });
      const before = folder.contents();
      world.model.play(write(folder.path('new.txt'), 'x'), bash('touch made.txt'));
      const { code } = await director(
        folder,
        name,
        '--headless',
        '--allow',
        'Write',
        '--allow',
        'Bash',
        '/clear @notes.txt',
      );

      const offered = namesOf(world.model.requests[0]);
      const instructions = /<instructions>.*?<\/instructions>/s.exec(world.model.systemPrompt)?.[0] ?? '';
      const named = [...new Set(instructions.match(/(?<=`)[a-z]+(?:_[a-z]+)+(?=`)/g))];
      expect(named.length).toBeGreaterThan(0);
      expect(offered).toEqual(expect.arrayContaining(named));
      expect([...READING, 'Agent']).toEqual(expect.arrayContaining(offered.filter((tool) => !tool.includes('_'))));
      expect(offered).not.toContain('finish_task');
      expect([code, world.model.toolResults.length, folder.contents()]).toEqual([0, 2, before]);
      expect(world.model.systemPrompt).toContain('/clear @notes.txt');
      expect(world.model.conversation).not.toMatch(/@notes\.txt|five\nsix/);
    },
  );

  test("keeps Claude Code's own subagents from editing too", async () => {
    const folder = smallProject();
    world.model.playSubagents(/You are an agent for Claude Code/, () => say('Done.'));
    world.model.play(delegate('general-purpose', 'Write a file'));
    await talk(folder, 'blueprint', '--allow', 'Write', '--allow', 'Bash');
    const offered = namesOf(world.model.subagentRequests[0]);
    expect(offered).toContain('Read');
    expect([...READING, 'Agent']).toEqual(expect.arrayContaining(offered.filter((tool) => !tool.includes('_'))));
  });

  test('says what is missing, and changes nothing', async () => {
    const empty = Folder.scratch();
    expect((await talk(empty, 'blueprint')).said).toContain('Run Onboard');
    expect((await talk(empty, 'brainstorm')).said).toContain('Run Onboard');
    expect((await talk(withVision(), 'pivot')).said).toContain('Run Blueprint');
    expect((await director(empty, 'onboard')).said).toContain('Add --headless');
    expect((await start(empty, ['onboard', '--headless'], { DIRECTOR_RUN: 'x' }).ended).said).toContain(
      'Only the user',
    );
    expect((await json(empty, 'what-next')).next.command).toBe('director onboard');
    expect(empty.contents()).toEqual({});
  });
});

describe('onboard and refresh', () => {
  /** Each subagent saves the note that it was asked for. None gets an answer until `together` have asked. */
  function subagentsWrite(kind: string, together: number, text: (name: string) => string) {
    const asking: (() => void)[] = [];
    world.model.playSubagents(/You (?:map one side|research one question)/, async ({ messages }) => {
      const said = messages.map(({ content }) => textOf(content)).join('\n');
      if (said.includes('Saved.')) return say('Done.');
      await new Promise<void>((resolve) => asking.push(resolve) >= together && asking.forEach((go) => go()));
      const name = /Write ([A-Z]+)/.exec(said)?.[1] ?? '';
      return use('save_note', { kind, name, text: text(name) });
    });
  }
  const untilSaved =
    (folder: Folder, text: string, ...files: string[]) =>
    async () => {
      await expect
        .poll(() => files.every((file) => folder.has(file) && folder.read(file).includes(text)), { timeout: 60_000 })
        .toBe(true);
    };

  test('maps existing code side by side, then proposes a vision and checks', async () => {
    const folder = Folder.scratch().write({
      'package.json': JSON.stringify({ scripts: { test: 'node --test' } }),
      '.director/config.json': '{ "model_profile": "budget", "mine": 1 }',
    });
    const files = ['.director/codebase/STACK.md', '.director/codebase/TESTING.md'];
    subagentsWrite('codebase', 2, (name) => `About ${name}.`);
    world.model.play(
      { together: [delegate('mapper', 'Write STACK'), delegate('mapper', 'Write TESTING')] },
      () =>
        untilSaved(folder, 'About', ...files)().then(() =>
          use('finish_notes', { kind: 'codebase', summary: 'Small.' }),
        ),
      use('propose_vision', { ...VISION, whatItDoes: 'Greets.\n## Tech Stack', checks: ['npm test'] }),
    );
    const { proposal } = JSON.parse((await talk(folder, 'onboard')).out);

    expect(world.model.systemPrompt).toMatch(/<project-files>\npackage.json\n.*<likely-checks>\nnpm test/s);
    const [mapper] = world.model.subagentRequests;
    expect(namesOf(mapper).filter((name) => !/^[A-Z]/.test(name) || /Write|Edit|Bash|Web/.test(name))).toEqual([
      'save_note',
    ]);
    expect(mapper.model).toContain('haiku');
    expect(folder.read(files[0])).toBe('# Stack\n\nAbout STACK.\n');
    expect(folder.has('.director/VISION.md')).toBe(false);

    expect((await director(folder, 'review', proposal, '--approve')).code).toBe(0);
    expect(headings(folder.read('.director/VISION.md')).join(' ')).toBe(
      "# Vision ## Project Name ## What It Does ## Who It's For ## Key Features ## Tech Stack ## Success Looks Like ## Decisions Made ## Open Questions",
    );
    expect(folder.read('.director/VISION.md')).toContain('- [UNCLEAR] Which other languages?');
    expect(JSON.parse(folder.read('.director/config.json'))).toMatchObject({
      mine: 1,
      checks: ['npm test'],
      context_generation: { completed_goals_at_generation: 0 },
    });
    expect((await json(folder, 'what-next')).next.command).toBe('director blueprint');
  });

  test('stale notes are mentioned until Refresh redoes them and says what changed', async () => {
    const done = [{ tasks: [{ title: 'Old', done: true }] }];
    const folder = withVision()
      .write({ ...planFiles(done, done), '.director/research/STACK.md': '# Stack\n\nOld.\n' })
      .withHistory();
    world.model.play();
    await talk(folder, 'brainstorm');
    expect(world.model.systemPrompt).toContain('2 goals have been finished since');

    subagentsWrite('research', 1, () => 'Fresh.');
    const finish = use('finish_notes', { kind: 'research', summary: 'Use less.', changes: 'A lighter stack.' });
    world.model.play(
      finish,
      use('save_note', { kind: 'research', name: '../../x', text: 'x' }),
      delegate('researcher', 'Write STACK'),
      () => untilSaved(folder, 'Fresh.', '.director/research/STACK.md')().then(() => finish),
    );
    const { said } = await director(folder, 'refresh', '--research', '--headless');
    expect(world.model.systemPrompt).toContain('<refresh>\nThe research.');
    expect(world.model.toolResults.slice(0, 2).join()).toMatch(/No research note has been saved.*Use one of those/);
    expect(said).toMatch(/A lighter stack\.\s+Changed: STACK\.\s+Not written this time: FEATURES/);
    expect([folder.saves[0], folder.unsaved]).toEqual(['Notes: the research', []]);

    world.model.play();
    await talk(folder, 'brainstorm');
    expect(world.model.systemPrompt).toContain('Use less.');
    expect(world.model.systemPrompt).not.toContain('have been finished since');
  });
});

describe('blueprint', () => {
  test('takes an idea through both rounds, across conversations that have ended', async () => {
    const folder = withVision().withHistory();
    await director(folder, 'idea', 'A greeting system');
    world.model.play(use('propose_plan', { ...GOALS, title: 'First try' }), use('propose_plan', GOALS));
    await director(folder, 'ideas', 'take', '1', '--headless');
    expect((await json(folder, 'review')).waiting).toMatchObject([{ title: 'The goals', workflow: 'blueprint' }]);
    expect((await talk(folder, 'blueprint')).said).toContain('"The goals" is still waiting');

    await director(folder, 'review', '--comment', 'Warmer, please');
    expect((await json(folder, 'what-next')).next.label).toBe('Continue Planning');
    world.model.play(use('await_review'), use('propose_plan', { ...GOALS, vision: { decisions: ['Be warm'] } }));
    await talk(folder, 'blueprint');
    expect(world.model.toolResults).toHaveLength(4);
    expect(world.model.toolResults[2]).toContain('Warmer, please');
    await director(folder, 'review', '--approve');
    expect(folder.read('.director/VISION.md')).toBe(
      '# Vision\n\n## What It Does\n\nGreets.\n\n## Decisions Made\n\n- Be warm\n',
    );
    expect(await json(folder, 'ideas')).toHaveLength(1);

    const cycle = { title: 'x', steps: [{ ...STEPS.steps[0], tasks: [task('A', ['B']), task('B', ['A'])] }] };
    world.model.play(use('await_review'), use('propose_plan', cycle), use('propose_plan', STEPS));
    await talk(folder, 'blueprint');
    expect(world.model.toolResults.at(-3)).toContain('The user approved');
    expect(world.model.toolResults.at(-2)).toMatch(/each other|circle|cycle|wait/);
    await director(folder, 'review', '--approve');
    expect(await json(folder, 'status')).toMatchObject({ totals: { goals: 2, steps: 2, tasks: 4 }, problems: [] });
    expect([await json(folder, 'ideas'), folder.unsaved]).toEqual([[], []]);
    expect(headings(folder.read('.director/goals/01-guests-greeted/01-first-words/STEP.md')).join(' ')).toBe(
      '# Step 1: First words ## What This Delivers ## Tasks ## Needs First ## Decisions ### Locked ### Deferred',
    );
  });

  test('reuses research while the scope stands, and can skip or force it', async () => {
    const folder = smallProject({ workflow: { step_research: false } });
    const save = (findings: string) => use('save_step_research', { step: '1.1', findings });
    world.model.play();
    await talk(folder, 'blueprint');
    expect(namesOf(world.model.requests[0])).toEqual(
      [...READING, 'await_review', 'propose_plan', 'read_gameplan'].filter((name) => name !== 'AskUserQuestion'),
    );
    expect(world.model.systemPrompt).not.toContain('save_step_research');

    world.model.play(save('First.'), save('Forced.'));
    await talk(folder, 'blueprint', '--research');
    expect((await director(folder, 'show', '1.1.1', '--brief')).out).toContain('Forced.');

    const decide = () => (
      folder.write({ [`${STEP}/STEP.md`]: `${folder.read(`${STEP}/STEP.md`)}\n## Decisions\n\n- Loud\n` }),
      use('read_gameplan')
    );
    world.model.play(save('Again.'), decide, save('After the change.'));
    await talk(folder.write({ '.director/config.json': '{}' }), 'blueprint');
    expect(world.model.toolResults.join('\n')).toMatch(/is current\..*research: out of date.*Saved\./s);
    expect(folder.read(`${STEP}/RESEARCH.md`)).toContain('After the change.');
  });
});

test('a pivot leaves finished work alone, and revises the vision only with approval', async () => {
  const folder = smallProject().withHistory();
  await director(folder, 'done', '1.1.1');
  const [vision, finished] = [folder.read('.director/VISION.md'), folder.read(`${GREETING}.done.md`)];
  const pivot = {
    title: 'For pets',
    vision: { whatItDoes: 'Greets pets.' },
    tasks: [{ ...task('Bark'), step: '1.1' }],
  };
  world.model.play(
    use('propose_plan', { ...pivot, remove: [{ item: '1.1.1', reason: 'For people.' }] }),
    use('propose_plan', { ...pivot, remove: [{ item: '1.1.3', reason: 'Dogs see few.' }] }),
  );
  await talk(folder, 'pivot', 'It is for pets now');
  expect(world.model.systemPrompt).toContain('Task 1.1.2: Farewell (ready, needs 1.1.1)');
  expect(world.model.toolResults[0]).toMatch(/finished|done/);
  expect((await director(folder, 'review')).out).toContain('+ Greets pets.');
  await director(folder, 'review', '--approve', '--without', 'vision');
  expect([folder.read('.director/VISION.md'), folder.read(`${GREETING}.done.md`)]).toEqual([vision, finished]);
  expect((await json(folder, 'ready')).map(({ title }: { title: string }) => title)).toEqual(['Farewell', 'Bark']);
});

test('a brainstorm is saved with its next action, listed and continued', async () => {
  const folder = smallProject().withHistory();
  await director(folder, 'idea', 'What about colour?');
  world.model.play(
    use('save_brainstorm', { ...BRAINSTORM, next: { action: 'pivot', text: 'Start over' } }),
    use('save_brainstorm', BRAINSTORM),
  );
  const { out } = await director(folder, 'ideas', 'take', '1', '--headless');
  expect(world.model.toolResults[0]).toContain('only if the user asked');
  expect(out).toContain(`director quick -- 'Make the guest'\\''s greeting green'`);
  const [{ file, ...listed }] = await json(folder, 'brainstorm', '--list');
  expect(listed).toMatchObject({ topic: BRAINSTORM.topic, next: BRAINSTORM.next });
  expect(file).toBe(`.director/brainstorms/${listed.date}-greeting-colour.md`);
  expect(headings(folder.read(file)).join(' ')).toBe(
    '# Brainstorm: Greeting in colour ## Summary ### Key Ideas ### Open Questions ## Highlights ## Suggested Next Action',
  );
  expect([await json(folder, 'ideas'), folder.saves[0]]).toMatchObject([
    { length: 1 },
    'Brainstorm: Greeting in colour',
  ]);

  folder.write({ [file]: `${folder.read(file)}\n## My notes\n\nKeep me.\n` });
  world.model.play(
    use('save_brainstorm', { ...BRAINSTORM, decisions: ['Green'], next: { action: 'nothing', text: 'Settled.' } }),
  );
  await talk(folder, 'brainstorm', '--continue', 'colour');
  expect(world.model.systemPrompt).toContain('Red felt like a warning.');
  expect(await json(folder, 'brainstorm', '--list')).toMatchObject([{ file, next: null }]);
  expect(folder.read(file)).toMatch(/### Decisions Made\n\n- Green.*Keep me\./s);
});
