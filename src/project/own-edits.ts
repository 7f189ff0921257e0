/** What Director's own edits to the gameplan touched, from the records that they leave for undoing them. */
import * as z from 'zod/mini';
import { GOALS_FOLDER, isBook, isWithin, LOCAL_FOLDER } from '../plan/layout';
import { itemKeyOf, slugPathOf } from '../plan/overview/lineage';
import { Disk, ifReadable } from './disk';
import { readLocal } from './local';

const FOLDER = `${LOCAL_FOLDER}/undo`;

const RECORD = z.object({
  stamp: z.string(),
  at: z.number(),
  kept: z.array(z.string()),
  written: z.array(z.tuple([z.string(), z.string()])),
});

/** The slug paths of the items whose files were written, and of those that were taken away, since a time. */
export function ownEdits(root: string, since = 0): { written: Set<string>; removed: Set<string> } {
  const disk = new Disk(root);
  const slugPaths = (files: readonly string[]): string[] =>
    files.filter((file) => isWithin(GOALS_FOLDER, file) && isBook(file)).map((file) => slugPathOf(itemKeyOf(file)));
  const edits = (ifReadable(() => disk.list(FOLDER)) ?? [])
    .flatMap(({ name }) => readLocal(root, disk, `${FOLDER}/${name}/undo.json`, RECORD) ?? [])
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
