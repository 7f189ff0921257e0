import { useEffect, type ReactNode } from 'react';
import type { ViewName } from '../src/protocol/to-dashboard';
import { AgentsView } from './agents/agents-view';
import { DetailPane } from './detail/detail-pane';
import { GameplanView } from './gameplan/gameplan-view';
import { GraphView } from './graph/graph-view';
import { Header } from './header';
import { act } from './host';
import { InsightsView } from './insights/insights-view';
import { InspectView } from './inspect/inspect-view';
import { OverviewView } from './overview/overview-view';
import { Blank, CatchErrors, Loading } from './parts/blank';
import { Button } from './parts/toolkit';
import { useProject, type Board } from './project-state';
import { ReviewView } from './review/review-view';
import { useView } from './view-state';

const VIEWS: Readonly<Record<ViewName, (props: { board: Board }) => ReactNode>> = {
  overview: OverviewView,
  gameplan: GameplanView,
  graph: GraphView,
  agents: AgentsView,
  insights: InsightsView,
  inspect: InspectView,
  review: ReviewView,
};

export function App(): ReactNode {
  const board = useProject((state) => state.board);
  const absence = useProject((state) => state.absence);
  const view = useView((state) => state.view);
  const selected = useView((state) => state.selected);
  const isShown = board !== undefined;
  // Read by the benchmark.
  useEffect(() => void (isShown && performance.mark('plan-shown')), [isShown]);
  if (absence?.refusal)
    return <Blank icon="warning" title="This plan cannot be shown" text={absence.refusal.message} />;
  if (absence) {
    return (
      <Blank
        icon="checklist"
        title="No plan here yet"
        text="Director keeps your plan beside your code, and builds it one task at a time."
      >
        <Button onClick={() => act('onboard')}>Describe Your Project</Button>
      </Blank>
    );
  }
  if (!board) return <Loading />;

  const View = VIEWS[view];
  const item = selected && !['review', 'inspect', 'agents'].includes(view) ? board.items.get(selected) : undefined;
  return (
    <>
      <Header board={board} />
      <main className="split">
        <div className="view" id="view" role="tabpanel" aria-labelledby={`tab-${view}`}>
          <CatchErrors key={`${board.root} ${view}`}>
            <View board={board} />
          </CatchErrors>
        </div>
        {item && (
          <CatchErrors key={item.key}>
            <DetailPane board={board} item={item} />
          </CatchErrors>
        )}
      </main>
    </>
  );
}
