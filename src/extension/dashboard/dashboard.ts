import { setTimeout as sleep } from 'node:timers/promises';
import * as vscode from 'vscode';
import type { Item } from '../../plan/model';
import type { Project } from '../../project/project';
import { FROM_DASHBOARD, type FromDashboard } from '../../protocol/from-dashboard';
import type { ToDashboard, ViewName } from '../../protocol/to-dashboard';
import { onDidPulse } from '../agents/boards';
import { execute, reportingErrors, type Target } from '../commands';
import { fileUri, type Workspace } from '../workspace';
import { Feed } from './feed';
import { loadPage } from './page';
import { carryOut } from './requests';

/** Reading the history can wait until a burst of edits is over. */
const OVERVIEW_DELAY_MS = 400;
/** Nor should it compete with a page that is drawing the plan for the first time. */
const FIRST_PAINT_MS = 150;

interface Wish {
  readonly target: Target | undefined;
  readonly view: ViewName | undefined;
  readonly withResume: boolean;
}

/** The dashboard's tab. VS Code destroys the page whenever the tab is hidden, and it says `loaded` each time it is back. */
export class Dashboard {
  private feed: Feed | undefined;
  private isLoaded = false;
  private root: string | undefined;
  private selected: string | undefined;
  private unticked: readonly string[] = [];
  private wish: Wish | undefined;
  private overviewTimer: NodeJS.Timeout | undefined;

  constructor(
    private readonly panel: vscode.WebviewPanel,
    private readonly workspace: Workspace,
    private readonly extensionUri: vscode.Uri,
  ) {
    panel.iconPath = vscode.Uri.joinPath(extensionUri, 'media/icon.png');
    const listeners = [
      panel.webview.onDidReceiveMessage((message: unknown) => {
        const request = FROM_DASHBOARD.safeParse(message).data;
        if (request) void reportingErrors(() => this.hear(request));
      }),
      panel.onDidChangeViewState(() => (this.isLoaded &&= panel.visible)),
      workspace.follow(() => void reportingErrors(() => this.update())),
      onDidPulse(() => this.isLoaded && this.feed?.agents()),
      workspace.onDidSelect(({ project, item }) => {
        if (item !== this.item) this.select({ root: project.root, key: item.key }, false);
      }),
      vscode.window.onDidChangeWindowState(({ focused }) => {
        const { project, feed } = this;
        if (project && this.isLoaded && focused) void reportingErrors(() => feed?.resume(project, false));
      }),
      vscode.window.onDidChangeActiveTextEditor((editor) => {
        const { project, item } = workspace.locate(editor?.document.uri) ?? {};
        if (project && item) this.select({ root: project.root, key: item.key }, false);
      }),
    ];
    panel.onDidDispose(() => {
      this.isLoaded = false;
      clearTimeout(this.overviewTimer);
      for (const listener of listeners) listener.dispose();
    });
    loadPage(panel.webview, extensionUri);
  }

  get isVisible(): boolean {
    return this.panel.visible;
  }

  private get project(): Project | undefined {
    return this.workspace.projectAt(this.root ?? '') ?? this.workspace.projects[0];
  }

  private get item(): Item | undefined {
    return this.selected ? this.project?.itemWithKey(this.selected) : undefined;
  }

  show(wish: Wish): void {
    this.wish = wish;
    // A proposal can arrive while the user is typing.
    this.panel.reveal(undefined, wish.view === 'review');
    if (this.isLoaded) void reportingErrors(() => this.update());
  }

  select(target: Target, withEditor: boolean): void {
    this.wish = { target, view: undefined, withResume: false };
    void reportingErrors(async () => {
      await this.update();
      if (withEditor) await this.followInEditor();
    });
  }

  private async hear(request: FromDashboard): Promise<void> {
    const { project } = this;
    if (request.type === 'loaded') {
      [this.isLoaded, this.feed] = [true, undefined];
      [this.root, this.selected, this.unticked] = [request.root, request.selected, request.unticked];
      await this.update();
    } else if (request.type === 'choose-project') {
      [this.root, this.selected] = [request.root, undefined];
      await this.update();
    } else if (request.type === 'select') {
      this.selected = request.key;
      const { item } = this;
      if (!project || !item) return;
      this.workspace.select(project, item);
      await Promise.all([this.feed?.detail(project, item), this.followInEditor()]);
    } else if (request.type === 'untick') {
      this.unticked = request.unticked;
      this.feed?.review(this.unticked);
    } else if (request.type === 'act') {
      await execute(`director.${request.action}`, project && { root: project.root, key: request.key });
    } else if (project) {
      await carryOut(this.workspace, project, request, vscode.Uri.joinPath(this.extensionUri, 'dist/cli.js').fsPath);
    }
  }

  private async update(): Promise<void> {
    if (!this.isLoaded) return;
    const { wish } = this;
    this.wish = undefined;
    if (wish?.target) [this.root, this.selected] = [wish.target.root, wish.target.key ?? this.selected];
    const { project, item } = this;
    if (!project) {
      this.feed = undefined;
      this.post({ type: 'no-plan', refusal: this.workspace.folders.find(({ refusal }) => refusal)?.refusal });
      return;
    }
    const isNew = this.feed?.root !== project.root;
    const feed = (this.feed = (!isNew && this.feed) || new Feed(project.root, this.workspace, (one) => this.post(one)));
    feed.plan(project);
    feed.review(this.unticked);
    if (wish?.target?.key) this.post({ type: 'select', key: wish.target.key });
    if (wish?.view) this.post({ type: 'show', view: wish.view });
    clearTimeout(this.overviewTimer);
    this.overviewTimer = setTimeout(
      () => void reportingErrors(() => feed.overview(project)),
      isNew ? FIRST_PAINT_MS : OVERVIEW_DELAY_MS,
    );
    await Promise.all([
      item && feed.detail(project, item),
      (isNew || wish?.withResume) && sleep(FIRST_PAINT_MS).then(() => feed.resume(project, wish?.withResume ?? false)),
    ]);
  }

  /** An editor beside the dashboard that shows a part of the plan shows the selected part. */
  private async followInEditor(): Promise<void> {
    const { project, item } = this;
    const beside = vscode.window.visibleTextEditors.find(({ document }) => this.workspace.locate(document.uri)?.item);
    if (!project || !item || !beside || beside.viewColumn === this.panel.viewColumn) return;
    const options = { viewColumn: beside.viewColumn, preserveFocus: true, preview: true };
    await vscode.window.showTextDocument(fileUri(project.root, item.file), options);
  }

  private post(message: ToDashboard): void {
    if (this.isLoaded) void this.panel.webview.postMessage(message);
  }
}
