/** One agent: at work, waiting for the user, or as one of several ways. */
import { useEffect, useState, type ReactNode } from 'react';
import { AGENT_LOOKS, checksWords, durationWords, timeOf, type AgentRow } from '../../src/plan/agents';
import { priceWords } from '../../src/plan/usage';
import { capitalised, count } from '../../src/plan/words';
import { Details } from '../parts/details';
import { Icon } from '../parts/icons';
import { Markdown } from '../parts/markdown';
import { Orders, QuickOrders } from './orders';

export function AgentCard({ row }: { row: AgentRow }): ReactNode {
  return (
    <article className={`card agent ${row.state === 'silent' ? 'attention' : ''}`} aria-label={row.title}>
      <div className="card-top">
        <State row={row} />
        <QuickOrders row={row} />
      </div>
      <h3 className="agent-title">{row.title}</h3>
      <p className="activity" title={row.news.message}>
        {row.news.message}
      </p>
      <Figures row={row} />
    </article>
  );
}

export function InboxCard({ row }: { row: AgentRow }): ReactNode {
  const checks = checksWords(row);
  return (
    <article className="card agent asks" aria-label={row.title}>
      <div className="card-top">
        <State row={row} />
        <Figures row={row} />
      </div>
      <h3 className="agent-title">{row.title}</h3>
      <News row={row} />
      {!!row.size?.files && (
        <p className="quiet">
          <Size row={row} />
          {checks && ` · Checks: ${checks.toLowerCase()}`}
        </p>
      )}
      <Orders row={row} />
    </article>
  );
}

export function WayCard({ row, among }: { row: AgentRow; among: readonly AgentRow[] }): ReactNode {
  const passed = among.filter(({ state }) => state === 'choice');
  const tagLeast = (tag: string, measure: (one: AgentRow) => number): ReactNode =>
    passed.length > 1 &&
    passed.includes(row) &&
    passed.every((other) => other === row || measure(row) < measure(other)) && <span className="tag">{tag}</span>;
  return (
    <article className="card agent" aria-label={row.approach}>
      <div className="card-top">
        <State row={row} />
        <span className="quiet">Way {row.name.slice(-1).toUpperCase()}</span>
      </div>
      <h3 className="agent-title">{capitalised(row.approach ?? '')}</h3>
      <dl>
        <dt>Checks</dt>
        <dd>{checksWords(row) ?? 'Not run yet'}</dd>
        <dt>Changes</dt>
        <dd>
          <Size row={row} /> {tagLeast('smallest', ({ size }) => (size ? size.added + size.removed : Infinity))}
        </dd>
        <dt>Cost</dt>
        <dd>
          {row.usage ? priceWords(row.usage) : '–'}{' '}
          {tagLeast('cheapest', ({ usage }) => Math.round(100 * (usage?.dollars ?? Infinity)))}
        </dd>
        <dt>Time</dt>
        <dd>
          <Clock row={row} />
        </dd>
      </dl>
      <News row={row} />
      <Orders row={row} />
    </article>
  );
}

function State({ row: { state, label } }: { row: AgentRow }): ReactNode {
  return (
    <span className="agent-state">
      <Icon name={AGENT_LOOKS[state].icon} tone={AGENT_LOOKS[state].tone} />
      {label}
    </span>
  );
}

/** What the agent wrote for the user is shown. What a program printed is behind "details". */
function News({ row: { state, news, notes } }: { row: AgentRow }): ReactNode {
  const isProse = state === 'plan' || state === 'diff' || state === 'choice';
  return (
    <div className="agent-news">
      {state === 'question' ? <Markdown text={news.message} /> : state !== 'plan' && <p>{news.message}</p>}
      {isProse ? news.details && <Markdown text={news.details} /> : <Details text={news.details} />}
      {notes.map(({ message, details }, at) => (
        <div key={at} className="quiet">
          {message}
          <Details text={details} />
        </div>
      ))}
    </div>
  );
}

function Figures({ row }: { row: AgentRow }): ReactNode {
  return (
    <p className="quiet price">
      Task {row.name} · <Clock row={row} />
      {row.usage && ` · ${priceWords(row.usage)}`}
    </p>
  );
}

function Size({ row: { size } }: { row: AgentRow }): ReactNode {
  if (!size) return '–';
  if (size.files === 0) return 'None';
  const lines = [size.added > 0 && `${count(size.added, 'line')} added`, size.removed > 0 && `${size.removed} removed`];
  return [count(size.files, 'file'), ...lines].filter(Boolean).join(', ');
}

function Clock({ row }: { row: AgentRow }): ReactNode {
  const [now, setNow] = useState(Date.now);
  useEffect(() => {
    if (row.since === undefined) return undefined;
    const timer = setInterval(() => setNow(Date.now()), 1000);
    return () => clearInterval(timer);
  }, [row.since]);
  const time = timeOf(row, now);
  const isTicking = row.since !== undefined && time >= 60_000 && time < 3_600_000;
  return <time>{`${durationWords(time)}${isTicking ? ` ${Math.floor(time / 1000) % 60} s` : ''}`}</time>;
}
