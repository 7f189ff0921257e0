import fs from 'node:fs';
import { expect, test } from 'vitest';
import { decodeText } from '../../src/project/encoding';
import { Project } from '../../src/project/project';
import { connectAgents } from '../../src/workflows/other-agents/connect';
import { GUIDE, prime } from '../../src/workflows/other-agents/orientation';
import { Cancelled, type User } from '../../src/workflows/user';
import { smallProject } from '../support/director';
import type { Folder } from '../support/folder';
import { planFiles } from '../support/plans';

const SCRIPT = '/opt/café/cli.js';
const user = (choose: () => Promise<string>) => ({ choose }) as unknown as User;
const connect = ({ root }: Folder) =>
  connectAgents(
    root,
    SCRIPT,
    user(async () => 'yes'),
  );

const AS_SAVED: Record<string, (text: string) => Buffer> = {
  plain: (text) => Buffer.from(text),
  'a byte-order mark and CRLF': (text) => Buffer.from(`\ufeff${text.replaceAll('\n', '\r\n')}`),
  'mixed line ends': (text) => Buffer.from(text.replace('\n', '\r\n')),
  'UTF-16': (text) => Buffer.from(`\ufeff${text}`, 'utf16le'),
  'big-endian UTF-16': (text) => Buffer.from(`\ufeff${text}`, 'utf16le').swap16(),
  'Latin-1': (text) => Buffer.from(text, 'latin1'),
};

/** True if `after` is `before` with something put in at one place. */
function onlyGained(before: Buffer, after: Buffer) {
  const at = before.findIndex((byte, index) => byte !== after[index]);
  return after.length > before.length && (at < 0 || after.subarray(at - before.length).equals(before.subarray(at)));
}

test.for(Object.keys(AS_SAVED))('connecting only adds to files with %s, and only once', async (form) => {
  const before = {
    '.mcp.json': AS_SAVED[form]('{\n\t"mcpServers": {\n\t\t"café": {"command":"x",   "args":[]}\n\t}\n}'),
    'CLAUDE.md': AS_SAVED[form]('# Café\n\n```\n<!-- director:agents begin -->\n```\n\nNo line end  '),
  };
  const folder = smallProject().write(before);
  const read = (file: string) => fs.readFileSync(folder.path(file));
  expect((await connect(folder)).changed).toEqual(Object.keys(before));
  for (const [file, bytes] of Object.entries(before)) expect(onlyGained(bytes, read(file))).toBe(true);
  expect(JSON.parse(decodeText(read('.mcp.json'))).mcpServers).toEqual({
    café: { command: 'x', args: [] },
    director: { command: process.execPath, args: [SCRIPT, 'mcp'] },
  });
  expect(decodeText(read('CLAUDE.md'))).toContain(GUIDE);
  expect((await connect(folder)).changed).toEqual([]);
});

test('an old section and entry are renewed where they stand', async () => {
  const around = (body: string) => `Top\n<!-- director:agents begin -->\n${body}<!-- director:agents end -->\r\nEnd`;
  const folder = smallProject().write({
    '.mcp.json': '{"mcpServers":{"director":{"command":"old","args":["mcp"],"timeout":5}}}',
    'AGENTS.md': around('Old.\n'),
    'CLAUDE.md': '@AGENTS.md\n',
  });
  expect((await connect(folder)).changed).toEqual(['.mcp.json', 'AGENTS.md']);
  expect(folder.read('AGENTS.md')).toBe(around(`\n## Director\n\n${GUIDE}\n\n`));
  expect(JSON.parse(folder.read('.mcp.json')).mcpServers.director).toEqual({
    command: process.execPath,
    args: [SCRIPT, 'mcp'],
    timeout: 5,
  });
});

test('a CLAUDE.md that is a link to AGENTS.md stays one', async () => {
  const folder = smallProject().write({ 'AGENTS.md': 'Ours.\n' });
  fs.symlinkSync('AGENTS.md', folder.path('CLAUDE.md'));
  await connect(folder);
  expect(fs.readlinkSync(folder.path('CLAUDE.md'))).toBe('AGENTS.md');
  expect(folder.read('CLAUDE.md').split('## Director')).toHaveLength(2);
});

test.for([
  [{ '.mcp.json': '{\n"mcpServers": {\n"a" 1}}' }, '.mcp.json:3: This is not valid JSON'],
  [{ '.mcp.json': '{\n"mcpServers": []}' }, '.mcp.json:2: This should be an object'],
  [{ 'CLAUDE.md': 'A\n<!-- director:agents begin -->\nMine\n' }, 'CLAUDE.md:2:'],
  [{ 'AGENTS.md': 'A\n\n```\nopen\n' }, 'AGENTS.md:3: This block is never closed'],
  [{}, 'Cancelled'],
] as const)('nothing changes over %j', async ([files, message]) => {
  const folder = smallProject().write(files);
  const before = folder.contents();
  const refusing = user(() => Promise.reject(new Cancelled()));
  await expect(connectAgents(folder.root, SCRIPT, refusing)).rejects.toThrow(message);
  expect(folder.contents()).toEqual(before);
});

test('prime stays short for a large plan, and names a broken config.json', () => {
  const tasks = Array.from({ length: 60 }, (_, at) => `Task ${at}`);
  const folder = smallProject().write({ ...planFiles([{ tasks: [] }, { tasks }]), '.director/config.json': '{' });
  const text = prime(new Project(folder.root));
  expect(text).toMatch(/^Greets people\..*1\.1\.1 Greeting.*and \d+ more.*config\.json.*`claim`/s);
  expect(text.length).toBeLessThan(2000);
});
