import type * as vscode from 'vscode';
import { readConversations, type News } from '../../project/conversations';
import { reportingErrors } from '../commands';
import type { Workspace } from '../workspace';

/** Passes on what the tools of a conversation have done. It only watches the records, so it works after a reload too. */
export function followNews(workspace: Workspace, cliScript: string): vscode.Disposable {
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
      if (!heard.has(key))
        void reportingErrors(async () => (await import('./announcements')).announce(root, news, cliScript));
      heard.add(key);
    }
  });
}
