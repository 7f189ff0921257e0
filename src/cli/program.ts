import { Command, CommanderError } from 'commander';
import { version } from '../../package.json';
import { explain } from '../plan/error';
import { addAgentCommands } from './commands/agents';
import { addArchiveCommand } from './commands/archive';
import { addBuildCommands } from './commands/build';
import { addDoctorCommand } from './commands/doctor';
import { addExchangeCommands } from './commands/exchange';
import { addFinishCommand } from './commands/finish';
import { addIdeaCommands } from './commands/ideas';
import { addInsightCommands } from './commands/insights';
import { addInspectCommands } from './commands/inspect';
import { addMarkCommands } from './commands/mark';
import { addOtherAgentCommands } from './commands/other-agents';
import { addPlanningCommands } from './commands/planning';
import { addReadCommands } from './commands/read';
import { addReviewCommands } from './commands/review';
import { addScanCommands } from './commands/scan';
import { addSettingsCommands } from './commands/settings';
import { arrangeHelp } from './help';
import { Session, type GlobalOptions } from './session';

const WRONG_USAGE = 2;

export function createProgram(): { program: Command; session: Session } {
  const program = new Command('director')
    .description('Plans your project with Claude Code, and builds it one checked task at a time.')
    .version(version, '--version', "print Director's version")
    .option('-C <dir>', 'work in this folder instead of the current one')
    .option('--json', 'answer in JSON, for other programs')
    .option('--yes', 'confirm without asking')
    .helpOption('-h, --help', 'show this help')
    .exitOverride();
  const session = new Session(() => program.opts<GlobalOptions>());
  addReadCommands(program, session);
  addBuildCommands(program, session);
  addAgentCommands(program, session);
  addPlanningCommands(program, session);
  addMarkCommands(program, session);
  addIdeaCommands(program, session);
  addReviewCommands(program, session);
  addExchangeCommands(program, session);
  addInsightCommands(program, session);
  addScanCommands(program, session);
  addInspectCommands(program, session);
  addOtherAgentCommands(program, session);
  addDoctorCommand(program, session);
  addFinishCommand(program, session);
  addArchiveCommand(program, session);
  addSettingsCommands(program, session);
  arrangeHelp(program);
  return { program, session };
}

export async function runProgram(): Promise<void> {
  const { program, session } = createProgram();

  try {
    await program.parseAsync();
  } catch (error) {
    if (error instanceof CommanderError) process.exitCode = error.exitCode === 0 ? 0 : WRONG_USAGE;
    else session.fail(explain(error));
  }
}
