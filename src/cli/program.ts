import { Command, CommanderError } from 'commander';
import { version } from '../../package.json';
import { explain } from '../plan/error';
import { addAgentCommands } from './agent-commands';
import { addArchiveCommand } from './archive-command';
import { addBuildCommands } from './build-commands';
import { addChangeCommands } from './change-commands';
import { addConfigCommand } from './config-command';
import { addConnectCommands } from './connect-commands';
import { addDoctorCommand } from './doctor-command';
import { addExchangeCommands } from './exchange-commands';
import { addFinishCommand } from './finish-command';
import { addIdeaCommands } from './idea-commands';
import { addInsightCommands } from './insight-commands';
import { addInspectCommands } from './inspect-commands';
import { addPlanningCommands } from './planning-commands';
import { addReadCommands } from './read-commands';
import { addReviewCommands } from './review-commands';
import { addScanCommands } from './scan-commands';
import { Session, type GlobalOptions } from './session';

const WRONG_USAGE = 2;

export async function runProgram(): Promise<void> {
  const program = new Command('director')
    .description('Keeps the plan in .director/ and builds it with Claude Code, one checked task at a time.')
    .version(version, '--version')
    .option('-C <dir>', 'look for the project from this folder')
    .option('--json', 'print one JSON value')
    .option('--yes', 'confirm without asking')
    .configureHelp({ showGlobalOptions: true })
    .showHelpAfterError('Run "director --help" to see what it can do.')
    .exitOverride();
  const session = new Session(() => program.opts<GlobalOptions>());
  addReadCommands(program, session);
  addBuildCommands(program, session);
  addAgentCommands(program, session);
  addPlanningCommands(program, session);
  addChangeCommands(program, session);
  addIdeaCommands(program, session);
  addReviewCommands(program, session);
  addExchangeCommands(program, session);
  addInsightCommands(program, session);
  addScanCommands(program, session);
  addInspectCommands(program, session);
  addConnectCommands(program, session);
  addDoctorCommand(program, session);
  addFinishCommand(program, session);
  addArchiveCommand(program, session);
  addConfigCommand(program, session);

  try {
    await program.parseAsync();
  } catch (error) {
    if (error instanceof CommanderError) process.exitCode = error.exitCode === 0 ? 0 : WRONG_USAGE;
    else session.fail(explain(error));
  }
}
