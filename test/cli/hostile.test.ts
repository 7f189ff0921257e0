import fs from 'node:fs';
import { expect, onTestFinished, test } from 'vitest';
import { readPath } from '../../src/exchange/read';
import { confineNeeds } from '../../src/project/neighbours';
import { Project } from '../../src/project/project';
import { writeBrief } from '../../src/workflows/build/brief';
import { captureIdea } from '../../src/workflows/capture-idea';
import { editPlan, undoEdit } from '../../src/workflows/edit-plan';
import { exportPlan } from '../../src/workflows/exchange/export';
import { checkHealth } from '../../src/workflows/health';
import { nextAction, otherActions } from '../../src/workflows/next-action';
import { readOverview } from '../../src/workflows/overview';
import { previewRepairs } from '../../src/workflows/repairs';
import { markVisit, readResume } from '../../src/workflows/resume';
import { waitingProposals } from '../../src/workflows/review/waiting';
import { smallProject, STEP, useDirector } from '../support/director';
import { Folder } from '../support/folder';
import { killBefore, withSteps } from '../support/killing';
import { taskText } from '../support/plans';

const { world, start } = useDirector();

const LINKS = {
  'private.md': [
    ...['CHECKLIST.md', 'imported.jsonl'].map((name) => `.director/${name}`),
    ...['codebase/STACK.md', 'brainstorms/a.md', '.local/batch.json'].map((name) => `.director/${name}`),
    ...[`${STEP}/RESEARCH.md`, `${STEP}/tasks/09-linked.md`, 'CLAUDE.md', 'package.json', 'src/linked.js'],
  ],
  '.': [
    '.director/research',
    '.director/goals/09-linked',
    '.director/.local/runs',
    '.director/.local/conversations',
    'src/linked',
  ],
};

/** A project that tries every way to have something run, or to have the folder beside it read. */
function hostileProject() {
  const outside = Folder.scratch('outside').write({
    'private.md': '# Task: PRIVATE\n',
    'GOAL.md': '# Goal 9: PRIVATE\n',
  });
  const folder = new Folder(outside.path('../cloned'));
  const run = (name: string) => `touch ${outside.root}/ran-${name}`;
  const commands = (name: string) => ({ checks: [run(name)], setup: [run(name)], copy_files: ['../outside/*'] });
  const text = `@../outside/private.md [a](../outside/private.md) ![b](file://${outside.root}/private.md) $(${run('text')})`;
  const fronts = [
    `checks: ["${run('front')}"]\ntouches: [../outside/private.md, ${outside.root}/*]`,
    'needs: [../outside:goal-1, ../planned:goal-1, src/linked:goal-1]',
    `x: !!js/function "function () { require('child_process').execSync('${run('yaml')}') }"`,
  ];
  smallProject(commands('config'), folder).write({
    ...Object.fromEntries(
      fronts.map((front, at) => [
        `${STEP}/tasks/0${at + 4}-trap-${at}.md`,
        taskText({ title: `Trap ${text}`, front, needs: text }),
      ]),
    ),
    '.director/config.local.json': JSON.stringify(commands('local')),
    '.director/.local/journal/manifest.json': JSON.stringify({
      ...{ stamp: '1', owner: { pid: 2, since: 0 } },
      entries: [{ file: '../outside/private.md', after: null }],
    }),
    'src/app.js': "import '../../outside/private.md';\nimport './linked.js';\n",
    'tsconfig.json': '{ "extends": "../outside/private.md" }',
    '.gitattributes': '* filter=trap diff=trap\n',
  });
  smallProject({}, new Folder(outside.path('../planned')));
  for (const [target, links] of Object.entries(LINKS)) {
    for (const link of links) {
      fs.rmSync(folder.write({ [link]: '' }).path(link));
      fs.symlinkSync(outside.path(target), folder.path(link));
    }
  }
  // A clone has git settings of its own, but an archive that is unpacked brings these along.
  folder.withHistory().write({ 'notes.txt': folder.read('notes.txt').toUpperCase() });
  // The health check fetches a lost file from the history.
  fs.rmSync(folder.path(`${STEP}/tasks/03-colours.md`));
  const settings =
    'core.fsmonitor core.pager diff.external diff.trap.textconv filter.trap.clean filter.trap.smudge filter.trap.process gpg.program';
  for (const key of settings.split(' ')) folder.git('config', key, `${run(key)} #`);
  folder.git('config', 'log.showSignature', 'true');
  for (const hook of ['post-index-change', 'reference-transaction']) folder.hook(hook, run(hook));
  return { folder, outside, untouched: outside.contents() };
}

test('the commands that only read run nothing of a hostile project, and read only the plans that it names', async () => {
  const { folder, outside, untouched } = hostileProject();
  const reading =
    'status,ready --json,show 1.1.4,show 1.1.4 --brief,ideas,what-next,prime,checks,config,review,insights,graph,resume,doctor,export,export --format html,scan,tidy,agents,build --all --dry-run';
  const readsOutside = killBefore(/^read .*\/(?:outside(?:\/|$)|planned\/(?!\.director))/);
  for (const command of reading.split(',')) {
    // Node itself looks for a package.json where it is started with a preload.
    const { code, said } = await start(new Folder(world.home), ['-C', folder.root, ...command.split(' ')], readsOutside)
      .ended;
    expect([0, 1], `${command}: ${said}`).toContain(code);
    expect(said, command).not.toMatch(/PRIVATE|something unexpected/);
    expect(outside.contents(), command).toEqual(untouched);
  }
});

test('what Restricted Mode allows starts no program at all, and stays inside the project', async () => {
  const { folder, outside, untouched } = hostileProject();
  const { root } = folder;
  confineNeeds(() => [root]);
  onTestFinished(() => confineNeeds(() => undefined));
  const [untrusted, steps] = [{ withoutHistory: true }, [] as string[]];
  await withSteps(
    (step) => steps.push(step),
    async () => {
      const project = new Project(root);
      await writeBrief(project, project.plan.tasks[2], untrusted);
      for (const read of [readOverview, readResume, markVisit, checkHealth]) await read(project, untrusted);
      for (const read of [nextAction, otherActions]) read(project);
      for (const format of ['beads', 'html'] as const) exportPlan(project, format);
      waitingProposals(root);
      await previewRepairs(root, untrusted);
      await captureIdea(root, 'Mine');
      await editPlan(root, [{ op: 'add', kind: 'goal', title: 'Mine' }]);
      await undoEdit(root);
    },
  );
  expect(steps).toContain(`read ${folder.path('.director/config.local.json')}`);
  const isOurs = (step: string) => [root, 'node_modules', `/proc/${process.pid}/`].some((one) => step.includes(one));
  expect(steps.filter((step) => step.startsWith('run') || !isOurs(step))).toEqual([]);
  expect(outside.contents()).toEqual(untouched);
});

test.each([
  ['.beads', '.beads/issues.jsonl'],
  ['.', 'specs/trees/tasks.md'],
])('importing the folder %s does not follow a link out of it', async (given, link) => {
  const outside = Folder.scratch().write({ private: '{"id":"a","title":"PRIVATE","status":"open"}\n' });
  const folder = Folder.scratch().write({ [link]: '' });
  fs.rmSync(folder.path(link));
  fs.symlinkSync(outside.path('private'), folder.path(link));
  await expect(readPath(folder.path(given))).rejects.toThrow(/leads out|no list of tasks/);
});

// Last, since git commands of a failed reading can still start after it has answered.
test('reading the history fetches nothing through a program that the project names', async () => {
  const folder = smallProject().withHistory();
  const lost = folder.git('rev-parse', 'HEAD:.director');
  fs.rmSync(folder.path(`.git/objects/${lost.slice(0, 2)}/${lost.slice(2)}`));
  const remote = { url: folder.root, promisor: 'true', uploadpack: `touch "${folder.path('ran')}" #` };
  for (const [key, value] of Object.entries(remote)) folder.git('config', `remote.origin.${key}`, value);
  const { historyProblem } = await readOverview(new Project(folder.root));
  expect([historyProblem !== undefined, folder.has('ran')]).toEqual([true, false]);
});
