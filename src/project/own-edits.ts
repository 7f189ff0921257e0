/** What Director's own edits to the gameplan touched, from the records that they leave for undoing them. */
import { GOALS_FOLDER, isBook, isWithin, itemKeyOf, slugPathOf } from '../plan/layout';
import { undoRecords } from './edits/undo';

/** The slug paths of the items whose files were written, and of those that were taken away, since a time. */
export function ownEdits(root: string, since = 0): { written: Set<string>; removed: Set<string> } {
  const slugPaths = (files: readonly string[]): string[] =>
    files.filter((file) => isWithin(GOALS_FOLDER, file) && isBook(file)).map((file) => slugPathOf(itemKeyOf(file)));
  const edits = undoRecords(root)
    .filter(({ at }) => at >= since)
    .map((record) => {
      const written = new Set(slugPaths(record.written.map(([file]) => file)));
      return { written: [...written], removed: slugPaths(record.kept).filter((path) => !written.has(path)) };
    });
  return {
    written: new Set(edits.flatMap(({ written }) => written)),
    removed: new Set(edits.flatMap(({ removed }) => removed)),
  };
}
