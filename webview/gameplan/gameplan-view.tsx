import { useDeferredValue, useMemo, type ReactNode } from 'react';
import type { Size } from '../../src/plan/model';
import { capitalised } from '../../src/plan/words';
import { act } from '../host';
import { Blank, NoGoals } from '../parts/blank';
import { Button, SearchField } from '../parts/toolkit';
import type { Board } from '../project-state';
import { setView, toggled, useView } from '../view-state';
import { Columns } from './columns';
import { COLUMNS, matching } from './filter';
import { Outline } from './outline';

const SIZES: readonly Size[] = ['small', 'medium', 'large'];

export function GameplanView({ board }: { board: Board }): ReactNode {
  const layout = useView((state) => state.layout);
  const typed = useView((state) => state.search);
  const columns = useView((state) => state.columns);
  const sizes = useView((state) => state.sizes);
  const search = useDeferredValue(typed);
  const shown = useMemo(() => matching(board, { search, columns, sizes }), [board, search, columns, sizes]);
  if (board.plan.goals.length === 0) return <NoGoals board={board} />;

  const Layout = layout === 'board' ? Columns : Outline;
  return (
    <>
      <div className="toolbar">
        <SearchField
          label="Search the gameplan"
          placeholder="Search"
          value={typed}
          onChange={(value) => setView({ search: value })}
        />
        <Choices label="Layout" all={['outline', 'board']} on={[layout]} onChoose={(one) => setView({ layout: one })} />
        <Choices
          label="State"
          all={COLUMNS}
          on={columns}
          onChoose={(one) => setView({ columns: toggled(columns, one) })}
        />
        <Choices label="Size" all={SIZES} on={sizes} onChoose={(one) => setView({ sizes: toggled(sizes, one) })} />
        <Button secondary icon="add" onClick={() => act('addGoal')}>
          Add Goal
        </Button>
      </div>
      {shown?.size === 0 ? (
        <Blank icon="search" title="Nothing matches" text="Try other words, or fewer filters.">
          <Button secondary onClick={() => setView({ search: '', columns: [], sizes: [] })}>
            Show Everything
          </Button>
        </Blank>
      ) : (
        <Layout board={board} shown={shown} />
      )}
    </>
  );
}

function Choices<Choice extends string>(props: {
  label: string;
  all: readonly Choice[];
  on: readonly Choice[];
  onChoose: (choice: Choice) => void;
}): ReactNode {
  return (
    <div className="choices" role="group" aria-label={props.label}>
      {props.all.map((choice) => (
        <button key={choice} aria-pressed={props.on.includes(choice)} onClick={() => props.onChoose(choice)}>
          {capitalised(choice)}
        </button>
      ))}
    </div>
  );
}
