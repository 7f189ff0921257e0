import { durationWords, type AgentRow, type Board } from '../plan/agents';
import { priceWords } from '../plan/usage';
import { count, oneLine, progressWords } from '../plan/words';
import { Project } from '../project/project';
import { boardOf } from '../workflows/batch/board';
import { indented, section } from './layout';
import { noticeText } from './text';

const QUEUE_SHOWN = 8;

export function boardText(board: Board): string {
  const { inbox, agents, queue, queued, usage, progress, actions } = board;
  const waiting = queue.slice(0, QUEUE_SHOWN).map(({ id, title, why }) => `${id}  ${oneLine(title)} (${why})`);
  return [
    `${noticeText(board.news)}\n${[progressWords(progress), usage && `${priceWords(usage)} spent`].filter(Boolean).join(', ')}`,
    section('Needs you', inbox.map(inboxText)),
    section(
      'Under way',
      agents.map((row) => `${heading(row)}\n${indented(row.news.message)}`),
    ),
    section('Waiting', [...waiting, ...(queued > waiting.length ? [`and ${queued - waiting.length} more`] : [])]),
    board.notes.map(noticeText).join('\n'),
    actions.includes('resume') && 'To go on: director agents resume',
  ]
    .filter(Boolean)
    .join('\n\n');
}

function heading({ name, title, label, workedMs, since, usage, size, checks, failures }: AgentRow): string {
  const facts = [
    label.toLowerCase(),
    durationWords(workedMs + (since ? Date.now() - since : 0)),
    usage && priceWords(usage),
    size?.files && `${count(size.files, 'file')} +${size.added} -${size.removed}`,
    checks === 'passed' && `checks passed${failures > 0 ? ` on try ${failures + 1}` : ''}`,
  ];
  return `${name}  ${oneLine(title)} (${facts.filter(Boolean).join(', ')})`;
}

function inboxText(row: AgentRow): string {
  const [usual, ...others] = row.actions;
  const lines = [
    row.approach && `Way: ${row.approach}`,
    ...[row.news, ...row.notes].map(noticeText),
    `Next: director agents ${usual ?? ''} ${row.name}${usual === 'reply' ? ' <message>' : ''}`,
    others.length > 0 && `Or instead of ${usual ?? ''}: ${others.join(', ')}`,
  ];
  return `${heading(row)}\n${indented(lines.filter(Boolean).join('\n'))}`;
}

/** One line for each thing that happens while the command waits. */
export class Commentary {
  private readonly said = new Map<string, string>();
  private readonly landed = new Set<string>();
  private readonly names = new Map<string, string>();

  constructor(
    private readonly root: string,
    private readonly say: (line: string) => void,
  ) {
    for (const { key } of boardOf(new Project(root))?.landed ?? []) this.landed.add(key);
  }

  catchUp(): void {
    const board = boardOf(new Project(this.root));
    if (!board) return;
    for (const { id, key, title } of board.landed.toReversed()) {
      if (!this.landed.has(key)) this.say(`${id}  Done and saved: ${oneLine(title)}`);
      this.landed.add(key);
    }
    for (const { run, name, title, state, label, failures } of [...board.agents, ...board.inbox]) {
      this.names.set(run, name);
      const verb = state === 'working' ? (failures > 0 ? 'Fixing' : 'Building') : label;
      if (state !== 'landing' && state !== 'due') this.once(run, `${name}  ${verb}: ${oneLine(title)}`);
    }
    this.once('', board.state === 'paused' && board.actions.includes('stop') ? board.news.message : '');
  }

  activity(run: string, doing: string): void {
    this.say(`${this.names.get(run) ?? ''}    ${doing}`);
  }

  private once(about: string, line: string): void {
    if (line && this.said.get(about) !== line) this.say(line);
    this.said.set(about, line);
  }
}
