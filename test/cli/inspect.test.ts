import { describe, expect, test } from 'vitest';
import { batchProject, builds } from '../support/batches';
import { smallProject, useDirector } from '../support/director';
import type { Folder } from '../support/folder';
import { BROKEN_TIP, builtSample, CHECKLIST, EVIDENCE, FIXED_TIP, review, TRIALS } from '../support/inspecting';
import { bash, finish, say, textOf, use, write, type ModelRequest } from '../support/scripted-model';

const { world, start, director, json } = useDirector();
const REVIEWER = /You are reviewing work that someone else built/;
const hasAnswer = ({ messages }: ModelRequest) => messages.some(({ role }) => role === 'assistant');
const briefs = () => [...new Set(world.model.requests.map(({ system }) => textOf(system)))];
const idOf = (report: { findings: { kind: string; fingerprint: string }[] }, wanted: string) =>
  report.findings.find(({ kind }) => kind === wanted)!.fingerprint;
/** Answers each fresh reviewer with the next of these verdicts on its first condition. */
const playReviewers = (folder: Folder, ...verdicts: string[]) =>
  world.model.playSubagents(REVIEWER, (request) => {
    if (hasAnswer(request)) return say('Reported.');
    const evidence = [{ file: 'notes.txt', line: 1, quote: folder.read('notes.txt').slice(0, 3) }];
    return review(textOf(request.system), { 1: { verdict: verdicts.shift(), reason: 'It is rude.', evidence } });
  });

test('without Claude Code there is still the scan, the checks and a checklist, wins first', async () => {
  const folder = builtSample({ checks: ['true', 'echo oops; false'] });
  const { code, out } = await start(folder, ['inspect', '--review', '--json'], { DIRECTOR_CLAUDE: '/none' }).ended;
  const report = JSON.parse(out);
  expect([code, report.checklist.items.length, report.reviewError]).toEqual([1, 7, expect.stringContaining('not at')]);
  expect(report.findings[0]).toMatchObject({ severity: 'needs-attention', file: 'src/tip.js', line: 1 });
  expect((await director(folder, 'inspect', '1.2')).out).toMatch(
    /Going well:.*"true" passes.*Failed checks:.*oops.*Needs attention:.*Try it yourself/s,
  );
  expect((await director(folder, 'checklist', '--pass', '1,2', '--skip', '3')).out).toContain(
    '2 of 7 passed, 1 skipped',
  );
  expect((await director(folder, 'checklist', '--pass', 'first')).code).toBe(2);
  expect((await director(folder, 'doctor')).said).not.toContain('CHECKLIST');
});

test('the reviewer cannot edit, and its evidence has to exist', async () => {
  const folder = builtSample({ checks: [] });
  const report = (verdicts: Record<number, object>) => () =>
    review(world.model.systemPrompt, verdicts, { drift: 'It also keeps score.' });
  world.model.play(
    write(folder.path('src/tip.js'), FIXED_TIP),
    bash('touch made.txt'),
    report({ 1: { evidence: [{ ...EVIDENCE, file: 'src/made-up.js' }] }, 2: { evidence: [] } }),
    report({ 2: { verdict: 'not-met' }, 3: { verdict: 'unclear', evidence: [] } }),
  );
  const shown = await json(folder, 'inspect', '--review');
  expect(world.model.toolResults[2]).toMatch(/no file src\/made-up\.js.*Condition 2 cannot be met without evidence/s);
  expect(shown.findings.filter(({ kind }: { kind: string }) => kind === 'done-when')).toMatchObject([
    { severity: 'needs-attention', file: 'src/bill.js', line: 4, message: 'Not done yet: Blank lines are skipped' },
    { severity: 'worth-checking' },
  ]);
  expect([shown.review.drift, folder.unsaved]).toEqual(['It also keeps score.', [`?? ${CHECKLIST}`]]);
  expect(shown.checklist.items).toMatchObject(TRIALS);

  expect((await json(folder, 'inspect')).review).toEqual(shown.review);
  expect((await json(folder.write({ 'src/tip.js': FIXED_TIP }), 'inspect')).review).toBeUndefined();
});

test('with review_builds, a task is saved only once a reviewer agrees', async () => {
  const folder = smallProject({ review_builds: true }).withHistory();
  playReviewers(folder, 'not-met', 'met');
  world.model.play(write(folder.path('greeting.txt'), 'hello\n'), finish(), finish());
  expect((await director(folder, 'build', '--headless')).code).toBe(0);
  expect(world.model.toolResults[1]).toMatch(/Not done yet: .*notes\.txt:1: It is rude\./s);
  expect(folder.saves).toEqual(['Greeting', 'Start']);
});

test("with review_builds, an agent's work is reviewed in its own copy", async () => {
  const folder = batchProject(['Oak'], { review_builds: true, max_retry_cycles: 0 }).withHistory();
  const evidence = [{ file: 'oak.txt', line: 1, quote: 'Oak' }];
  world.model.playSubagents(REVIEWER, (request) =>
    hasAnswer(request) ? say('Reported.') : review(textOf(request.system), { 1: { evidence } }),
  );
  world.model.playTasks(builds);
  expect((await director(folder, 'build', '--all', '--headless')).out).toContain('1 task built and saved');
  expect(textOf(world.model.subagentRequests.at(-1)?.system)).toContain('<files>\noak.txt');
  expect(folder.saves).toEqual(['Oak', 'Start']);
});

describe('fixing', () => {
  test('wiring gets two fresh tries, and what did not work is set aside, not saved', async () => {
    const folder = builtSample({ checks: ['true'] });
    const id = idOf(await json(folder, 'scan'), 'unresolved-import');
    const saves = folder.saves;
    const attempt = (name: string) => [write(folder.path(name), 'x'), finish(`Added ${name}.`), say('No luck.')];
    world.model.play(...attempt('a.txt'), ...attempt('b.txt'), ...attempt('c.txt'));
    const { code, out } = await director(folder, 'fix', id);
    expect([code, folder.saves, folder.unsaved]).toEqual([1, saves, []]);
    expect(out).toMatch(/after 2 tries.*Try 1: Added a\.txt\..*Try 2: Added b\.txt/s);
    expect(briefs().map((brief) => brief.includes('Try 1: Added a.txt.'))).toEqual([false, true]);
    expect(world.model.conversation).not.toContain('Added a.txt');
    expect(folder.git('stash', 'show', '--name-only')).toBe('a.txt\nb.txt');
    expect(folder.read('src/tip.js')).toBe(BROKEN_TIP);
  });

  test('anything else gets three tries', async () => {
    const folder = smallProject().withHistory();
    await director(folder, 'inspect');
    const attempt = (name: string) => [write(folder.path(name), 'x'), finish(`Added ${name}.`), say('No luck.')];
    world.model.play(...['a', 'b', 'c', 'd'].flatMap(attempt));
    const { code, out } = await director(folder, 'fix', 'check-1');
    expect([code, folder.saves]).toEqual([1, ['Start']]);
    expect(out).toMatch(/after 3 tries.*Try 3: Added c\./s);
  });

  test('a failed checklist item is saved when a reviewer agrees, and is then to be tried again', async () => {
    const folder = smallProject({ checks: [] }).withHistory();
    await director(folder, 'inspect');
    await director(folder, 'checklist', '--fail', '1', '--note', 'It shouts');
    playReviewers(folder, 'met');
    world.model.play(write(folder.path('greeting.txt'), 'hello\n'), finish());
    expect((await director(folder, 'fix')).code).toBe(0);
    expect([world.model.systemPrompt, world.model.subagentRequests.length]).toEqual([
      expect.stringContaining('Their note: It shouts'),
      2,
    ]);
    expect((await json(folder, 'checklist')).items[0]).toEqual(expect.not.objectContaining({ result: 'fail' }));
  });

  test('tidying makes one save for each item, as does a rename', async () => {
    const crowded = (name: string) => `export function ${name}(a, b, c, d, e) {\n  return [a, b, c, d, e];\n}\n`;
    const folder = smallProject({ checks: ['true'] }).write({ 'a.js': crowded('one'), 'b.js': crowded('two') });
    const { findings } = await json(folder.withHistory(), 'tidy');
    const chosen = findings.filter(({ kind }: { kind: string }) => kind === 'many-parameters');
    const change = (file: string) => [bash(`rm ${file}`), finish(), say('Done.')];
    world.model.play(...chosen.flatMap(({ file }: { file: string }) => change(file)), ...change('notes.txt'));
    await director(folder, 'fix', ...chosen.map(({ fingerprint }: { fingerprint: string }) => fingerprint));
    await director(folder, 'fix', '--rename', 'one', 'first');
    expect(folder.saves.map((save) => save.slice(0, 14))).toEqual([
      ...['[quick] Rename', '[quick] Tidy: ', '[quick] Tidy: '],
      'Start',
    ]);
  });
});

test("the rules get a reviewer for each area that the branch's changes touch, and one ranked report", async () => {
  const folder = smallProject().write({ 'a.js': 'one\n', Dockerfile: 'FROM node\n' }).withHistory();
  expect((await director(folder, 'rules')).out).toContain('no written rules yet');
  folder.write({ 'docs/adr/1.md': 'Never log passwords.\nUse tabs.\n' }).commit('Rules').git('switch', '-c', 'work');
  folder.write({ 'b.js': 'log(password)\n' });
  const place = { file: 'b.js', line: 1, quote: 'log(password)' };
  const finding = (level: string, rule: object) => ({ level, message: level, why: 'So.', place, rule });
  const rule = (line: number, quote: string) => ({ file: 'docs/adr/1.md', line, quote });
  const areas: string[] = [];
  world.model.play();
  world.model.playSubagents(/several reviewers/, ({ system, messages }) => {
    const area = /<area>\n([^:]+)/.exec(textOf(system))![1]!;
    const turn = messages.filter(({ role }) => role === 'assistant').length;
    if (turn === 0) areas.push(area);
    const reports =
      area === 'source'
        ? [[finding('high', place)], [finding('low', rule(2, 'tabs')), finding('critical', rule(1, 'Never log'))]]
        : [[finding('medium', rule(1, 'Never log'))]];
    const findings = reports[turn];
    return findings ? use('report_findings', { findings, missingSpecs: ['Logging'] }) : say('Reported.');
  });
  const report = await json(folder, 'rules', '--branch');
  expect([areas.sort(), report.scope.files]).toEqual([['missing requirements', 'source'], ['b.js']]);
  expect(report.findings.map(({ level }: { level: string }) => level)).toEqual(['critical', 'low']);
  expect(report.rules.missingSpecs).toEqual(['Logging']);
});
