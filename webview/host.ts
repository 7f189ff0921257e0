/** The line to the extension. */
import type { Item } from '../src/plan/model';
import type { Action, FromDashboard } from '../src/protocol/from-dashboard';

declare function acquireVsCodeApi(): {
  postMessage(message: FromDashboard): void;
  getState(): unknown;
  setState(state: unknown): void;
};

export const host = acquireVsCodeApi();

export function act(action: Action, item?: Pick<Item, 'key'>): void {
  host.postMessage({ type: 'act', action, key: item?.key });
}

export function openFile(file: string, line?: number): void {
  host.postMessage({ type: 'open', file, line });
}
