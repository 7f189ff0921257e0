/** What the user can tell one agent. */
import { useEffect, useRef, type ReactNode } from 'react';
import type { AgentAction, AgentRow } from '../../src/plan/agents';
import type { Action } from '../../src/protocol/from-dashboard';
import { act, host } from '../host';
import { IconButton } from '../parts/icons';
import { Button, TextArea } from '../parts/toolkit';
import { useProject } from '../project-state';
import { setView, useView } from '../view-state';

interface Order {
  readonly label: string;
  readonly icon: string;
  readonly give: () => void;
}

/** These are seldom wanted, so they stand back. */
const RARE: readonly AgentAction[] = ['take-over', 'discard'];

function orderFor({ run, state }: AgentRow, action: AgentAction | 'terminal'): Order {
  const command = (label: string, icon: string, name: Action): Order => ({
    label,
    icon,
    give: () => act(name, { key: run }),
  });
  switch (action) {
    case 'approve':
      return command(
        state === 'choice' ? 'Choose This Way' : state === 'plan' ? 'Approve Plan' : 'Approve and Save',
        'check',
        'approveAgent',
      );
    case 'reply':
      return {
        label: state === 'failed' ? 'Give a Hint' : 'Reply',
        icon: 'reply',
        give: () => setReply(run, ''),
      };
    case 'retry':
      return command(state === 'stopped' ? 'Continue' : 'Try Again', 'debug-restart', 'retryAgent');
    case 'changes':
      return command('See Changes', 'diff-multiple', 'seeAgentChanges');
    case 'terminal':
      return command('Show Terminal', 'terminal', 'showTerminal');
    case 'take-over':
      return command('Take Over', 'terminal', 'takeOverAgent');
    case 'stop':
      return command('Stop', 'debug-stop', 'stopAgent');
    case 'discard':
      return command('Discard', 'trash', 'discardAgent');
  }
}

function useActions({ actions, isInTerminal }: AgentRow): readonly (AgentAction | 'terminal')[] {
  const isTrusted = useProject((state) => state.board?.isTrusted);
  return isTrusted ? [...(isInTerminal ? (['terminal'] as const) : []), ...actions] : [];
}

function setReply(run: string, text: string | undefined): void {
  const others = Object.entries(useView.getState().replies).filter(([one]) => one !== run);
  setView({ replies: Object.fromEntries(text === undefined ? others : [...others, [run, text]]) });
}

export function QuickOrders({ row }: { row: AgentRow }): ReactNode {
  const orders = useActions(row).map((action) => orderFor(row, action));
  return (
    <span className="tools">
      {(row.state === 'due' ? [] : orders).map(({ label, icon, give }) => (
        <IconButton key={label} icon={icon} label={label} onClick={give} />
      ))}
    </span>
  );
}

export function Orders({ row }: { row: AgentRow }): ReactNode {
  const actions = useActions(row);
  const draft = useView((state) => state.replies[row.run]);
  const isReplying = actions.includes('reply') && (row.state === 'question' || draft !== undefined);
  const offered = row.state === 'due' ? [] : actions.filter((action) => action !== 'reply' || !isReplying);
  const isRare = (action: string): boolean =>
    RARE.some((one) => one === action) || (action === 'reply' && row.approach !== undefined && row.state !== 'failed');
  const usual = isReplying || (row.since && row.state !== 'asking') ? undefined : offered[0];
  return (
    <div className="orders">
      {isReplying && <Reply row={row} text={draft ?? ''} />}
      <div className="buttons">
        {offered
          .filter((action) => !isRare(action))
          .map((action) => (
            <Button key={action} secondary={action !== usual} onClick={orderFor(row, action).give}>
              {orderFor(row, action).label}
            </Button>
          ))}
        <span className="rare">
          {offered.filter(isRare).map((action) => (
            <button key={action} className="link more" onClick={orderFor(row, action).give}>
              {orderFor(row, action).label}
            </button>
          ))}
        </span>
      </div>
    </div>
  );
}

function Reply({ row: { run, state }, text }: { row: AgentRow; text: string }): ReactNode {
  const isAnswer = state === 'question';
  const form = useRef<HTMLDivElement>(null);
  // A question arrives unasked, so it leaves the keyboard where it is.
  useEffect(() => {
    if (!isAnswer && document.hasFocus())
      requestAnimationFrame(() => form.current?.querySelector<HTMLElement>('.field')?.focus());
  }, [isAnswer]);
  const send = (): void => {
    if (text.trim()) host.postMessage({ type: 'reply', run, message: text });
  };
  return (
    <div
      className="reply"
      ref={form}
      onKeyDown={({ key, ctrlKey, metaKey }) => key === 'Enter' && (ctrlKey || metaKey) && send()}
    >
      <TextArea
        label={isAnswer ? 'Your answer' : 'Your message'}
        placeholder={isAnswer ? 'Your answer' : 'What should the agent do differently?'}
        value={text}
        onChange={(value) => setReply(run, value)}
      />
      <div className="buttons">
        <Button disabled={!text.trim()} onClick={send}>
          Send
        </Button>
        {!isAnswer && (
          <Button secondary onClick={() => setReply(run, undefined)}>
            Cancel
          </Button>
        )}
      </div>
    </div>
  );
}
