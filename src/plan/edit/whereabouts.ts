import { findBySlugPath, slugPathsOf } from '../find';
import { GOALS_FOLDER, isTaskFile, isWithin, parseName, taskKey } from '../layout';
import type { Item, Plan } from '../model';

/**
 * Where a file under `goals/` has gone after being finished, renumbered or moved.
 * `earlier` is a plan from before that, which knows the names that an undone move has taken away.
 */
export function whereIsNow(plan: Plan, file: string, earlier: Plan | undefined): string | undefined {
  if (!isWithin(GOALS_FOLDER, file)) return undefined;
  const isTask = isTaskFile(file);
  const names = (isTask ? taskKey(file) : file).slice(GOALS_FOLDER.length + 1).split('/');
  const depth = Math.min(names.length - 1, 2);
  const slugs = [...names.slice(0, depth), ...(isTask ? names.slice(3) : [])].map((name) => parseName(name).slug);
  const among = ({ goals, steps, tasks }: Plan): readonly Item[] => (isTask ? tasks : depth === 1 ? goals : steps);

  const was = earlier && findBySlugPath(among(earlier), slugs.join('/'));
  const [item] = (was ? slugPathsOf(was) : [slugs.join('/')]).flatMap(
    (path) => findBySlugPath(among(plan), path) ?? [],
  );
  return item && (isTask ? item.file : [item.key, ...names.slice(depth)].join('/'));
}
