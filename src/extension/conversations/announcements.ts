import type * as vscode from 'vscode';
import { FOLLOW_UPS } from '../../plan/brainstorms';
import { oneLine, shorten } from '../../plan/words';
import { readConversations, type News } from '../../project/conversations';
import { reportingErrors } from '../commands';
import { notify } from '../messages';
import { fileUri, type Workspace } from '../workspace';
import { closeDecidedDrafts, preview, showDraft } from './documents';
import type { TakeUp } from './ideas';

/** Passes on what the tools of a conversation have done. It only watches the records, so it works after a reload too. */
export function announceNews(workspace: Workspace, takeUp: TakeUp): vscode.Disposable {
  const all = (): { root: string; key: string; news: News }[] =>
    workspace.projects.flatMap(({ root }) =>
      readConversations(root)
        .filter(({ place }) => place === 'editor')
        .flatMap(({ id, startedAt, news }) =>
          news.map((one, at) => ({ root, key: `${id} ${startedAt} ${at}`, news: one })),
        ),
    );
  const heard = new Set(all().map(({ key }) => key));
  return workspace.follow(() => {
    for (const { root, key, news } of all()) {
      if (!heard.has(key)) announce(root, news, takeUp);
      heard.add(key);
    }
  });
}

export function announce(root: string, { message, details, next, file, waiting }: News, takeUp: TakeUp): void {
  if (waiting) {
    void reportingErrors(() => showDraft(root, waiting, (_, news) => announce(root, news, takeUp)));
    return;
  }
  void reportingErrors(closeDecidedDrafts);
  const suggestion = next && !file ? ` Claude suggests: ${shorten(oneLine(next.text), 200)}` : '';
  const buttons = next && {
    [FOLLOW_UPS[next.action]]: () => reportingErrors(() => takeUp(root, next.action, next.text)),
  };
  notify(
    'info',
    { message: message + suggestion, details },
    { ...buttons, Open: !!file && (() => preview(fileUri(root, file))) },
  );
}
