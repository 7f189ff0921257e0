import { useMemo, type ReactNode } from 'react';
import { STATE_ICONS } from '../../src/plan/appearance';
import type { Item, Task } from '../../src/plan/model';
import { priorityOf } from '../../src/plan/readiness';
import { capitalised } from '../../src/plan/words';
import { openFile } from '../host';
import { Icon } from '../parts/icons';
import { VirtualList } from '../parts/virtual-list';
import type { Board } from '../project-state';
import { select, useView, type Column } from '../view-state';
import { COLUMN_OF, COLUMNS } from './filter';
import { actOnKey } from './keys';

const CARD_HEIGHT = 84;
const WHEN_EMPTY: Readonly<Record<Column, string>> = {
  waiting: 'Nothing is waiting.',
  ready: 'Nothing is ready.',
  building: 'Nothing is being built.',
  done: 'Nothing is done yet.',
};

/** The board. A task moves between its columns by being built, not by being dragged. */
export function Columns({ board, shown }: { board: Board; shown: ReadonlySet<Item> | undefined }): ReactNode {
  const tasks = useMemo(() => {
    const columns: Record<Column, Task[]> = { waiting: [], ready: [], building: [], done: [] };
    for (const task of board.plan.tasks)
      if (!shown || shown.has(task)) columns[COLUMN_OF[board.lookOf(task).state]].push(task);
    columns.ready.sort((a, b) => priorityOf(a) - priorityOf(b));
    return columns;
  }, [board, shown]);
  return (
    <div className="columns">
      {COLUMNS.map((column) => (
        <section key={column} className="column">
          <h2>
            <Icon name={column === 'building' ? 'tools' : STATE_ICONS[column]} tone={column} />
            {capitalised(column)} <span className="quiet">{tasks[column].length}</span>
          </h2>
          {tasks[column].length > 0 ? (
            <Cards board={board} column={column} tasks={tasks[column]} />
          ) : (
            <p className="quiet">{WHEN_EMPTY[column]}</p>
          )}
        </section>
      ))}
    </div>
  );
}

function Cards({ board, column, tasks }: { board: Board; column: Column; tasks: readonly Task[] }): ReactNode {
  const selected = useView((state) => state.selected);
  const active = tasks.findIndex(({ key }) => key === selected);
  return (
    <VirtualList
      name={column}
      className="stack"
      role="listbox"
      aria-label={capitalised(column)}
      rows={tasks}
      rowHeight={CARD_HEIGHT}
      active={active}
      onMove={({ key }) => select(key)}
      onKeyDown={(event) => tasks[active] && actOnKey(event, tasks[active])}
    >
      {(task, attributes) => {
        const { state, label } = board.lookOf(task);
        const remark = state === 'ready' || state === 'done' ? task.step.title : label;
        return (
          <div
            key={task.key}
            {...attributes}
            role="option"
            aria-selected={task.key === selected}
            onClick={() => select(task.key)}
            onDoubleClick={() => openFile(task.file)}
          >
            <div className={`task-card ${state}`} title={`${task.title}\n${remark}`}>
              <span className="title">{task.title}</span>
              <span className="small-print">{[task.id, task.source.size, remark].filter(Boolean).join(' · ')}</span>
            </div>
          </div>
        );
      }}
    </VirtualList>
  );
}
