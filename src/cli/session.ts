import fs from 'node:fs';
import path from 'node:path';
import { DirectorError, type Notice } from '../plan/error';
import { JOURNAL_FILE } from '../plan/layout';
import { Disk, realPath } from '../project/disk';
import { settlePlan } from '../project/lock';
import { PlanReader } from '../project/plan-reader';
import { findRoot, Project } from '../project/project';
import { noticeText, printable } from './text';

export interface GlobalOptions {
  readonly C?: string;
  readonly json?: boolean;
  readonly yes?: boolean;
}

/** One call of the command: where it works, and how it answers. */
export class Session {
  constructor(
    readonly options: () => GlobalOptions,
    private readonly print = (text: string): void => void process.stdout.write(text),
  ) {}

  get folder(): string {
    const folder = path.resolve(this.options().C ?? '.');
    if (fs.statSync(folder, { throwIfNoEntry: false })?.isDirectory()) return realPath(folder);
    throw new DirectorError(`There is no folder ${folder}. Check the path after -C.`);
  }

  get root(): string {
    const root = findRoot(this.folder);
    if (root) return root;
    throw new DirectorError(
      'There is no .director folder here or above. Run "director onboard" or "director init" to make one.',
    );
  }

  /** For what can begin a plan: the project's folder, or this one if there is no project yet. */
  async home(): Promise<string> {
    return findRoot(this.folder) ? (await this.open()).root : this.folder;
  }

  /** Looking at this first spares loading the lock. */
  get hasUnsettledChange(): boolean {
    return fs.existsSync(`${this.root}/${JOURNAL_FILE}`);
  }

  /** The project, for reading it once. */
  async open(): Promise<Project> {
    const { root } = this;
    if (this.hasUnsettledChange) await settlePlan(root);
    return new Project(root, new Disk(root), new PlanReader('on-demand'));
  }

  /** The command's result, for a program or for a person. */
  answer(json: () => unknown, text: () => string): void {
    this.print(`${this.options().json ? JSON.stringify(json()) : printable(text())}\n`);
  }

  report(notices: readonly Notice[], json: object = {}): void {
    const [first, ...notes] = notices;
    this.answer(
      () => ({ ...json, message: first?.message, details: first?.details, notes }),
      () => notices.map(noticeText).join('\n'),
    );
  }

  /** Progress and asides go to standard error, which leaves standard output to the result. */
  mention(text: string): void {
    process.stderr.write(`${printable(text)}\n`);
  }

  fail({ message, details }: Notice): void {
    process.exitCode = 1;
    this.mention(noticeText({ message, details }));
    if (this.options().json) this.print(`${JSON.stringify({ error: { message, details } })}\n`);
  }
}
