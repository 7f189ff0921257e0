import fs from 'node:fs';
import path from 'node:path';
import { errors, type Locator, type Page } from 'playwright-core';
import { CHECKOUT } from '../../scripts/checkout';

/** A string matches as a substring, ignoring case. */
type Text = string | RegExp;

const THEMES = {
  light: { name: 'Light Modern', className: 'vs' },
  dark: { name: 'Dark Modern', className: 'vs-dark' },
  'high-contrast': { name: 'Dark High Contrast', className: 'hc-black' },
};
const LOAD_TIMEOUT_MS = 90_000;
const RETRY_TIMEOUT_MS = 60_000;
const ATTEMPT = { timeout: 3_000 };

/** One VS Code window, as a user sees it. Actions wait for their target; locators wait when they are used. */
export class Workbench {
  private constructor(
    readonly page: Page,
    private readonly folders: readonly string[],
  ) {}

  static async open(page: Page, url: URL, folders: readonly string[]): Promise<Workbench> {
    // The browser asks before leaving a window that has running terminals or unsaved files.
    page.on('dialog', (dialog) => void dialog.accept());
    const workbench = new Workbench(page, folders);
    await page.goto(url.href, { timeout: LOAD_TIMEOUT_MS });
    await workbench.loaded();
    return workbench;
  }

  /** Runs a command by its whole title in the palette, such as "Director: Build Next Task". */
  async runCommand(title: string): Promise<void> {
    await this.choose(`>${title}`, title);
  }

  /** Clicks the first row of the open quick pick that shows this text. Only rows in view count. */
  async pick(text: Text): Promise<void> {
    await this.quickPickRows().filter({ hasText: text }).first().click();
  }

  /** Fills the open input box or quick pick, and presses Enter. */
  async type(text: string): Promise<void> {
    await this.quickInput().fill(text);
    await this.quickInput().press('Enter');
  }

  /** Shows an activity-bar container, such as "Explorer". Does nothing if it shows already. */
  async openView(name: string): Promise<void> {
    const tab = this.page.locator('.activitybar').getByRole('tab', { name: new RegExp(`^${escape(name)}`) });
    await tab.waitFor();
    await this.retry(async () => {
      if ((await tab.getAttribute('aria-selected')) !== 'true') await tab.click(ATTEMPT);
      await tab.and(this.page.locator('[aria-selected="true"]')).waitFor(ATTEMPT);
    });
  }

  /** A view in the side bar, header included. */
  pane(title: string): Locator {
    const heading = this.page.locator('.pane-header .title', { hasText: whole(title) });
    return this.page.locator('.part.sidebar .pane').filter({ has: heading });
  }

  /** The first row in view whose label or description shows this text. */
  treeItem(paneTitle: string, text: Text): Locator {
    return this.pane(paneTitle).getByRole('treeitem').filter({ hasText: text }).first();
  }

  /** Opens a text file by its path in the workspace folder; with several folders, in the first that has it. */
  async openFile(relativePath: string): Promise<void> {
    const file = this.folders.map((folder) => path.resolve(folder, relativePath)).find((full) => fs.existsSync(full));
    if (!file) throw new Error(`There is no ${relativePath} in ${this.folders.join(' or ')}.`);
    // By its full path, since a search would rank recent files of the same name first.
    await this.choose(file, path.basename(file));
    await this.page.locator(`.editor-group-container.active .monaco-editor[data-uri$="${encodeURI(file)}"]`).waitFor();
  }

  /** The first CodeLens in view with this text, clickable or not. */
  codeLens(text: Text): Locator {
    return this.page.locator('.codelens-decoration > *').filter({ hasText: text, visible: true }).first();
  }

  /** Clicks a CodeLens until `effect` shows. Lenses are redrawn as extensions start, which can swallow a click. */
  async clickCodeLens(text: Text, effect: Locator): Promise<void> {
    await this.retry(async () => {
      if (!(await effect.isVisible())) await this.codeLens(text).click(ATTEMPT);
      await effect.waitFor({ timeout: 10_000 });
    });
  }

  /** A notification toast. Its buttons are `getByRole('button', { name })`. */
  notification(text: Text): Locator {
    return this.page.locator('.notification-toast').filter({ hasText: text }).first();
  }

  /** The open modal dialog. */
  dialog(): Locator {
    return this.page.locator('.monaco-dialog-box');
  }

  /** Clicks the modal dialog's button with exactly this text. */
  async answer(buttonText: string): Promise<void> {
    const button = this.dialog().locator('.monaco-button', { hasText: whole(buttonText) });
    // Held as an element, since the next dialog may have a button of the same name.
    const clicked = await button.elementHandle();
    await clicked.click();
    await clicked.waitForElementState('hidden');
  }

  /** What the visible terminal shows right now, a line per row, or nothing without one. Use it with `expect.poll`. */
  async terminalText(): Promise<string> {
    const rows = await this.page.locator('.xterm-rows:visible > div').allTextContents();
    return rows
      .map((row) => row.replaceAll('\u00a0', ' ').trimEnd())
      .join('\n')
      .trimEnd();
  }

  statusBar(text: Text): Locator {
    return this.page.locator('.statusbar-item').filter({ hasText: text, visible: true }).first();
  }

  /** Everything that the window is saying or asking, for when a test fails. */
  messages(): Promise<string[]> {
    const places = '.notification-toast, .monaco-dialog-box, .quick-input-widget, .part.sidebar, .part.statusbar';
    return this.page.locator(places).filter({ visible: true }).allInnerTexts();
  }

  /** Later windows of the same VS Code have this theme too. */
  async setTheme(theme: keyof typeof THEMES): Promise<void> {
    const { name, className } = THEMES[theme];
    await this.runCommand('Preferences: Color Theme');
    await this.page.getByPlaceholder('Select Color Theme').fill(name);
    await this.quickPickRow(name).click();
    await this.page.locator(`.monaco-workbench.${className}`).waitFor();
  }

  /** Reloads as "Developer: Reload Window" does, which keeps terminals running. */
  async reload(): Promise<void> {
    await Promise.all([
      this.page.waitForEvent('load', { timeout: LOAD_TIMEOUT_MS }),
      this.runCommand('Developer: Reload Window'),
    ]);
    await this.loaded();
  }

  /** Saves `out/screenshots/<name>.png` and returns its path. */
  async screenshot(name: string): Promise<string> {
    const file = path.join(CHECKOUT, 'out/screenshots', `${name}.png`);
    await this.page.screenshot({ path: file, animations: 'disabled' });
    return file;
  }

  private async loaded(): Promise<void> {
    // Set once the layout is restored and the extension host has been told about every extension.
    await this.page.waitForFunction(
      `['code/didStartWorkbench', 'code/didLoadExtensions'].every((mark) => performance.getEntriesByName(mark).length)`,
      undefined,
      { timeout: LOAD_TIMEOUT_MS },
    );
    // Without a GPU, one spinner keeps a processor busy.
    await this.page.addStyleTag({ content: '*, *::before { animation: none !important; }' });
  }

  private quickInput(): Locator {
    return this.page.locator('.quick-input-box input');
  }

  private quickPickRows(): Locator {
    return this.page.locator('.quick-input-list .monaco-list-row');
  }

  private quickPickRow(label: string): Locator {
    return this.quickPickRows()
      .filter({ has: this.page.locator('.label-name', { hasText: whole(label) }) })
      .first();
  }

  /** The palette lists what existed when it opened, and closes if focus moves, so each attempt opens it afresh. */
  private async choose(query: string, label: string): Promise<void> {
    const row = this.quickPickRow(label);
    await this.retry(async () => {
      if (await this.quickInput().isVisible()) await this.quickInput().press('Escape', ATTEMPT);
      // A resting pointer brings up a tooltip that covers the list.
      await this.page.mouse.move(0, 0);
      await this.page.keyboard.press('F1');
      await this.quickInput().fill(query, ATTEMPT);
      await row.waitFor(ATTEMPT);
      // A click that went out is never repeated, however slow it was: that would run the command twice.
      await row.click({ timeout: 10_000 }).catch((error: unknown) => {
        if (!String(error).includes('performing click action')) throw error;
      });
    });
  }

  private async retry(attempt: () => Promise<void>): Promise<void> {
    const deadline = Date.now() + RETRY_TIMEOUT_MS;
    for (;;) {
      try {
        await attempt();
        return;
      } catch (error) {
        if (!(error instanceof errors.TimeoutError) || Date.now() > deadline) throw error;
      }
    }
  }
}

function escape(text: string): string {
  return text.replace(/[\\^$.*+?()[\]{}|]/g, '\\$&');
}

function whole(text: string): RegExp {
  return new RegExp(`^\\s*${escape(text)}\\s*$`, 'i');
}
