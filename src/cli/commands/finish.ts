import { Option, type Command } from 'commander';
import { DirectorError, type Notice } from '../../plan/error';
import type { FinishRequest } from '../../workflows/branch/branch';
import type { Session } from '../session';

type FinishOptions = Partial<Record<'action' | 'base' | 'confirm' | 'unsaved' | 'folder', string>>;

export function addFinishCommand(program: Command, session: Session): void {
  const choice = (flags: string, about: string, ...among: string[]): Option => new Option(flags, about).choices(among);
  program
    .command('finish')
    .description('check the branch that you are on, then merge, propose, keep or discard it')
    .addOption(choice('--action <action>', 'what to do with it', 'merge', 'pull-request', 'keep', 'discard'))
    .option('--base <branch>', 'the branch that it goes into')
    .addOption(choice('--unsaved <choice>', 'what to do with changes that are in no commit', 'save', 'leave-out'))
    .addOption(choice('--folder <choice>', 'after a merge, for a worktree with files of its own', 'keep', 'remove'))
    .option('--confirm <word>', 'the word "discard", which --yes does not stand in for')
    .action((options: FinishOptions) => finish(session, options));
}

async function finish(session: Session, { base, confirm, ...flags }: FinishOptions): Promise<void> {
  const [{ finishBranch }, { hasTerminal, terminalUser }, { stopSignal }, { homedir }] = await Promise.all([
    import('../../workflows/branch/finish'),
    import('../terminal-user'),
    import('../watching'),
    import('node:os'),
  ]);
  const { folder } = session;
  // Windows cannot remove the folder that a process is in.
  if (process.platform === 'win32') process.chdir(homedir());
  const user = terminalUser(session, flags);
  const confirmLoss = async (loss: Notice): Promise<string | undefined> => {
    if (confirm !== undefined) return confirm;
    if (!hasTerminal() || session.options().yes) {
      throw new DirectorError(`${loss.message} Nothing was changed: add --confirm discard.`, loss);
    }
    user.tell(loss);
    return user.enter('Type discard to go ahead:');
  };
  const signal = stopSignal();
  const during: FinishRequest['during'] = (doing, work) => {
    session.mention(`${doing}...`);
    return work(signal);
  };
  const { notices, ...result } = await finishBranch({ folder, base, confirmLoss, during }, user);
  session.report(result.url && !session.options().json ? [...notices, { message: result.url }] : notices, result);
}
