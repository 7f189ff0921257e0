/** The commands of Inspect, Check Against Project Rules and Tidy Up. Loaded on first use. */
import * as vscode from 'vscode';
import { DirectorError } from '../../plan/error';
import type { Fix } from '../../plan/inspection/model';
import { count, progressWords } from '../../plan/words';
import { resolveInside } from '../../project/disk';
import { readInspection } from '../../project/inspections';
import { dismissFindings, findingsWith, restoreFindings } from '../../workflows/dismiss';
import { keepForLater } from '../../workflows/inspect/chosen';
import { fixThese, renameInCode, type Fixer } from '../../workflows/inspect/fix';
import { addReview, inspect, inspectTidiness } from '../../workflows/inspect/inspect';
import { BRANCH, checkRules, specsRequest } from '../../workflows/inspect/rules';
import { EVERYTHING, TOPIC } from '../../workflows/inspect/scope';
import { startQuick } from '../../workflows/quick';
import { Cancelled, type User } from '../../workflows/user';
import { launchBuild } from '../builds/commands';
import { claudeSettings } from '../builds/settings';
import { execute, reportingErrors, type Target } from '../commands';
import { saveEditors } from '../editors';
import { withoutIcons, withoutLinks } from '../literal';
import { editorUser, mention, notify } from '../messages';
import { openFile } from '../open-file';
import { pickOne, pickProject } from '../pick';
import { type Workspace } from '../workspace';
import { doing, renewResults } from './results';

/** A target's `key` is a scope for the commands that inspect, and ids with spaces between for those on findings. */
export class Inspector implements vscode.Disposable {
  private readonly running = new Map<string, AbortController>();

  constructor(
    private readonly workspace: Workspace,
    private readonly cliScript: string,
  ) {}

  async inspect(target?: Target): Promise<void> {
    await this.run(target, 'Inspecting', (fixer) => inspect(fixer.root, target?.key, fixer));
  }

  async inspectOther(target?: Target): Promise<void> {
    const { root, plan } = await pickProject(this.workspace, target);
    const items = plan.goals.flatMap((goal) => [goal, ...goal.steps]).filter(({ progress }) => progress.done > 0);
    const key = await pickOne('What should be inspected?', [
      { label: '$(root-folder) Everything', value: EVERYTHING },
      { label: '$(search) A topic…', description: 'such as "login"', value: TOPIC },
      ...items.map(({ kind, id, title, progress, key: value }) => ({
        label: `$(${kind === 'goal' ? 'milestone' : 'layers'}) ${id} ${withoutIcons(title)}`,
        description: progressWords(progress),
        value,
      })),
    ]);
    await this.inspect({ root, key: key === TOPIC ? TOPIC + (await ask('Inspect', 'Which topic?')) : key });
  }

  async reviewCode(target?: Target): Promise<void> {
    await this.run(target, 'Claude is reviewing the code', (fixer) => addReview(asReviewer(fixer)));
  }

  async checkRules(target?: Target): Promise<void> {
    const { root } = await pickProject(this.workspace, target);
    const scope =
      target?.key ??
      (await pickOne("What should Claude check against the project's rules?", [
        { label: 'All the code', value: EVERYTHING },
        { label: "Only this branch's changes", value: BRANCH },
      ]));
    await this.run({ root }, 'Claude is checking the rules', (fixer) =>
      checkRules(asReviewer(fixer), scope === BRANCH),
    );
  }

  async draftSpecs(target?: Target): Promise<void> {
    const { root } = await pickProject(this.workspace, target);
    const text = specsRequest(readInspection(root, 'rules')?.rules?.missingSpecs ?? []);
    const request = { root, text, settings: claudeSettings(root, this.cliScript), headless: false };
    // However big it sounds, it only writes documents.
    const user: User = {
      ...editorUser,
      choose: async (question) => (question.topic === 'route' ? ('quick' as never) : editorUser.choose(question)),
    };
    await launchBuild(root, () => startQuick(request, user));
  }

  async tidyUp(target?: Target): Promise<void> {
    await this.run(target, 'Tidy Up', (fixer) => inspectTidiness(fixer.root, fixer));
  }

  async renameInCode(target?: Target): Promise<void> {
    const from = await ask('Rename in the Code', 'What is it called now?');
    const to = await ask('Rename in the Code', 'What should it be called?');
    await this.run(target, 'Claude is at work', async (fixer) => announce(await renameInCode(from, to, fixer)));
  }

  async fixFindings(target?: Target): Promise<void> {
    await this.run(target, 'Claude is at work', async (fixer) => announce(await fixThese(idsOf(target), fixer)));
  }

  findingToTask(target?: Target): Promise<void> {
    return this.keep(target, 'task');
  }

  findingToIdea(target?: Target): Promise<void> {
    return this.keep(target, 'idea');
  }

  async dismissFinding(target?: Target): Promise<void> {
    if (!target?.key) return;
    const [{ root }, ids] = [target, idsOf(target)];
    await saveEditors(root, 'plan');
    await dismissFindings(root, await findingsWith(root, ids));
    await this.renew(root);
    const Undo = (): Promise<void> => reportingErrors(() => restoreFindings(root, ids));
    notify('info', { message: `Dismissed ${count(ids.length, 'finding')} for good.` }, { Undo });
  }

  /** The key is `line:file`. */
  async openPlace(target?: Target): Promise<void> {
    const [, line, file] = /^([1-9]\d*):(.+)$/s.exec(target?.key ?? '') ?? [];
    if (!target || !file || !this.workspace.projectAt(target.root)) return;
    resolveInside(target.root, file);
    await openFile(target.root, file, { line: Number(line), beside: true });
  }

  stopInspecting(target?: Target): void {
    this.running.get(target?.root ?? '')?.abort();
  }

  dispose(): void {
    for (const stop of this.running.values()) stop.abort();
  }

  private async keep(target: Target | undefined, as: 'task' | 'idea'): Promise<void> {
    if (!target?.key) return;
    await saveEditors(target.root, 'plan');
    mention(await keepForLater(target.root, idsOf(target), as));
    await this.renew(target.root);
  }

  private async renew(root: string): Promise<void> {
    await this.workspace.refresh(root);
    await renewResults(this.workspace, root);
  }

  /** One at a time in a project. The view shows its progress, and offers to cancel it. */
  private async run(
    target: Target | undefined,
    title: string,
    work: (fixer: Fixer) => Promise<unknown>,
  ): Promise<void> {
    const { root } = await pickProject(this.workspace, target);
    await execute('director.showInspection', { root });
    if (this.running.has(root))
      throw new DirectorError('An inspection or a fix is already going on here. Let it finish, or cancel it first.');
    const stop = new AbortController();
    this.running.set(root, stop);
    try {
      await vscode.window.withProgress({ location: vscode.ProgressLocation.Window }, async (progress) => {
        const onProgress = (message: string): void => {
          progress.report({ message: withoutLinks(message) });
          doing.set(root, message);
          this.workspace.redraw();
          void renewResults(this.workspace, root);
        };
        onProgress(title);
        await saveEditors(root, 'all');
        const settings = claudeSettings(root, this.cliScript);
        await work({ root, settings, onProgress, user: editorUser, signal: stop.signal, onToolUse: () => undefined });
      });
    } catch (error) {
      throw stop.signal.aborted ? new Cancelled() : error;
    } finally {
      await this.renew(root);
      this.running.delete(root);
      doing.delete(root);
      this.workspace.redraw();
    }
  }
}

/** The model in the settings is the one to build with. */
function asReviewer(fixer: Fixer): Fixer {
  return { ...fixer, settings: { ...fixer.settings, model: undefined } };
}

function idsOf(target: Target | undefined): string[] {
  return target?.key?.split(' ') ?? [];
}

async function ask(title: string, prompt: string): Promise<string> {
  const answer = await vscode.window.showInputBox({ title, prompt, ignoreFocusOut: true });
  if (!answer?.trim()) throw new Cancelled();
  return answer;
}

function announce(fixes: readonly Fix[]): void {
  const left = fixes.filter(({ isFixed }) => !isFixed).length;
  if (left === 0) mention('Done and saved');
  else
    notify('warning', { message: `${count(left, 'change')} did not work out. The Inspect view says what was tried.` });
}
