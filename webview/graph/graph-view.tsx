import type { ReactNode } from 'react';
import { act } from '../host';
import { NoGoals } from '../parts/blank';
import { IconButton } from '../parts/icons';
import type { Board } from '../project-state';
import { setOpen, useView } from '../view-state';
import { PlanGraph } from './lazy-graph';

const MOST_TO_EXPAND = 1000;

export function GraphView({ board }: { board: Board }): ReactNode {
  const hasSelection = useView((state) => state.selected !== undefined);
  const { goals, steps, tasks } = board.plan;
  if (goals.length === 0) return <NoGoals board={board} />;
  const setAll = (isOpen: boolean): void =>
    setOpen(
      'graphOpen',
      [...goals, ...steps].map(({ key }) => key),
      isOpen,
    );
  return (
    <>
      <PlanGraph board={board}>
        {tasks.length <= MOST_TO_EXPAND && (
          <IconButton icon="expand-all" label="Expand All" onClick={() => setAll(true)} />
        )}
        <IconButton icon="collapse-all" label="Collapse All" onClick={() => setAll(false)} />
        <IconButton icon="export" label="Export" onClick={() => act('exportGraph')} />
      </PlanGraph>
      <p className="legend footer quiet">
        <span className="key" /> Comes first <span className="key guess" /> A guess
        {hasSelection && (
          <>
            <span className="key needed" /> Needs <span className="key unlocked" /> Unlocks
          </>
        )}
        <span className="hint">Drag from the bottom of a box to the top of another to add a need.</span>
      </p>
    </>
  );
}
