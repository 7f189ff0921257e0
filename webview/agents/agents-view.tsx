import type { ReactNode } from 'react';
import {
  durationWords,
  batchLook,
  needsOf,
  queueWords,
  type AgentRow,
  type BatchAction,
  type Board as Agents,
} from '../../src/plan/agents';
import { STATE_ICONS } from '../../src/plan/appearance';
import { priceWords } from '../../src/plan/usage';
import { capitalised, progressWords } from '../../src/plan/words';
import { act } from '../host';
import { Blank } from '../parts/blank';
import { Card } from '../parts/card';
import { Details } from '../parts/details';
import { Icon } from '../parts/icons';
import { Some } from '../parts/some';
import { Button } from '../parts/toolkit';
import { useProject, type Board } from '../project-state';
import { select, setView } from '../view-state';
import { AgentCard, InboxCard, WayCard } from './cards';

const ORDERS: Readonly<Record<BatchAction, { label: string; icon: string }>> = {
  pause: { label: 'Pause', icon: 'debug-pause' },
  resume: { label: 'Resume', icon: 'debug-continue' },
  stop: { label: 'Stop All', icon: 'debug-stop' },
  clear: { label: 'Clear', icon: 'clear-all' },
};

export function AgentsView({ board }: { board: Board }): ReactNode {
  const batch = useProject((state) => state.agents);
  if (!batch) {
    return (
      <Blank
        icon="organization"
        title="No agents are at work"
        text="Agents build several tasks at once, each in its own copy of the project."
      >
        {board.isTrusted && board.plan.tasks.some(({ done }) => !done) && (
          <Button onClick={() => act('buildAll')}>Build Everything</Button>
        )}
      </Blank>
    );
  }
  const isPlain = ({ approach }: AgentRow): boolean => approach === undefined;
  const [inbox, agents] = [batch.inbox.filter(isPlain), batch.agents.filter(isPlain)];
  const ways = [...batch.inbox, ...batch.agents]
    .filter((row) => !isPlain(row))
    .sort((a, b) => a.name.localeCompare(b.name));
  const tried = ways.filter(({ key }, at) => ways.findIndex((one) => one.key === key) === at);
  return (
    <div className="page" tabIndex={0}>
      <div className="page-content agents">
        <Standing batch={batch} isTrusted={board.isTrusted} />
        <Group heading="Needs you" layout="inbox" rows={inbox} card={InboxCard} />
        {tried.map(({ key, title }) => (
          <Group
            key={key}
            heading={`Ways to build "${title}"`}
            layout="ways"
            rows={ways.filter((row) => row.key === key)}
            card={WayCard}
          />
        ))}
        <Group heading="Under way" layout="crew" rows={agents} card={AgentCard} />
        <div className="cards">
          <Queue batch={batch} />
          <Landed batch={batch} />
        </div>
        <Notes batch={batch} />
      </div>
    </div>
  );
}

function Standing({ batch, isTrusted }: { batch: Agents; isTrusted: boolean }): ReactNode {
  const { news, actions, progress, usage, budget, agents } = batch;
  const needsLogin = useProject((state) => state.needsLogin);
  const tone = batchLook(batch).state;
  const needing = new Set(needsOf(batch).map(({ key }) => key));
  const building = new Set(agents.flatMap(({ key }) => (needing.has(key) ? [] : key)));
  const shares = { done: progress.done, building: building.size, 'needs-you': needing.size };
  const limit = budget === undefined ? '' : ` of ${priceWords({ dollars: budget, tokens: 0, estimated: false })}`;
  return (
    <section className="batch" aria-label="Progress">
      <div className="batch-top">
        <div>
          <h1>
            <Icon name={STATE_ICONS[tone]} tone={tone} />
            {batchLook(batch).label}
          </h1>
          <p className="vision" role="status">
            {news.message}
          </p>
          <Details text={news.details} />
        </div>
        <div className="buttons">
          {isTrusted && needsLogin && (
            <Button icon="key" onClick={() => act('logIn')}>
              Log In
            </Button>
          )}
          {(isTrusted ? actions : []).map((action) => (
            <Button
              key={action}
              icon={ORDERS[action].icon}
              secondary={action !== 'resume' || needsLogin === true}
              onClick={() => act(`${action}Agents`)}
            >
              {ORDERS[action].label}
            </Button>
          ))}
        </div>
      </div>
      <div className="shares" aria-hidden="true">
        {Object.entries(shares).map(([state, share]) => (
          <span key={state} className={state} style={{ width: `${(100 * share) / (progress.total || 1)}%` }} />
        ))}
      </div>
      <p className="batch-figures">
        <span>{progressWords(progress)}</span>
        {usage && <span className="price">{`${priceWords(usage)}${limit} spent`}</span>}
      </p>
    </section>
  );
}

interface GroupProps {
  readonly heading: string;
  readonly layout: 'inbox' | 'ways' | 'crew';
  readonly rows: readonly AgentRow[];
  readonly card: (props: { row: AgentRow; among: readonly AgentRow[] }) => ReactNode;
}

function Group({ heading, layout, rows, card: One }: GroupProps): ReactNode {
  if (rows.length === 0) return null;
  return (
    <section className="agent-group" aria-label={heading}>
      <h2>{heading}</h2>
      <div className={layout}>
        {rows.map((row) => (
          <One key={row.run} row={row} among={rows} />
        ))}
      </div>
    </section>
  );
}

function Queue({ batch }: { batch: Agents }): ReactNode {
  const { queue, queued, landed } = batch;
  if (queued === 0) return null;
  const show = (key: string): void => {
    select(key);
    setView({ view: 'gameplan' });
  };
  return (
    <Card
      icon="clock"
      heading="Waiting"
      look={landed.length === 0 ? 'wide' : undefined}
      aside={<span className="quiet">{queued}</span>}
    >
      <Some of={queue} first={8}>
        {({ key, title, why }) => (
          <button className="line" title={`${title}: ${queueWords(batch, why)}`} onClick={() => show(key)}>
            <Icon
              name={STATE_ICONS[why === 'ready' ? 'ready' : 'waiting']}
              tone={why === 'ready' ? 'ready' : 'waiting'}
            />
            <span className="title">{title}</span>
            <span className="note">{capitalised(queueWords(batch, why))}</span>
          </button>
        )}
      </Some>
    </Card>
  );
}

function Landed({ batch: { landed, queued } }: { batch: Agents }): ReactNode {
  if (landed.length === 0) return null;
  return (
    <Card
      icon="save"
      heading="Saved"
      look={queued === 0 ? 'wide' : undefined}
      aside={<span className="quiet">{landed.length}</span>}
    >
      <Some of={landed} first={queued === 0 ? 12 : 8}>
        {(task) => (
          <button className="line" title={`See the changes of "${task.title}"`} onClick={() => act('seeChanges', task)}>
            <Icon name={STATE_ICONS.done} tone="done" />
            <span className="title">{task.title}</span>
            <span className="note price">
              {[durationWords(task.workedMs), task.usage && priceWords(task.usage)].filter(Boolean).join(' · ')}
            </span>
          </button>
        )}
      </Some>
    </Card>
  );
}

function Notes({ batch: { notes } }: { batch: Agents }): ReactNode {
  if (notes.length === 0) return null;
  return (
    <Card icon="info" heading="Good to know">
      <Some of={[...new Set(notes.map(({ message }) => message))]}>
        {(message) => (
          <div className="batch-note">
            <p>{message}</p>
            <Details text={notes.flatMap((one) => (one.message === message && one.details) || []).join('\n')} />
          </div>
        )}
      </Some>
    </Card>
  );
}
