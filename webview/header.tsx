import type { KeyboardEvent, ReactNode } from 'react';
import { needsOf } from '../src/plan/agents';
import { capitalised } from '../src/plan/words';
import type { ViewName } from '../src/protocol/to-dashboard';
import { act, host } from './host';
import { Icon, IconButton } from './parts/icons';
import { useProject, type Board } from './project-state';
import { setView, useView } from './view-state';

const ICONS: Readonly<Record<ViewName, string>> = {
  overview: 'home',
  gameplan: 'checklist',
  graph: 'type-hierarchy-sub',
  insights: 'graph',
  inspect: 'beaker',
  agents: 'organization',
  review: 'git-pull-request',
};

export function Header({ board }: { board: Board }): ReactNode {
  const current = useView((state) => state.view);
  const hasReview = useProject((state) => state.review !== undefined);
  const waiting = useProject((state) => state.agents && needsOf(state.agents).length);
  const isEmpty = (view: ViewName): boolean =>
    (view === 'review' && !hasReview) || (view === 'agents' && waiting === undefined);
  const views = (Object.keys(ICONS) as ViewName[]).filter((view) => !isEmpty(view) || view === current);
  const onKeyDown = ({ key }: KeyboardEvent): void => {
    const step = { ArrowRight: 1, ArrowLeft: -1 }[key];
    const view = step && views.at((views.indexOf(current) + step) % views.length);
    if (!view) return;
    setView({ view });
    document.getElementById(`tab-${view}`)?.focus();
  };
  return (
    <header className="header">
      <div role="tablist" aria-label="Dashboard" className="tabs" onKeyDown={onKeyDown}>
        {views.map((view) => (
          <button
            key={view}
            id={`tab-${view}`}
            role="tab"
            aria-selected={view === current}
            aria-controls="view"
            tabIndex={view === current ? 0 : -1}
            onClick={() => setView({ view })}
          >
            <Icon name={ICONS[view]} />
            {capitalised(view)}
            {view === 'review' && hasReview && <span className="dot" />}
            {view === 'agents' && !!waiting && <span className="badge">{waiting}</span>}
          </button>
        ))}
      </div>
      {board.projects.length > 1 && (
        <select
          aria-label="Project"
          value={board.root}
          onChange={({ target }) => host.postMessage({ type: 'choose-project', root: target.value })}
        >
          {board.projects.map(({ root, name }) => (
            <option key={root} value={root}>
              {name}
            </option>
          ))}
        </select>
      )}
      <IconButton icon="lightbulb" label="Capture Idea" onClick={() => act('captureIdea')} />
    </header>
  );
}
