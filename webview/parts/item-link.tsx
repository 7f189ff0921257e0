import type { ReactNode } from 'react';
import type { Item } from '../../src/plan/model';
import type { Board } from '../project-state';
import { select } from '../view-state';
import { ItemIcon } from './icons';

/** A goal, step or task in a list. Clicking it selects it. */
export function ItemLink({ board, item, children }: { board: Board; item: Item; children?: ReactNode }): ReactNode {
  return (
    <button className="line" title={item.title} onClick={() => select(item.key)}>
      <ItemIcon board={board} item={item} />
      <span className="title">{item.title}</span>
      {children}
    </button>
  );
}
