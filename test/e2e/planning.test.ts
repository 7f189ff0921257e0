import { expect, test } from 'vitest';
import { isGoingOn, readConversations } from '../../src/project/conversations';
import { DashboardPage } from '../support/dashboard';
import { DESIGN } from '../support/documents';
import { useEditor } from '../support/editor';
import type { Folder } from '../support/folder';
import { BRAINSTORM, goal, GOALS, STEPS, task, VISION } from '../support/planning';
import { finish, say, use, write, type Reply } from '../support/scripted-model';
import type { Workbench } from '../support/workbench';

const { world, folder, open } = useEditor();
let project: Folder;
let window: Workbench;

const press = (name: string) => window.pane('Up Next').getByRole('button', { name }).click();
const heard = (text: string) => expect.poll(() => world.model.toolResults.at(-1)).toContain(text);

test('from an empty folder through onboard, both rounds of blueprint, a build and a pivot', async () => {
  project = folder('greeter');
  window = await open(project);
  const dashboard = new DashboardPage(window);
  const approve = async (shown: string) => {
    await dashboard.frame.getByRole('heading', { name: shown }).waitFor();
    await window.screenshot(`planning-${shown.toLowerCase().replaceAll(' ', '-')}`);
    await dashboard.frame.getByRole('button', { name: /^Approve/ }).click();
    await window.notification(`Approved "${shown}"`).waitFor();
    await window.runCommand('Notifications: Clear All Notifications');
  };

  await window.pane('Up Next').getByRole('button', { name: 'Describe Your Project' }).waitFor();
  await window.runCommand('Director: Get Started');
  await dashboard.frame.getByText('Who will use it?').waitFor();
  await window.screenshot('planning-welcome');
  await window.runCommand('View: Close All Editors');
  world.model.play(
    say('What would you like to build?'),
    use('propose_vision', { ...VISION, checks: ['grep -q hello greeting.txt'] }),
  );
  await press('Describe Your Project');
  await expect.poll(() => window.terminalText()).toContain('What would you like to build?');
  await window.page.locator('.xterm-screen:visible').click();
  await window.page.keyboard.type('A greeter for front desks');
  await expect.poll(() => window.terminalText()).toContain('front desks');
  await window.page.keyboard.press('Enter');
  await approve('The vision for Greeter');
  await heard('The user approved');
  expect(world.model.conversation).toContain('A greeter for front desks');

  world.model.play(use('propose_plan', { ...GOALS, title: 'One goal', goals: [goal('Build a greeter')] }));
  await press('Make the Gameplan');
  await dashboard.frame.getByRole('heading', { name: 'One goal' }).waitFor();
  expect(world.model.systemPrompt).toContain('<open-questions>\n- Which other languages?');
  await window.runCommand('Terminal: Kill All Terminals');
  await expect.poll(() => readConversations(project.root).some(isGoingOn)).toBe(false);
  await dashboard.frame.getByRole('textbox').fill('Say goodbye too');
  await dashboard.button('Send Back').click();
  world.model.play(use('await_review'), use('propose_plan', GOALS), use('propose_plan', STEPS));
  await window.treeItem('Up Next', 'Continue Planning').click();
  await heard('Say goodbye too');
  await approve('The goals');
  await approve('The steps and tasks');

  world.model.play(write(project.path('greeting.txt'), 'hello\n'), finish('Says hello.'));
  await window.treeItem('Up Next', 'Greeting').waitFor();
  await window.runCommand('Director: What Should I Do Next?');
  await window.page.getByText('When the gameplan no longer fits').waitFor();
  await window.screenshot('planning-what-next');
  await window.pick('Greeting');
  await window.answer('Start History');
  await window.page.getByText('What is yours?').first().waitFor();
  await window.type('Test');
  await window.page.getByText('And your e-mail address?').first().waitFor();
  await window.type('test@example.com');
  await expect.poll(() => project.has('greeting.txt')).toBe(true);
  await heard('done and saved');
  await window.statusBar('Next: Name tag').waitFor();

  world.model.play(
    use('propose_plan', {
      title: 'For pets',
      vision: { whoItsFor: 'Vets.' },
      tasks: [{ ...task('Bark'), step: '1.1' }],
      remove: [{ item: '1.1.2', reason: 'Dogs do not read.' }],
    }),
  );
  await window.runCommand('Director: Pivot');
  await approve('For pets');
  await window.treeItem('Up Next', 'Bark').waitFor();
  await heard('The user approved');
  expect(project.read('.director/VISION.md')).toContain("## Who It's For\n\nVets.");
  expect(project.saves.slice(0, 2)).toEqual(['Plan: For pets', 'Greeting']);
  expect(project.unsaved).toEqual([]);
  await window.runCommand('Director: Pivot');
  await window.notification('Pivot is already open').waitFor();
}, 480_000);

test('an idea is deleted and brought back, brainstormed, and followed by a quick change', async () => {
  await window.runCommand('Director: Capture Idea');
  await window.type('What about colour?');
  const idea = window.treeItem('Ideas', 'What about colour?');
  await idea.waitFor();
  await window.runCommand('Director: Ideas...');
  await window.pick('What about colour?');
  await window.pick('Delete');
  await idea.waitFor({ state: 'detached' });
  await window.notification('Deleted').getByRole('button', { name: 'Undo' }).click();
  await idea.waitFor();

  world.model.play(use('save_brainstorm', BRAINSTORM));
  await window.runCommand('Director: Ideas...');
  await window.pick('What about colour?');
  await window.page.getByText('Suggested. It asks a question.').waitFor();
  await window.screenshot('planning-idea');
  await window.pick('Suggested');
  await window.treeItem('Brainstorms', BRAINSTORM.topic).waitFor();
  await heard('Saved as');
  await window.screenshot('planning-brainstorm');

  let release = (reply: Reply) => void reply;
  world.model.play(write(project.path('colour.txt'), 'green\n'), () => new Promise((resolve) => (release = resolve)));
  await window.notification('is saved').getByRole('button', { name: 'Quick Change' }).click();
  await window.treeItem('Up Next', 'quick change').waitFor();
  await expect.poll(() => world.model.requests.length).toBe(2);
  await window.statusBar('Building: Make the guest').waitFor();
  await window.screenshot('planning-quick');
  release(finish('It is green.'));
  await window.notification('is done. Checks passed').getByRole('button', { name: 'See Changes' }).click();
  await window.page.locator('.multiDiffEntry').filter({ hasText: 'green' }).waitFor();
  expect(project.saves[0]).toBe(`[quick] ${BRAINSTORM.next.text}`);
  await idea.waitFor();
});

test('a design is read as a draft, approved and offered to Quick Change', async () => {
  world.model.play(use('propose_design', DESIGN));
  await window.runCommand('Director: Design a Feature');
  const draft = window.page.getByRole('tab', { name: 'Draft design.md' });
  await draft.waitFor();
  await window.notification('ready for you to read').getByRole('button', { name: 'Approve' }).click();
  await window.notification('is approved').getByRole('button', { name: 'Quick Change' }).waitFor();
  await draft.waitFor({ state: 'detached' });
  expect(project.saves[0]).toBe(`Design: ${DESIGN.title}`);
});
