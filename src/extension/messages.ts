import * as vscode from 'vscode';
import type { Notice } from '../plan/error';
import { Cancelled, type Question, type User } from '../workflows/user';
import { showText } from './documents';
import { withoutLinks } from './literal';

/** What each button does, by its label. */
export type Buttons = Readonly<Record<string, (() => unknown) | false | undefined>>;

/** Shows a notification without waiting for it: it may stay on screen for hours. */
export function notify(tone: 'info' | 'warning', { message, details }: Notice, buttons: Buttons = {}): void {
  const all: Buttons = {
    ...buttons,
    'Show Details': !!details && (() => showText('Details.txt', `${message}\n\n${details}\n`)),
  };
  const show = tone === 'info' ? vscode.window.showInformationMessage : vscode.window.showWarningMessage;
  void show(withoutLinks(message), ...Object.keys(all).filter((label) => all[label])).then((label) => {
    const action = label ? all[label] : undefined;
    if (action) action();
  });
}

/** Confirms something small, where a notification would be too loud. */
export function mention(message: string): void {
  vscode.window.setStatusBarMessage(`$(check) ${withoutLinks(message)}`, 5000);
}

export const editorUser: User = {
  async choose<Choice extends string>({
    message,
    detail,
    choices,
  }: Pick<Question<Choice>, 'message' | 'detail' | 'choices'>) {
    const items = (Object.keys(choices) as Choice[]).map((id) => ({ id, title: choices[id] }));
    const chosen = await vscode.window.showInformationMessage(message, { modal: true, detail }, ...items);
    if (!chosen) throw new Cancelled();
    return chosen.id;
  },
  enter: async (prompt) => vscode.window.showInputBox({ title: 'Director', prompt, ignoreFocusOut: true }),
  tell: (notice) => notify('warning', notice),
};
