import { assemblePlan, type FileEntry } from '../assemble';
import type { Item, Plan, Problem } from '../model';

/** The plan as it would be read if some files said something else, or had other paths. */
export function reassemble(
  { goals, lookElsewhere }: Plan,
  change: { source?: (item: Item) => FileEntry['source']; path?: (path: string) => string },
  found: readonly Problem[] = [],
): Plan {
  const { source = (item) => item.source, path = (same) => same } = change;
  const entry = (item: Item): FileEntry => ({ file: path(item.file), source: source(item) });
  return assemblePlan(
    goals.map((goal) => ({
      ...entry(goal),
      folder: path(goal.key),
      steps: goal.steps.map((step) => ({
        ...entry(step),
        folder: path(step.key),
        tasks: step.tasks.map((task) => ({ ...entry(task), done: task.done })),
      })),
    })),
    found,
    lookElsewhere,
  );
}
