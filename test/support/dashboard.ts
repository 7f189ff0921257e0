import axe from 'axe-core';
import type { Frame, FrameLocator, Locator } from 'playwright-core';
import type { Workbench } from './workbench';

/** The dashboard in a window, as a user sees it. */
export class DashboardPage {
  readonly frame: FrameLocator;

  constructor(private readonly window: Workbench) {
    this.frame = window.page.frameLocator('iframe.webview.ready:visible').frameLocator('#active-frame');
  }

  static async open(window: Workbench, command = 'Director: Open Dashboard'): Promise<DashboardPage> {
    await window.runCommand(command);
    const dashboard = new DashboardPage(window);
    await dashboard.frame.getByRole('tablist').waitFor();
    return dashboard;
  }

  get details(): Locator {
    return this.frame.getByRole('complementary', { name: 'Details' });
  }

  async show(view: string): Promise<void> {
    await this.frame.getByRole('tab', { name: view }).click();
  }

  button(name: string, within: Locator | FrameLocator = this.frame): Locator {
    return within.getByRole('button', { name, exact: true });
  }

  card(heading: string): Locator {
    return this.frame.getByRole('region', { name: heading });
  }

  row(text: string): Locator {
    // A later row can name this one as its need.
    return this.frame.getByRole('treeitem', { name: text }).first();
  }

  /** A box in the graph. */
  box(text: string): Locator {
    return this.frame.locator(`.react-flow__node[aria-label*=${JSON.stringify(text)}]`).first();
  }

  /** What axe finds seriously wrong with the view on show. */
  async barriers(): Promise<string[]> {
    const page = await this.content();
    await page.evaluate(axe.source);
    const { violations } = await page.evaluate<axe.AxeResults>(`axe.run('#app', { resultTypes: ['violations'] })`);
    return violations
      .filter(({ impact }) => impact === 'serious' || impact === 'critical')
      .flatMap(({ id, nodes }) =>
        nodes.map(({ html, failureSummary }) => `${id}: ${html.slice(0, 150)} ${failureSummary}`),
      );
  }

  /** The page itself, for running code in it. */
  async content(): Promise<Frame> {
    const frame = await (await this.frame.locator('#app').elementHandle())?.ownerFrame();
    if (!frame) throw new Error(`The dashboard is not open in ${this.window.page.url()}.`);
    return frame;
  }
}
