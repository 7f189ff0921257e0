/** For commands that also work in a folder that has no plan. */
import { DirectorError } from '../plan/error';
import type { Target } from './commands';
import { withoutIcons } from './literal';
import type { LiveProject } from './live-project';
import { pickOne } from './pick';
import type { Workspace } from './workspace';

export async function pickAmong(
  folders: readonly LiveProject[],
  target: Target | undefined,
  question: string,
): Promise<LiveProject> {
  const candidates = folders.filter(({ root }) => !target || root === target.root);
  const [only] = candidates;
  if (!only) throw new DirectorError('Open the folder that you want to build in first. An empty one is fine.');
  const entries = candidates.map((value) => ({ label: `$(root-folder) ${withoutIcons(value.folder.name)}`, value }));
  return candidates.length === 1 ? only : pickOne(question, entries);
}

/** A folder whose plan, if it has one, can be read. */
export async function pickFolder({ folders }: Workspace, target: Target | undefined): Promise<string> {
  const { root, refusal } = await pickAmong(folders, target, 'Which project?');
  if (refusal) throw new DirectorError(refusal.message, refusal);
  return root;
}
