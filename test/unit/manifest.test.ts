import fs from 'node:fs';
import { expect, test } from 'vitest';
import manifest from '../../package.json';
import { PERMISSION_MODES } from '../../src/agent/permission-modes';

const { contributes } = manifest;
const ids = contributes.commands.map(({ command }) => command);
const source = fs
  .readdirSync('src/extension', { recursive: true, encoding: 'utf8' })
  .filter((file) => file.endsWith('.ts'))
  .map((file) => fs.readFileSync(`src/extension/${file}`, 'utf8'))
  .join('\n');
const all = (text: string, pattern: RegExp) =>
  [...new Set([...text.matchAll(pattern)].map((match) => match[1]))].sort();

test('the manifest and the code have the same commands, all under Director', () => {
  expect(all(source, /'(director\.\w+)': '(?:safe|runs)'/g)).toEqual(ids.toSorted());
  expect(new Set(contributes.commands.map(({ category }) => category))).toEqual(new Set(['Director']));
});

test('menus, keys and welcome text use only commands and context keys that exist', () => {
  const text = JSON.stringify(contributes);
  expect(ids).toEqual(expect.arrayContaining(all(text, /command(?:":"|:)(director\.\w+)/g)));
  for (const key of all(text, /(director\.(?:has|is|can)[A-Z]\w+)/g)) expect(source).toContain(`'${key}'`);
});

test('settings that run programs are restricted, and the modes are those of the command', () => {
  const { properties } = contributes.configuration;
  expect(manifest.capabilities.untrustedWorkspaces.restrictedConfigurations.toSorted()).toEqual(
    Object.keys(properties).sort(),
  );
  expect(properties['director.permissionMode'].enum).toEqual(PERMISSION_MODES);
});
