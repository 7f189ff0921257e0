import * as vscode from 'vscode';
import { routeOf, ROUTES, type Route } from '../../plan/idea-route';
import { ideaKey } from '../../plan/ideas';
import { IDEAS_FILE } from '../../plan/layout';
import { oneLine, shorten } from '../../plan/words';
import { ifReadable } from '../../project/disk';
import type { Project } from '../../project/project';
import { openLink } from '../commands';
import { tooltip } from '../literal';
import { fileUri } from '../workspace';
import type { Row } from './tree';

export const ROUTE_ICONS: Readonly<Record<Route, string>> = {
  quick: 'zap',
  blueprint: 'map',
  brainstorm: 'comment-discussion',
};

export function ideaRows(project: Project, parent: Row | undefined): Row[] {
  const { root } = project;
  // Counted from the oldest, so that a new idea does not move the selection.
  return (ifReadable(() => project.ideas) ?? []).map((idea, at, all) => {
    const { text, savedAt, line } = idea;
    const { route, reason } = routeOf(text);
    return {
      id: `${root}#${all.length - at}`,
      root,
      key: ideaKey(idea),
      parent,
      tooltip: () => tooltip(savedAt, shorten(text, 2000), `Suggested: ${ROUTES[route]}. ${reason}`),
      present: () => ({
        label: oneLine(shorten(text, 160)),
        description: ROUTES[route].toLowerCase(),
        iconPath: new vscode.ThemeIcon(ROUTE_ICONS[route]),
        contextValue: 'idea',
        command: openLink('Open', fileUri(root, IDEAS_FILE), line),
      }),
    };
  });
}
