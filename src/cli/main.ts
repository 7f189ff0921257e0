import { explain } from '../plan/error';
import { showReady } from './ready';
import { Session } from './session';

/** Agents and scripts ask what is ready all the time, and loading the argument parser would add a fifth to that. */
async function main(args: string[]): Promise<void> {
  const at = args.indexOf('-C');
  const rest = at < 0 ? args : args.toSpliced(at, 2);
  if (rest.toSorted().join(' ') !== '--json ready' || at === args.length - 1) {
    await (await import('./program')).runProgram();
    return;
  }
  const session = new Session(() => ({ json: true, C: at < 0 ? undefined : args[at + 1] }));
  await showReady(session).catch((error: unknown) => session.fail(explain(error)));
}

// Piping into `head` closes standard output early.
process.stdout.on('error', () => undefined);
void main(process.argv.slice(2));
