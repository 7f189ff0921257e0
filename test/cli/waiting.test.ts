import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { setTimeout as sleep } from 'node:timers/promises';
import { stripVTControlCharacters } from 'node:util';
import { expect, onTestFinished, test } from 'vitest';
import { isGoingOn, readConversations } from '../../src/project/conversations';
import { trustFolders } from '../support/claude';
import { CLI, smallProject, useDirector } from '../support/director';
import type { Folder } from '../support/folder';
import { GOALS } from '../support/planning';
import { use } from '../support/scripted-model';

const { world, director, json } = useDirector();
const [DOWN, RIGHT, ENTER] = ['\x1b[B', '\x1b[C', '\r'];
const TOOL_TIMEOUT_MS = 1000;
const PATIENT = { timeout: 40_000 };

/** `director blueprint` in a real terminal, for a user who has set Claude Code a short limit for tools. */
function blueprintInTerminal(folder: Folder) {
  const command = `/bin/stty cols 100 rows 30; exec "${process.execPath}" "${CLI}" blueprint`;
  const env = { ...world.env, TERM: 'xterm', MCP_TOOL_TIMEOUT: String(TOOL_TIMEOUT_MS) };
  const terminal = spawn('/usr/bin/script', ['-qfec', command, '/dev/null'], { cwd: folder.root, env });
  const ended = once(terminal, 'exit');
  let shown = '';
  terminal.stdout.setEncoding('utf8').on('data', (chunk: string) => (shown += chunk));
  const close = async () => {
    terminal.kill('SIGKILL');
    await ended;
    await expect.poll(() => readConversations(folder.root).some(isGoingOn), PATIENT).toBe(false);
  };
  onTestFinished(close);
  return {
    close,
    // Claude Code moves the cursor where others would write spaces.
    shows: (text: string) =>
      expect.poll(() => stripVTControlCharacters(shown).replace(/\s/g, ''), PATIENT).toContain(text.replace(/\s/g, '')),
    async press(...keys: string[]) {
      for (const key of keys) await sleep(400).then(() => terminal.stdin.write(key));
    },
  };
}

test.runIf(process.platform === 'linux')(
  'a review outlasts the limit for tools and a closed terminal, and is decided in the conversation',
  async () => {
    const folder = smallProject().withHistory();
    trustFolders(world.home, folder.root);
    world.model.play(use('propose_plan', { ...GOALS, checks: ['npm test'] }));
    const first = blueprintInTerminal(folder);
    await first.shows('It adds 1 command for Director to run: npm test');
    await sleep(2 * TOOL_TIMEOUT_MS);
    expect((await director(folder, 'blueprint', '--headless')).said).toContain('already open');
    expect(world.model.requests).toHaveLength(1);
    await first.close();
    expect((await json(folder, 'review')).waiting).toHaveLength(1);

    world.model.play(
      use('await_review'),
      use('propose_plan', { ...GOALS, title: 'Second try' }),
      use('propose_plan', { ...GOALS, title: 'Third try' }),
    );
    const second = blueprintInTerminal(folder);
    await second.shows('Your decision');
    await second.press(RIGHT, DOWN, ' ', ENTER, 'Warmer', DOWN, DOWN, ENTER);
    await second.shows('Second try');
    expect(world.model.toolResults.at(-1)).toContain('Warmer');

    await director(folder, 'review', '--discard');
    await second.shows('Third try');
    await second.press(RIGHT, ' ', ENTER, DOWN, '2', DOWN, ENTER);
    await expect.poll(() => world.model.toolResults.at(-1), PATIENT).toContain('They left out "Guests are seen off"');
    expect([(await json(folder, 'status')).totals.goals, folder.saves[0]]).toEqual([2, 'Plan: Third try']);
  },
);
