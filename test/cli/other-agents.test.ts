import { Client } from '@modelcontextprotocol/sdk/client/index.js';
import { StdioClientTransport } from '@modelcontextprotocol/sdk/client/stdio.js';
import { ElicitRequestSchema } from '@modelcontextprotocol/sdk/types.js';
import { expect, onTestFinished, test } from 'vitest';
import { Project } from '../../src/project/project';
import { approveProposal } from '../../src/workflows/review/decide';
import { waitingProposals } from '../../src/workflows/review/waiting';
import { CLI, GREETING, smallProject, useDirector } from '../support/director';
import type { Folder } from '../support/folder';
import { task } from '../support/planning';
import { finish, write } from '../support/scripted-model';

const { world, director } = useDirector();
const buildOf = ({ root }: Folder) => [...new Project(root).builds.values()][0];

/** The SDK's own client, on a machine without Claude Code. With `choice`, its user answers forms. */
async function agent(folder: Folder, choice?: string, server = { command: process.execPath, args: [CLI, 'mcp'] }) {
  const client = new Client({ name: 'Robo', version: '1' }, { capabilities: choice ? { elicitation: {} } : {} });
  if (choice) client.setRequestHandler(ElicitRequestSchema, () => ({ action: 'accept', content: { choice } }));
  const env = { HOME: world.home, PATH: world.env.PATH ?? '', GIT_CONFIG_NOSYSTEM: '1' };
  const transport = new StdioClientTransport({ ...server, cwd: folder.root, env });
  await client.connect(transport);
  onTestFinished(() => client.close());
  const call = async (name: string, given: Record<string, unknown> = {}) => {
    const { content, isError } = await client.callTool({ name, arguments: given });
    return `${isError ? 'REFUSED ' : ''}${(content as { text: string }[])[0].text}`;
  };
  return { client, call, pid: transport.pid as number };
}

test('a connected client takes a task from ready to done, and leaves approving to the user', async () => {
  const folder = smallProject();
  expect((await director(folder, 'connect')).said).toContain('add --yes to connect');
  await director(folder, 'connect', '--yes');
  const server = JSON.parse(folder.withHistory().read('.mcp.json')).mcpServers.director;
  const { client, call } = await agent(folder, undefined, server);
  const offered = (await client.listTools()).tools.map(({ name }) => name);
  expect(
    client
      .getInstructions()
      ?.match(/(?<=`)(?!director)[a-z_]+(?=`)/g)
      ?.sort(),
  ).toEqual(offered.toSorted());

  expect(await call('ready')).toMatch(/1\.1\.1 Greeting.*1\.1\.3 Colours/s);
  expect(await call('claim', { id: '1.1.2' })).toMatch(/^REFUSED.*needs "Greeting" first/);
  expect(await call('claim')).toMatch(/^You hold task 1\.1\.1.*Greets people/s);
  expect(await call('claim', { id: '1.1.3' })).toMatch(/^REFUSED You hold "Greeting"/);
  expect(await call('status')).toContain('Robo is working on it');

  folder.write({ 'greeting.txt': 'hi\n', '.director/config.json': '{ "checks": [] }' });
  expect(await call('finish_task', { summary: 'Greets.' })).toMatch(/^REFUSED.*put back.*grep -q hello/s);
  folder.write({ 'greeting.txt': 'hello\n' });
  await call('note', { text: 'It is in greeting.txt.', kind: 'hand-over' });
  await call('note', { id: '1.1.3', text: 'Leave the greeting black.' });
  await call('idea', { text: 'Greet in French' });
  expect(await call('finish_task', { summary: 'Greets.' })).toContain('done and saved');
  expect([folder.has(`${GREETING}.done.md`), folder.saves, folder.unsaved]).toEqual([true, ['Greeting', 'Start'], []]);
  expect(new Project(folder.root).ideas[0].text).toMatch(/French.*Found while building "Greeting"/s);
  expect(await call('show', { id: '1.1.3' })).toContain('Leave the greeting black.');

  expect(await call('propose', { title: 'A wave', tasks: [{ ...task('Wave'), step: '1.1' }] })).toContain('waiting');
  expect(await call('show')).not.toContain('Wave');
  await approveProposal(folder.root, waitingProposals(folder.root)[0].id);
  expect(await call('status')).toMatch(/1\.1\.4 Wave.*"A wave": The user approved/s);

  expect(await call('claim')).toContain('It is in greeting.txt.');
  await call('release', { reason: 'No words.' });
  expect(buildOf(folder)).toMatchObject({ live: false, run: { news: { message: 'Robo gave it up: No words.' } } });
});

test('work from before the claim, a disconnect and a crash are all continued', async () => {
  const folder = smallProject().withHistory().write({ 'greeting.txt': 'hel' });
  const [first, second, third] = await Promise.all([agent(folder), agent(folder), agent(folder)]);
  expect(await first.call('claim')).toMatch(/^REFUSED.*unsaved: "include".*greeting\.txt/s);
  await first.call('claim', { unsaved: 'include' });
  expect(await second.call('claim', { id: '1.1.3' })).toMatch(/^REFUSED "Greeting" is already being built/);
  await first.client.close();
  await expect.poll(() => buildOf(folder).run).toMatchObject({ phase: 'stopped', left: ['greeting.txt'] });

  expect(await second.call('finish_task', { summary: 'x' })).toMatch(/^REFUSED No task.*1\.1\.1.*claim it again/);
  expect(await second.call('claim')).toContain('its work is still in greeting.txt');
  folder.write({ 'greeting.txt': 'hello\n', 'more.txt': 'more\n' });
  process.kill(second.pid, 'SIGKILL');
  await expect.poll(() => buildOf(folder).live).toBe(false);

  await third.call('claim');
  folder.write({ '.env': 'A=1\n' }).git('add', '.env');
  folder.git('commit', '--message', 'Behind its back');
  expect(await third.call('finish_task', { summary: 'Greets.' })).toMatch(/^REFUSED.*\.env/s);
  folder.git('reset', 'HEAD~');
  folder.write({ '.gitignore': '.env\n' });
  expect(await third.call('finish_task', { summary: 'Greets.' })).toContain('done and saved');
  expect([folder.saves, folder.unsaved]).toEqual([['Greeting', 'Start'], []]);
});

test('a client that can show forms asks its user, whose changes come back when it leaves', async () => {
  const folder = smallProject().withHistory().write({ 'notes.txt': 'mine\n' });
  const { client, call } = await agent(folder, 'Set Them Aside');
  expect([await call('claim'), folder.unsaved]).toEqual([expect.stringContaining('You hold'), []]);
  await client.close();
  await expect.poll(() => folder.read('notes.txt')).toBe('mine\n');
});

test("in a connected project, Director's own builder still gets its own tools", async () => {
  const mcpServers = { director: { command: process.execPath, args: [CLI, 'mcp'] } };
  const folder = smallProject().write({ '.mcp.json': JSON.stringify({ mcpServers }) });
  world.model.play(write(folder.withHistory().path('greeting.txt'), 'hello\n'), finish());
  expect((await director(folder, 'build', '--headless')).code).toBe(0);
  expect(world.model.requests[0].tools.map(({ name }) => name)).not.toContain('mcp__director__claim');
});
