import type { KeyboardEvent } from 'react';
import type { Item } from '../../src/plan/model';
import type { Action } from '../../src/protocol/from-dashboard';
import { act, openFile } from '../host';

const ACTIONS: Partial<Record<string, Action>> = {
  F2: 'rename',
  Delete: 'remove',
  'Alt+ArrowUp': 'moveUp',
  'Alt+ArrowDown': 'moveDown',
};

/** The keys that act on the selected row, in the outline and on the board. */
export function actOnKey(event: KeyboardEvent, item: Item): void {
  const action = ACTIONS[`${event.altKey ? 'Alt+' : ''}${event.key}`];
  if (action) act(action, item);
  else if (event.key === 'Enter') openFile(item.file);
  else return;
  // VS Code would run its own command for the same key.
  event.preventDefault();
  event.stopPropagation();
}
