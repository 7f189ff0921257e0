/** What the user is asked and told before a batch starts. */
import { isEnvFile } from '../../inspect/secrets';
import { suggestSetup } from '../../inspect/suggest-checks';
import { withCommands, withSetting } from '../../plan/config';
import { CONFIG_FILE } from '../../plan/layout';
import { count, listed } from '../../plan/words';
import { changePlan } from '../../project/change-plan';
import { isIgnored, type Repository } from '../../project/git/repository';
import { worktreesOf } from '../../project/git/worktrees';
import type { Project } from '../../project/project';
import { unsavedChanges } from '../build/unsaved';
import type { User } from '../user';

/** While the user has not chosen how to prepare a fresh copy, offers what the project seems to need. */
export async function offerSetup(project: Project, repository: Repository, user: User): Promise<void> {
  if (project.config.setup) return;
  const commands = suggestSetup(project);
  const files: string[] = [];
  for (const { name } of project.config.copyFiles.length > 0 ? [] : project.files.list('.')) {
    if (isEnvFile(name) && (await isIgnored(repository, repository.prefix + name))) files.push(name);
  }
  const steps = [...files.map((file) => `Copy ${file}`), ...commands];
  if (steps.length === 0) return;
  const choice = await user.choose({
    topic: 'setup',
    message: "Prepare each agent's copy of the project like this?",
    detail: `A fresh copy has no installed packages and no private settings.\n${steps.join('\n')}`,
    choices: { use: 'Prepare It This Way', skip: 'Not Now' },
    unattended: 'skip',
  });
  if (choice === 'skip') return;
  await changePlan(project.root, (draft) => {
    const text = withCommands(draft.project.text(CONFIG_FILE) ?? '', 'setup', commands);
    draft.write(CONFIG_FILE, files.length > 0 ? withSetting(text, ['copy_files'], files) : text);
  });
}

export async function wantsUnsavedIncluded(repository: Repository, user: User): Promise<boolean> {
  const files = (await unsavedChanges(repository)).map(({ file }) => file);
  if (files.length === 0) return false;
  if (!(await repository.head())) {
    const detail = `${listed(files, 6)}\n\nAgents start from the last save, and this project has none yet.`;
    await user.choose({
      topic: 'unsaved',
      message: `Save ${count(files.length, 'file')} first?`,
      detail,
      choices: { save: 'Save Them First' },
    });
    return true;
  }
  const choice = await user.choose({
    topic: 'unsaved',
    message: `You have unsaved changes in ${count(files.length, 'file')}. Should the agents build on them?`,
    detail: `${listed(files, 6)}\n\nAgents start from the last save. Changes that you leave stay as they are, and a task that changes the same files waits for you.`,
    choices: { save: 'Save Them First', 'set-aside': 'Leave Them' },
    unattended: 'set-aside',
  });
  return choice === 'save';
}

/** Deleting `.local/` loses the records of the copies, but not the work in them. */
export function mentionStrayCopies({ root, runs }: Project, user: User): void {
  const stray = worktreesOf(root).filter((top) => !runs.some(({ worktree }) => worktree?.top === top));
  if (stray.length === 0) return;
  user.tell({
    message: 'Earlier agents left work that Director has no record of. Their tasks are built afresh.',
    details: `Take what you need, then delete:\n${stray.join('\n')}`,
  });
}
