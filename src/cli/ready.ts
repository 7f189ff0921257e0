import { whyNothingIsReady } from '../workflows/standing';
import { taskJson } from './json';
import type { Session } from './session';
import { problemsHint, taskLine } from './text';

export async function showReady(session: Session): Promise<void> {
  const project = await session.open();
  const ready = project.ready();
  session.answer(
    () => ready.map((task) => taskJson(project, task)),
    () =>
      (ready.map((task) => taskLine(project, task)).join('\n') || whyNothingIsReady(project)) + problemsHint(project),
  );
}
