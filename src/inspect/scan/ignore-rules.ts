/** What the .gitignore files say, without asking git. */
import fs from 'node:fs';
import path from 'node:path';
import ignore, { type Ignore } from 'ignore';
import { Disk, ifReadable, projectPath } from '../../project/disk';
import { decodeText } from '../../project/encoding';
import { foldersAbove, MAX_PATH, pathFrom, upwardFrom } from './paths';

export class IgnoreRules {
  private readonly own = new Map<string, Ignore>();
  /** From the repository around the project, nearest first, each with the way from there to the project. */
  private readonly outer: readonly (readonly [prefix: string, rules: Ignore])[];

  constructor(root: string) {
    const outer = outerRules(root);
    // A project in a folder that its repository ignores stands alone.
    this.outer = outer.some(([prefix, rules]) => prefix && rules.ignores(prefix)) ? [] : outer;
  }

  add(folder: string, text: string): void {
    this.own.set(folder, rulesIn(text));
  }

  /** A folder's path ends in a slash. The nearest rule that speaks of the path decides. */
  ignores(file: string): boolean {
    for (const folder of foldersAbove(file.replace(/\/$/, ''))) {
      const verdict = this.own.get(folder)?.test(pathFrom(folder, file));
      if (verdict && speaks(verdict)) return verdict.ignored;
    }
    return this.outer.map(([prefix, rules]) => rules.test(prefix + file)).find(speaks)?.ignored ?? false;
  }
}

function speaks({ ignored, unignored }: { ignored: boolean; unignored: boolean }): boolean {
  return ignored || unignored;
}

function rulesIn(text: string): Ignore {
  const rules = text.split('\n').filter(({ length }) => length <= MAX_PATH);
  return ignore({ allowRelativePaths: true, ignorecase: process.platform !== 'linux' }).add(rules);
}

function outerRules(root: string): [string, Ignore][] {
  const folders = upwardFrom(root);
  const top = folders.findIndex((folder) => fs.existsSync(path.join(folder, '.git')));
  return folders.slice(0, top + 1).flatMap((folder, at) => {
    const prefix = at === 0 ? '' : `${projectPath(folder, root) ?? ''}/`;
    const files = [at > 0 && '.gitignore', at === top && '.git/info/exclude'].filter((file) => file !== false);
    return files.flatMap((file): [string, Ignore][] => {
      const bytes = ifReadable(() => new Disk(path.join(folder, path.dirname(file))).read(path.basename(file)));
      return bytes ? [[prefix, rulesIn(decodeText(bytes))]] : [];
    });
  });
}
