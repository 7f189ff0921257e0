import fs from 'node:fs';
import path from 'node:path';
import * as z from 'zod/mini';
import { ifReadable } from '../project/disk';
import { parseJson } from '../project/local';
import type { Project } from '../project/project';

const SCRIPTS = ['typecheck', 'type-check', 'check', 'lint', 'test', 'build'];
const LOCKFILES = { 'pnpm-lock.yaml': 'pnpm', 'yarn.lock': 'yarn', 'bun.lock': 'bun', 'bun.lockb': 'bun' };

/** The commands that this project seems to test itself with. Nothing is run. */
export function suggestChecks(project: Project): string[] {
  const names = new Set(project.files.list('.').map(({ name }) => name));
  const text = (file: string): string => ifReadable(() => project.text(file)) ?? '';

  const runner = Object.entries(LOCKFILES).find(([lockfile]) => names.has(lockfile))?.[1] ?? 'npm';
  const scripts = packageScripts(text('package.json'));
  const node = SCRIPTS.filter(
    (name) => scripts[name] && !/no test specified|--watch(?:All)?(?: |$)|--fix\b/.test(scripts[name]),
  ).map((name) => (name === 'test' && runner !== 'bun' ? `${runner} test` : `${runner} run ${name}`));

  const usesPytest =
    names.has('pytest.ini') ||
    names.has('conftest.py') ||
    ['pyproject.toml', 'setup.cfg', 'requirements.txt', 'requirements-dev.txt'].some((file) =>
      /pytest/.test(text(file)),
    ) ||
    ['.', 'tests', 'test'].some((folder) =>
      ifReadable(() => project.files.list(folder))?.some(({ name }) => /^test_.*\.py$/.test(name)),
    );
  return [
    ...node,
    ...(usesPytest ? [names.has('uv.lock') ? 'uv run pytest' : 'pytest'] : []),
    ...(names.has('Cargo.toml') ? ['cargo test'] : []),
    ...(names.has('go.mod') ? ['go test ./...'] : []),
  ];
}

/** The first of each group's files that a project has says how to install what it needs. */
const INSTALLERS: readonly Readonly<Record<string, string>>[] = [
  {
    ...Object.fromEntries(Object.entries(LOCKFILES).map(([lockfile, runner]) => [lockfile, `${runner} install`])),
    'package-lock.json': 'npm ci',
    'package.json': 'npm install --no-package-lock',
  },
  { 'uv.lock': 'uv sync', 'poetry.lock': 'poetry install' },
  { 'Gemfile.lock': 'bundle install' },
  { 'composer.json': 'composer install' },
];

/** The commands that would prepare a fresh copy of this project. Nothing is run. */
export function suggestSetup(project: Project): string[] {
  const names = new Set(project.files.list('.').map(({ name }) => name));
  const hasNoPackages = !/ependencies"\s*:\s*\{\s*"|"workspaces"/.test(
    ifReadable(() => project.text('package.json')) ?? '',
  );
  return INSTALLERS.slice(hasNoPackages ? 1 : 0).flatMap(
    (group) => Object.entries(group).find(([file]) => names.has(file))?.[1] ?? [],
  );
}

/** True for a file that says which packages a project needs. */
export function listsPackages(file: string): boolean {
  const name = path.posix.basename(file);
  return (
    INSTALLERS.some((group) => Object.hasOwn(group, name)) ||
    /^(?:requirements.*\.txt|pyproject\.toml|Gemfile)$/.test(name)
  );
}

/** A new project has its setup commands before its first task has written a list of packages. */
export function hasNothingToInstall(command: string, folder: string): boolean {
  const isInstaller =
    /^(?:npm|pnpm|yarn|bun|uv|poetry|pip3?|bundle|composer)(?: (?:i|ci|install|sync)(?: -r \S+| --[\w-]+)*)?$/.test(
      command,
    );
  return isInstaller && !fs.readdirSync(folder).some(listsPackages);
}

export function packageScripts(packageJson: string): Readonly<Record<string, string>> {
  return parseJson(packageJson, z.object({ scripts: z.record(z.string(), z.string()) }))?.scripts ?? {};
}
