import { useMemo, type ReactNode } from 'react';
import { insightsOf, NO_HISTORY, type Insight } from '../../src/plan/insights';
import { Blank, NoGoals } from '../parts/blank';
import { Card } from '../parts/card';
import { ItemLink } from '../parts/item-link';
import { Some } from '../parts/some';
import { useProject, type Board } from '../project-state';

const ICONS: Readonly<Record<Insight['kind'], string>> = {
  cycles: 'sync',
  criticalPath: 'flame',
  unlocks: 'unlock',
  quickWins: 'zap',
  bottlenecks: 'filter',
  tracks: 'split-horizontal',
  slack: 'watch',
  stale: 'archive',
  forecast: 'calendar',
};

export function InsightsView({ board }: { board: Board }): ReactNode {
  const history = useProject((state) => state.overview?.history) ?? NO_HISTORY;
  const { cards } = useMemo(() => insightsOf(board.whole, history, new Date()), [board, history]);
  if (board.plan.goals.length === 0) return <NoGoals board={board} />;
  if (cards.length === 0)
    return (
      <Blank icon="pass" title="No work is left" text="Insights show up when the gameplan has unfinished tasks." />
    );
  return (
    <div className="page" tabIndex={0}>
      <div className="page-content cards">
        {cards.map(({ kind, heading, sentence, reason, needsAttention, tasks }) => (
          <Card key={kind} icon={ICONS[kind]} heading={heading} look={needsAttention ? 'attention' : undefined}>
            <p className="finding">{sentence}</p>
            <p className="quiet">{reason}</p>
            <Some of={tasks} first={4}>
              {({ task, note }) => (
                <ItemLink board={board} item={task}>
                  <span className="note">{note}</span>
                </ItemLink>
              )}
            </Some>
          </Card>
        ))}
      </div>
    </div>
  );
}
