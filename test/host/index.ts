import { format } from 'node:util';
import Mocha from 'mocha';

/** VS Code calls this inside the extension host, and exits with a failure if it rejects. */
export async function run(): Promise<void> {
  // The extension host forwards console.log without filling in the "%s" that mocha's reporters rely on.
  Mocha.reporters.Base.consoleLog = (...parts: unknown[]): void => {
    console.log(format(...parts));
  };
  const mocha = new Mocha({ ui: 'bdd', color: false, timeout: 60_000 });
  // The tests are in this bundle rather than in files for mocha to load, so ask it for `describe` and `it` directly.
  mocha.suite.emit('pre-require', globalThis, 'extension.host', mocha);
  await import('./extension.host');
  if (mocha.suite.total() === 0) throw new Error('The extension-host suite defines no tests.');

  const failures = await new Promise<number>((resolve) => mocha.run(resolve));
  if (failures > 0) throw new Error(`${String(failures)} of the extension-host tests failed.`);
}
