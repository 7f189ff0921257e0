/** Lets the agents that are started in a project find Director. */
import { nodeEnvironment } from '../../agent/launch';
import type { Notice } from '../../plan/error';
import { hasMarkedSection, withMarkedSection } from '../../plan/marked-section';
import { listed } from '../../plan/words';
import { changePlan } from '../../project/change-plan';
import { realPath } from '../../project/disk';
import { Draft } from '../../project/draft';
import { findOnPath } from '../../project/processes';
import { spliceText } from '../../project/splice';
import { assertIsUser, type User } from '../user';
import { MCP_FILE, withServer, type ServerEntry } from './mcp-config';
import { GUIDE } from './orientation';

const [CLAUDE_FILE, AGENTS_FILE] = ['CLAUDE.md', 'AGENTS.md'];
const SECTION = 'agents';

export interface Connected extends Notice {
  readonly changed: readonly string[];
  readonly server: ServerEntry;
}

/** By its name where that leads to this very script, so that the entry works on other machines too. */
function serverEntry(cliScript: string): ServerEntry {
  const onPath = findOnPath(['director']);
  if (onPath && realPath(onPath) === realPath(cliScript)) return { command: 'director', args: ['mcp'] };
  const env = nodeEnvironment();
  return { command: process.execPath, args: [cliScript, 'mcp'], ...(env && { env }) };
}

export async function connectAgents(root: string, cliScript: string, user: User): Promise<Connected> {
  assertIsUser('connect an agent');
  const server = serverEntry(cliScript);
  const details = `An agent that does not read ${MCP_FILE} needs this in its own MCP settings:\n${JSON.stringify({ ...server, args: [...server.args, '-C', root] }, null, 2)}`;
  const wanted = edit(new Draft(root), server);
  if (wanted.length === 0) return { changed: [], server, details, message: 'This project is already connected.' };

  const guides = wanted.filter((file) => file !== MCP_FILE);
  await user.choose({
    topic: 'connect',
    message: 'Let other agents work from this gameplan?',
    detail: [
      'They can then take tasks and hand them in, with the same checks. Only you approve changes to the plan.\n',
      wanted.includes(MCP_FILE) && `${MCP_FILE} gets an entry that starts Director.`,
      wanted.includes(MCP_FILE) && server.command !== 'director' && 'That entry works only on this computer.',
      guides.length > 0 && `A short section goes into ${listed(guides)}.`,
      'Everything else in those files stays as it is.',
    ]
      .filter(Boolean)
      .join('\n'),
    choices: { yes: 'Connect' },
  });
  const changed = await changePlan(root, (draft) => edit(draft, server));
  const message = `Director is set up in ${listed(changed)}. Start your agent in this folder, and ask it to build the next task.`;
  return { changed, server, message, details };
}

/** Gives the files that change. */
function edit(draft: Draft, server: ServerEntry): string[] {
  const splice = (file: string, change: (raw: string) => string): void =>
    draft.set(file, spliceText(draft.read(file), change));
  splice(MCP_FILE, (raw) => withServer(raw, server));
  for (const file of guideFiles(draft))
    splice(file, (raw) => withMarkedSection(file, raw, SECTION, `## Director\n\n${GUIDE}`));
  return [...draft.contents.keys()];
}

/** Those that there are. A CLAUDE.md that takes in AGENTS.md would otherwise say it twice. */
function guideFiles({ project }: Draft): string[] {
  const [claude, agents] = [project.text(CLAUDE_FILE), project.text(AGENTS_FILE)];
  if (claude === undefined) return [AGENTS_FILE];
  if (agents === undefined) return [CLAUDE_FILE];
  const takesIn = /^@(?:\.\/)?AGENTS\.md\s*$/m.test(claude) && !hasMarkedSection(claude, SECTION);
  return takesIn ? [AGENTS_FILE] : [CLAUDE_FILE, AGENTS_FILE];
}
