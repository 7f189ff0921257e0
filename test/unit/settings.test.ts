import fs from 'node:fs';
import { afterEach, expect, test, vi } from 'vitest';
import { settingNames } from '../../src/plan/config';
import { settingsOf } from '../../src/plan/settings-layers';
import { Project } from '../../src/project/project';
import { putBackBooks, rememberBooks } from '../../src/project/runs/book-guard';
import { userSettingsFile } from '../../src/project/settings';
import { markTask } from '../../src/workflows/mark';
import { setChecks } from '../../src/workflows/set-checks';
import { setUp } from '../../src/workflows/set-up';
import schema from '../../syntaxes/config.schema.json';
import { claimTask } from '../support/edits';
import { Folder } from '../support/folder';
import { planFiles } from '../support/plans';

const [PROJECT, LOCAL, USER] = ['.director/config.json', '.director/config.local.json', '../user.json'];

afterEach(() => void vi.unstubAllEnvs());

function project(files: Record<string, object>) {
  const folder = Folder.scratch().write(planFiles([{ tasks: ['Greeting'] }]));
  for (const [file, settings] of Object.entries(files)) folder.write({ [file]: JSON.stringify(settings, null, 2) });
  vi.stubEnv('DIRECTOR_USER_CONFIG', folder.path(USER));
  return folder;
}
const read = (folder: Folder) => new Project(folder.root);

test('each layer overrides those before it, key by key, and is named as the origin', () => {
  const folder = project({
    [USER]: {
      language: 'nl',
      cost_rate: 1,
      max_agents: 1,
      max_retry_cycles: 1,
      agents: { builder: { model: 'haiku' } },
    },
    [PROJECT]: {
      language: null,
      cost_rate: 2,
      max_agents: 2,
      max_retry_cycles: 2,
      agents: { planner: { model: 'opus' } },
      checks: ['a'],
    },
    [LOCAL]: { max_agents: 4, max_retry_cycles: 4, checks: ['b'] },
  });
  vi.stubEnv('DIRECTOR_MAX_RETRY_CYCLES', '0');
  expect(read(folder).config).toMatchObject({
    ...{ silentMinutes: 15, language: 'nl', costRate: 2, maxAgents: 4, maxRetryCycles: 0, checks: ['b'] },
    models: { builder: 'haiku', planner: 'opus' },
  });
  const origins = settingsOf(read(folder).layers).map(({ key, from, source }) => [key, `${from} ${source}`]);
  expect(Object.fromEntries(origins)).toMatchObject({
    task_budget: 'default null',
    silent_minutes: 'default null',
    language: `user ${folder.path(USER)}`,
    'agents.builder.model': `user ${folder.path(USER)}`,
    'agents.planner.model': `project ${PROJECT}`,
    max_agents: `local ${LOCAL}`,
    max_retry_cycles: 'environment DIRECTOR_MAX_RETRY_CYCLES',
  });
});

test.each([
  ['DIRECTOR_CHECKS', 'npm test', { checks: ['npm test'] }],
  ['DIRECTOR_CHECKS', 'true', { checks: ['true'] }],
  ['DIRECTOR_CHECKS', '["a", "b"]', { checks: ['a', 'b'] }],
  ['DIRECTOR_CHECKS', '', { checks: ['kept'] }],
  ['DIRECTOR_REVIEW_BUILDS', 'true', { reviewBuilds: true }],
  ['DIRECTOR_MODEL_PROFILE', 'budget', { models: { 'deep-mapper': 'haiku' } }],
  ['DIRECTOR_WORKFLOW', '{"step_research": false}', { stepResearch: false }],
])('%s=%s is read as its setting takes it', (name, value, expected) => {
  vi.stubEnv(name, value);
  expect(read(project({ [PROJECT]: { checks: ['kept'] } })).config).toMatchObject(expected);
});

test.each([
  [{ [LOCAL]: { max_agents: 0 } }, {}, `${LOCAL}:2: "max_agents" should be a whole number from 1 to 16`],
  [{ [USER]: { cost_rate: 'low' } }, {}, 'user.json:2: "cost_rate" should be'],
  [{ [USER]: { checks: [] } }, {}, 'user.json:2: "checks" can only be set in a project'],
  [{}, { DIRECTOR_MAX_AGENTS: 'many' }, 'DIRECTOR_MAX_AGENTS: "max_agents" should be a whole number'],
  [{}, { DIRECTOR_AGENTS: '3' }, 'DIRECTOR_AGENTS: This is not a value that "agents" takes'],
])('a broken layer is named, and nothing is guessed: %j %j', (files, env, words) => {
  const folder = project(files);
  for (const [name, value] of Object.entries<string>(env)) vi.stubEnv(name, value);
  expect(() => read(folder).config).toThrow(words);
  expect(read(folder).problems).toMatchObject([{ file: expect.stringMatching(/^\.director\/config/) }]);
});

test('config.local.json stays out of git, in a new project and in an older one', async () => {
  const fresh = Folder.scratch();
  await setUp(fresh.root);
  expect(fresh.withHistory().write({ [LOCAL]: '{}' }).unsaved).toEqual([]);

  const older = project({})
    .write({ '.director/.gitignore': 'notes' })
    .withHistory()
    .write({ [LOCAL]: '{}' });
  await markTask(older.root, '1.1.1', true);
  expect([older.saves.length, older.git('ls-files', LOCAL), older.unsaved]).toEqual([2, '', []]);
  expect(older.read('.director/.gitignore')).toBe('notes\nconfig.local.json\n');
});

test('a builder that switches the checks off in config.local.json has that put back', async () => {
  const folder = project({ [PROJECT]: { checks: ['npm test'] } });
  await claimTask(folder, '1.1.1');
  const [run] = read(folder).runs;
  await rememberBooks(folder.root, run);
  folder.write({ [LOCAL]: '{ "checks": [] }' });
  expect((await putBackBooks(folder.root, run))?.files).toEqual([LOCAL]);
  expect(read(folder).config.checks).toEqual(['npm test']);
});

test('checks are set in the layer that decides them', async () => {
  const folder = project({ [PROJECT]: { checks: ['shared'] }, [LOCAL]: { checks: ['mine'] } });
  await setChecks(folder.root, ['new']);
  expect([read(folder).config.checks, JSON.parse(folder.read(PROJECT)).checks]).toEqual([['new'], ['shared']]);
  vi.stubEnv('DIRECTOR_CHECKS', 'other');
  await expect(setChecks(folder.root, ['newer'])).rejects.toThrow('set by DIRECTOR_CHECKS');
});

test("the user's file is found by the environment alone, and the tests have none", () => {
  expect(fs.existsSync(userSettingsFile() ?? '.')).toBe(false);
  for (const name of ['DIRECTOR_USER_CONFIG', 'XDG_CONFIG_HOME', 'APPDATA', 'HOME']) vi.stubEnv(name, undefined);
  expect(userSettingsFile()).toBeUndefined();
  const home = Folder.scratch();
  vi.stubEnv('XDG_CONFIG_HOME', home.root);
  expect(userSettingsFile()).toBe(home.path('director/config.json'));
});

test("every setting is in the editor's schema, and once in the manual", () => {
  expect(Object.keys(schema.properties)).toEqual(expect.arrayContaining(settingNames()));
  const listed = [...fs.readFileSync('docs/settings.md', 'utf8').matchAll(/^\| `(?!director\.)([a-z_]+)[`.]/gm)].map(
    ([, name]) => name,
  );
  expect(listed).toEqual(settingNames());
});
