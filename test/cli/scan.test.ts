import { describe, expect, test } from 'vitest';
import { CLI, smallProject, STEP, useDirector } from '../support/director';
import { Folder } from '../support/folder';
import { taskText } from '../support/plans';
import { bash, finish, write } from '../support/scripted-model';

const { world, director, json } = useDirector();
const BROKEN = "import './gone.js';\n";
const STUB = "export function sendMail() { throw new Error('Not implemented'); }\n";

describe('the commands', () => {
  test('scan needs no plan, and exits 1 only when something needs attention', async () => {
    const folder = Folder.scratch().write({ 'index.js': BROKEN, 'src/main.js': 'run(); // TODO: later' });
    const all = await director(folder, 'scan', '--json');
    expect(all.code).toBe(1);
    expect(JSON.parse(all.out).findings).toMatchObject([
      {
        severity: 'needs-attention',
        kind: 'unresolved-import',
        file: 'index.js',
        line: 1,
        message: expect.stringContaining('./gone.js'),
      },
      { severity: 'worth-checking', kind: 'marker', file: 'src/main.js', line: 1 },
    ]);
    const part = await director(folder, 'scan', 'src');
    expect(part.code).toBe(0);
    expect(part.out).toMatch(/^Worth checking:\n {2}src\/main\.js:1 .*\[\w{10}\][^]*Nothing needs attention/);
    expect(await director(folder, 'scan', 'scr')).toMatchObject({
      code: 1,
      errors: expect.stringContaining('no file or folder scr'),
    });
    expect((await director(folder, 'scan', '..')).errors).toContain('outside this project');
  });

  test('a finding of the scan or of tidy is dismissed by its id, and restored', async () => {
    const folder = smallProject().write({ 'index.js': `${BROKEN}export const add = (a, b, c, d, e) => a;` });
    const [broken] = (await json(folder, 'scan')).findings;
    const [untidy] = (await json(folder, 'tidy')).findings;
    expect(untidy).toMatchObject({ kind: 'many-parameters', rank: 1, level: 'medium', severity: 'worth-checking' });
    expect((await director(folder, 'dismiss', broken.fingerprint, 'nope')).errors).toContain('no finding "nope"');
    expect(folder.has('.director/DISMISSED.md')).toBe(false);

    await director(folder, 'dismiss', broken.fingerprint, untidy.fingerprint, '--reason', 'Made on deploy');
    expect(await director(folder, 'scan')).toMatchObject({
      code: 0,
      out: expect.stringContaining('1 dismissed finding'),
    });
    expect((await director(folder, 'tidy')).out).toContain('Nothing to tidy');
    await director(folder, 'dismiss', '--undo', broken.fingerprint);
    expect(await json(folder, 'dismiss')).toEqual([
      { fingerprint: untidy.fingerprint, text: expect.stringContaining('Made on deploy') },
    ]);
  });
});

describe('finish_task', () => {
  const build = (folder: Folder) => director(folder, 'build', '--headless', '--allow', 'Bash');

  test('sends back what the task broke, wherever that shows, and not what was broken before', async () => {
    const folder = smallProject({ checks: [] })
      .write({ 'index.js': `${BROKEN}import { greet } from './greet.js';`, 'greet.js': 'export const greet = 1;' })
      .withHistory();
    const rewrite = (code: string) => bash(`echo "${code}" > greet.js`);
    world.model.play(
      rewrite('export const hello = 1; debugger;'),
      finish(),
      rewrite('export const greet = 2;'),
      finish(),
    );
    expect((await build(folder)).code).toBe(0);
    const refusal = world.model.toolResults[1];
    expect(refusal).toMatch(/greet\.js:1: "debugger" looks left[^]*index\.js:2: greet\.js does not export "greet"/);
    expect(refusal).not.toContain('gone.js');
    expect(folder.git('show', 'HEAD:greet.js')).toBe('export const greet = 2;');
  });

  test('lets through a moved fault, an unconnected part, and a stub that a later task names', async () => {
    const folder = smallProject({ checks: [] })
      .write({ 'old.js': BROKEN, [`${STEP}/tasks/02-farewell.md`]: taskText({ title: 'Make sendMail work' }) })
      .withHistory();
    world.model.play(bash('mv old.js new.js'), write(folder.path('mail.js'), STUB), finish());
    const { code, out } = await build(folder);
    expect([code, folder.saves]).toEqual([0, ['Greeting', 'Start']]);
    expect(out).toMatch(/Worth checking: mail\.js:1: .* left for "Make sendMail work"/);
  });

  test('the builder cannot dismiss its own stub', async () => {
    const [{ fingerprint }] = (await json(Folder.scratch().write({ 'mail.js': STUB }), 'scan')).findings;
    const folder = smallProject({ checks: [] }).withHistory();
    world.model.play(
      write(folder.path('mail.js'), STUB),
      bash(`"${process.execPath}" "${CLI}" dismiss ${fingerprint}`),
      bash(`echo '- ${fingerprint}' > .director/DISMISSED.md`),
      finish(),
    );
    expect([(await build(folder)).code, folder.saves]).toEqual([1, ['Start']]);
    expect(world.model.toolResults[1]).toContain('Only the user can dismiss');
    expect(world.model.toolResults[3]).toMatch(
      /put back: DISMISSED\.md[^]*"sendMail" only says that it is not implemented/,
    );
  });
});
