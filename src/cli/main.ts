import fs from 'node:fs';
import { showReady } from './ready';
import { Session } from './session';

/** Agents and scripts ask what is ready all the time, and loading the argument parser would add a fifth to that. */
async function main(args: string[]): Promise<void> {
  const at = args.indexOf('-C');
  const rest = at < 0 ? args : args.toSpliced(at, 2);
  const asksWhatIsReady = rest.toSorted().join(' ') === '--json ready' && at !== args.length - 1;
  if (asksWhatIsReady && (await answered(at < 0 ? undefined : args[at + 1]))) return;
  standardOutput();
  await (await import('./program')).runProgram();
}

/** False if there is a change to settle or a failure to explain, which the whole program does. */
async function answered(folder: string | undefined): Promise<boolean> {
  const session = new Session(() => ({ json: true, C: folder }), printOnce);
  try {
    if (session.hasUnsettledChange) return false;
    await showReady(session);
    return true;
  } catch {
    return false;
  }
}

function standardOutput(): NodeJS.WriteStream {
  // Piping into `head` closes it early.
  return process.stdout.on('error', () => undefined);
}

/** `process.stdout` loads Node's streams and sockets, so it is left for what a plain write does not get through. */
function printOnce(text: string): void {
  const bytes = Buffer.from(text);
  let written = 0;
  try {
    // A Windows console would show the bytes in its own code page.
    if (process.platform !== 'win32') written = fs.writeSync(1, bytes);
  } catch {
    // A pipe that is full, or closed.
  }
  if (written < bytes.length) standardOutput().write(bytes.subarray(written));
}

void main(process.argv.slice(2));
