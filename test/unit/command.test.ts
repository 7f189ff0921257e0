import { expect, test } from 'vitest';
import { createProgram } from '../../src/cli/program';
import { printable } from '../../src/cli/text';

test('the help names every command and no other, within 80 columns', () => {
  const { program } = createProgram();
  const help = program.helpInformation();
  const [everyday, more] = help.slice(help.indexOf('Plan:'), help.indexOf('Options:')).split('More commands:');
  const named = [...everyday.matchAll(/^ {2}(\S+) +\S/gm), ...more.matchAll(/(?<=\S {2,}|, )([\w-]+)/g)];
  expect(help).toContain('  director what-next\n');
  expect(['what-next', ...named.map(([, name]) => name)].sort()).toEqual(
    program.commands.map((command) => command.name()).sort(),
  );
  expect(help.split('\n').filter((line) => line.length > 80)).toEqual([]);
});

test('giving config a value says how to set one', async () => {
  const { program } = createProgram();
  let said = '';
  program.commands.find((one) => one.name() === 'config')?.configureOutput({ writeErr: (text) => (said += text) });
  await expect(program.parseAsync(['config', 'max_agents', '2'], { from: 'user' })).rejects.toThrow('only shows');
  expect(said).toMatch(/open \.director\/config\.json[^]*director config --help/);
});

test("Windows' line ends are printed as line ends, and a lone return still cannot overwrite a line", () => {
  expect(printable('+one\r\n+two\rthree')).toBe('+one\n+two\uFFFDthree');
});
