import { parentOf } from '../model';
import { count, nameOf } from '../words';
import { fieldsIn } from './fields';
import type { Subject } from './rewrite';
import type { PlanEdit } from './schema';

/** What was done, as in `Removed "Add a tip"`. */
export function editWords(edits: readonly PlanEdit[], subjects: readonly Subject[]): string {
  const [[edit], [{ before, after } = {}]] = [edits, subjects];
  const item = after ?? before;
  if (!edit || !item || edits.length > 1) return `Made ${count(edits.length, 'change')} to the gameplan`;
  const name = nameOf(item);
  switch (edit.op) {
    case 'add':
      return `Added ${name} as ${item.id}`;
    case 'change': {
      const fields = fieldsIn(edit).join();
      if (fields === 'title' && before) return `Renamed ${nameOf(before)} to "${item.title}"`;
      return fields === 'size' ? `Set the size of ${name} to ${edit.size ?? ''}` : `Changed ${name}`;
    }
    case 'move': {
      const parent = parentOf(item);
      const isElsewhere = parent && before && parentOf(before)?.slugPath !== parent.slugPath;
      return `Moved ${name} to ${isElsewhere ? nameOf(parent) : item.id}`;
    }
    case 'remove':
      return `Removed ${name}`;
    case 'set-needs':
    case 'add-need':
    case 'remove-need':
      return `Pinned what ${name} needs`;
  }
}
